#include "optionscope/workings/choice_workings.hpp"

#include <string>

#include "optionscope/methods/early_exercise/choice_fit.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

constexpr std::size_t mostChoicesListed = 200;

std::string regressorWords(const GainFit& fit, const ChoiceRegressors& regressors) {
    if (fit.pathCount() == 0) return "no path reaches it";
    std::string keys;
    std::string ranging;
    for (std::size_t k = 0; k < fit.regressors().size(); ++k) {
        std::string& list = k < fit.keyCount() ? keys : ranging;
        list += (list.empty() ? "" : ", ") + regressors.nameOf(fit.regressors()[k]);
    }
    return (ranging.empty() ? "the mean gain" : "on " + ranging) + (keys.empty() ? "" : ", for each value of " + keys);
}

Workings describeChoices(const Agenda& agenda, const FittedChoices& fitted) {
    WorkingTable table{"Each choice, and what its gain is regressed on", {"Choice", "Time", "Paths", "Groups"}};
    std::size_t count = 0;
    for (std::size_t date = 0; date < agenda.dates.size(); ++date) {
        auto fit = fitted.rule->fits[date].begin();
        const auto add = [&](const Statement& statement) {
            if (!statement.isChoice() || ++count > mostChoicesListed) return;
            table.rowNames.push_back("Line " + std::to_string(statement.line) + ", " + statement.text + ": " +
                                     regressorWords(*fit, fitted.rule->regressors));
            table.rows.push_back({agenda.dates[date].time, static_cast<double>(fit->pathCount()),
                                  static_cast<double>(fit->groupCount())});
            ++fit;
        };
        for (const std::size_t block : agenda.dates[date].blocks)
            forEachStatement(agenda.blocks[block].statements, add);
    }
    if (count > mostChoicesListed)
        table.caption += ": the first " + toText(mostChoicesListed) + " of " + toText(static_cast<double>(count));
    return {"Random choices lead " + toText(fitted.inSample.count) +
                " paths through the sheet's states. From the last choice to the first, each path that reaches one runs "
                "on both ways, and the gain is regressed. Paths are grouped by their few-valued variables, and by the "
                "sign of what is paid at once. The price comes from fresh paths that follow the fitted rule.",
            {{"In sample",
              "on the paths that the rule was fitted to, with a standard error of " +
                  toText(fitted.inSample.standardError(), 2),
              fitted.inSample.mean}},
            {table}};
}

}  // namespace

JobPtr<Workings> choiceWorkings(const LeastSquares& method, const Problem& leg) {
    return convertedJob(
        fitChoices(method.planForChoices(leg, {method.basis, method.degree})),
        [agenda = agendaOf(leg.contract)](const FittedChoices& fitted) { return describeChoices(*agenda, fitted); });
}

}  // namespace optionscope

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/workings/act_words.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {
namespace {

constexpr std::size_t pathsTabulated = 12;
constexpr std::size_t pathsScattered = 500;

std::string polynomialText(const std::vector<double>& coefficients, const std::string& variable) {
    constexpr std::array powers{"", "", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "¹⁰"};
    std::string text;
    for (std::size_t power = 0; power < coefficients.size(); ++power) {
        const bool isNegative = coefficients[power] < 0;
        text += (power > 0 ? (isNegative ? " − " : " + ") : (isNegative ? "−" : "")) +
                toText(std::abs(coefficients[power]), coefficients.size() > 3 ? 6 : 4) +
                (power > 0 ? ' ' + variable : "") + powers.at(power);
    }
    return text;
}

Plot regressionPlot(const FitView& view, const std::vector<std::string>& names, const std::vector<double>& polynomial,
                    const ActWords& words) {
    const Candidates& candidates = view.candidates;
    std::vector<std::size_t> order(std::min(candidates.size(), pathsScattered));
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return candidates.variable(0, a) < candidates.variable(0, b); });
    const bool isCurve = names.size() == 1;
    Plot plot{"Each grey dot is what a path went on to get by waiting, in money of this date. The holder " +
                  std::string(words.act().does) +
                  (words.goesOn() ? " where that is worth more than the fit." : " where that pays more than the fit."),
              names[0] == "S" ? "Asset price" : names[0],
              "Value",
              {{"Fitted continuation value", Role::main, isCurve ? Series::Style::line : Series::Style::dots},
               {capitalised(words.act().doing), Role::contrast, isCurve ? Series::Style::dashed : Series::Style::dots},
               {"Got by waiting", Role::quiet, Series::Style::dots}}};
    for (const std::size_t i : order) {
        plot.series[0].add(candidates.variable(0, i), view.continuations[i]);
        plot.series[1].add(candidates.variable(0, i), candidates.amount(i));
        plot.series[2].add(candidates.variable(0, i), view.later[i]);
    }
    if (polynomial.empty()) return plot;
    Series& fitted = plot.series[0];
    fitted.x = evenGrid(fitted.x.front(), fitted.x.back(), 80);
    fitted.y.clear();
    for (const double x : fitted.x)
        fitted.y.push_back(std::accumulate(polynomial.rbegin(), polynomial.rend(), 0.0,
                                           [x](double sum, double coefficient) { return sum * x + coefficient; }));
    return plot;
}

/// The critical level is a price if the amount tells the price, and otherwise the amount itself.
void addSearch(Workings& workings, const FitView& view, bool byPrice, const Act& act) {
    const std::vector<LevelTried> levels = searchLevels(view.candidates, view.later);
    const auto best = std::max_element(levels.begin(), levels.end(),
                                       [](const LevelTried& a, const LevelTried& b) { return a.gain < b.gain; });
    const double never = std::accumulate(view.paid.begin(), view.paid.end(), 0.0) - std::max(best->gain, 0.0);
    const auto valueWith = [&](double gain) {
        return (never + gain) / static_cast<double>(view.paid.size()) / view.candidates.discounts[0];
    };
    const auto levelOf = [&](const LevelTried& level) {
        return byPrice ? view.candidates.variable(0, level.candidate) : level.amount;
    };
    const std::string label = byPrice ? "Critical price" : "Least amount " + std::string(act.done) + " for";
    Series tried{"Mean value", Role::main, levels.size() < 40 ? Series::Style::marked : Series::Style::line};
    WorkingTable table{"Each level that some path reaches is tried.", {label, "Mean value on this date"}};
    for (std::size_t i = 0; i < levels.size(); i += levels.size() / pathsScattered + 1) {
        tried.add(levelOf(levels[i]), valueWith(levels[i].gain));
        table.rows.push_back({tried.x.back(), tried.y.back()});
    }
    if (tried.x.front() > tried.x.back()) {
        std::reverse(tried.x.begin(), tried.x.end());
        std::reverse(tried.y.begin(), tried.y.end());
    }
    workings.plot = Plot{"The mean value over all paths, if the holder " + std::string(act.does) +
                             " at or beyond each level on this date and follows the rule after it.",
                         label,
                         "Mean value on this date",
                         {tried},
                         {},
                         {{"Never", valueWith(0)}}};
    workings.lines.push_back(
        {"Never " + std::string(act.doing), "the mean of what all paths go on to get", valueWith(0)});
    if (best->gain > 0) {
        workings.plot->markers.push_back({"Best " + shown(levelOf(*best)), levelOf(*best), true});
        workings.lines.insert(workings.lines.end(), {{label, "the level with the highest mean", levelOf(*best)},
                                                     {"Mean value", "with that level", valueWith(best->gain)}});
    }
    if (levels.size() <= 2 * pathsTabulated) workings.tables.push_back(std::move(table));
}

WorkingTable choicesTable(const FitView& view, const std::vector<std::string>& names, const Act& act) {
    WorkingTable table{"The first paths on which " + std::string(act.doing) + " would pay.", {"Path"}};
    const std::size_t variables = std::min<std::size_t>(names.size(), 5);
    table.headings.insert(table.headings.end(), names.begin(), names.begin() + variables);
    table.headings.insert(table.headings.end(), {"Got by waiting", "Fitted", capitalised(act.doing)});
    for (std::size_t i = 0; i < std::min(view.candidates.size(), pathsTabulated); ++i) {
        table.rowNames.push_back(
            toText(view.candidates.paths[i] + 1.0) +
            (view.candidates.amount(i) >= view.continuations[i] ? ": " + std::string(act.verb) : ": wait"));
        std::vector<double>& row = table.rows.emplace_back();
        for (std::size_t which = 0; which < variables; ++which) row.push_back(view.candidates.variable(which, i));
        row.insert(row.end(), {view.later[i], view.continuations[i], view.candidates.amount(i)});
    }
    return table;
}

/// Then a level of what exercise pays is a critical price.
bool exercisePaysAsVanilla(const Problem& leg) {
    const Description description = describe(leg.contract);
    const Stage& stage = description.stages[description.exercisedStage()];
    return !stage.onExercise && stage.payoff.isOption();
}

WorkingTable cashFlowTable(const FitView& view, const Problem& leg, const std::vector<std::size_t>& dates,
                           std::span<const double> times) {
    // A random rate leaves only the present value known.
    const bool hasColumns = dates.size() <= 6 && stateOf(leg.model) != StateVariable::shortRate &&
                            !describe(leg.contract).first().barriers.any();
    WorkingTable table{"Cash flows under the rule from this date on.", {"Path"}};
    if (const ActWords words(leg); words.goesOn())
        table.caption += " Where the holder " + std::string(words.act().does) +
                         ", the contract's value then stands in for its later payment.";
    for (const std::size_t date : hasColumns ? dates : std::vector<std::size_t>{})
        table.headings.push_back("At " + toText(times[date], 3));
    if (!hasColumns) table.headings.emplace_back("Ends at");
    table.headings.emplace_back("Present value");
    for (std::size_t path = 0; path < std::min(view.paid.size(), pathsTabulated); ++path) {
        std::vector<double>& row = table.rows.emplace_back(1, static_cast<double>(path + 1));
        for (const std::size_t date : hasColumns ? dates : std::vector<std::size_t>{})
            row.push_back(date == view.paidOn[path] ? view.paid[path] / leg.discount(times[date]) : 0);
        if (!hasColumns) row.push_back(times[view.paidOn[path]]);
        row.push_back(view.paid[path]);
    }
    return table;
}

}  // namespace

JobPtr<Workings> ruleWorkings(const Method& method, const Problem& leg, const Focus& focus) {
    const auto* regression = std::get_if<LeastSquares>(&method);
    FitPlan plan = regression != nullptr ? regression->planFor(leg, regression->fitter())
                                         : std::get<ExerciseBoundary>(method).planFor(leg, fitLevel);
    const EarlyPayoff payoff(leg, plan.timeline, {});
    const std::vector<double> times(plan.timeline.times().begin(), plan.timeline.times().end());
    std::vector<std::size_t> dates;
    for (std::size_t date = 1; date < plan.timeline.steps(); ++date) {
        if (payoff.mayExercise(date)) dates.push_back(date);
    }
    const ActWords words(leg);
    if (dates.empty())
        return finishedJob(
            Workings{describe(leg.contract).hasEarlyChoice()
                         ? "The model's exact values tell the holder whether to " + std::string(words.act().verb) +
                               ", so there is no rule to fit."
                         : "The holder has no choice between today and expiry, so there is no rule to fit."});
    const std::string considered = capitalised(words.act().doing) + " is worth considering on ";
    // From the last, as the fit goes.
    Menu menu{"date", "Date"};
    for (std::size_t i = 0; i < dates.size(); i += dates.size() / 100 + 1)
        menu.options.push_back({std::to_string(dates.rbegin()[i]), toText(times[dates.rbegin()[i]], 4) + " years"});
    menu.choose(focus.date);
    const auto chosen = static_cast<std::size_t>(std::atoi(menu.chosen.c_str()));
    std::erase_if(dates, [chosen](std::size_t date) { return date < chosen; });
    dates.push_back(plan.timeline.steps());

    const auto workings = std::make_shared<Workings>(
        Workings{.summary = considered + "no path on this date, so all of them wait.", .menus = {menu}});
    plan.watcher = [=, names = payoff.names(), regresses = regression != nullptr](const FitView& view) {
        if (view.date != chosen) return;
        workings->summary = considered + toText(static_cast<double>(view.candidates.size())) + " of " +
                            toText(static_cast<double>(view.paid.size())) + " paths on this date.";
        if (regresses) {
            const std::vector<double> polynomial =
                static_cast<const RegressedContinuation&>(*view.continuation).polynomial();
            if (!polynomial.empty())
                workings->summary +=
                    " Among them the continuation value is fitted as " + polynomialText(polynomial, names[0]) + '.';
            workings->plot = regressionPlot(view, names, polynomial, words);
            workings->tables.push_back(choicesTable(view, names, words.act()));
        } else {
            addSearch(*workings, view, exercisePaysAsVanilla(leg), words.act());
        }
        workings->tables.push_back(cashFlowTable(view, leg, dates, times));
    };
    return convertedJob(fitRule(std::move(plan)), [workings](const FittedRule& /*fitted*/) { return *workings; });
}

JobPtr<Workings> boundsWorkings(const Method& method, const Problem& leg) {
    Method bounded = method;
    std::visit(
        []<class T>(T& held) {
            if constexpr (std::is_base_of_v<RuleSimulation, T>) held.upperBound = true;
        },
        bounded);
    return convertedJob(startMethod(bounded, leg, false), [isTree = std::holds_alternative<RandomTree>(method)](
                                                              const Result& result) {
        if (!result.bounds) return Workings{"The bounds are being simulated."};
        const Bounds& bounds = *result.bounds;
        Workings workings{isTree ? "The high estimate lets each choice see the branches that it is valued on. The low "
                                   "one chooses on the other branches alone."
                                 : "Any rule gives a lower bound on fresh paths. The upper bound adds what a holder "
                                   "could gain on it who knew each path, but had to pay for the rule's own hedge."};
        workings.summary +=
            " Both are simulated, so either may fall on the wrong side of the true price. The 95% interval allows for "
            "that.";
        if (result.inSamplePrice)
            workings.lines.push_back(
                {"In sample",
                 "on the paths that the rule was fitted to: flattered by hindsight, and with noise of its own",
                 *result.inSamplePrice});
        workings.lines.insert(
            workings.lines.end(),
            {{"Lower bound", "with a standard error of " + toText(bounds.lowerStandardError, 2), bounds.lower},
             {"Upper bound", "with a standard error of " + toText(bounds.upperStandardError, 2), bounds.upper},
             {"Gap", "upper − lower", bounds.upper - bounds.lower},
             {"95% interval, from", "lower − 1.96 standard errors", bounds.lower - 1.96 * bounds.lowerStandardError},
             {"to", "upper + 1.96 standard errors", bounds.upper + 1.96 * bounds.upperStandardError}});
        for (const std::string& warning : result.warnings) workings.summary += ' ' + warning;
        return workings;
    });
}

}  // namespace optionscope

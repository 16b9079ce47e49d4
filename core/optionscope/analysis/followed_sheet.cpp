#include "optionscope/analysis/followed_sheet.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/methods/early_exercise/choice_fit.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"

namespace optionscope {

bool holdsSheet(const Contract& contract) {
    const std::vector<Leg> legs = legsOf(contract);
    return std::any_of(legs.begin(), legs.end(),
                       [](const Leg& leg) { return agendaOf(asContract(leg.contract)) != nullptr; });
}

bool holdsSheetWithChoices(const Contract& contract) {
    const std::vector<Leg> legs = legsOf(contract);
    return std::any_of(legs.begin(), legs.end(), [](const Leg& leg) {
        const std::shared_ptr<const Agenda> agenda = agendaOf(asContract(leg.contract));
        return agenda && agenda->hasChoices;
    });
}

JobPtr<Problem> followSheet(const Problem& leg, const MonteCarlo& sampling, StatementWatch watch) {
    if (Refusal refusal = whyNoPaths(leg)) throw Error(*refusal);
    const auto following = [leg, watch = std::move(watch)](const FittedChoices& fitted) {
        Problem followed = leg;
        followed.payoffUnderRule = [watch, rule = fitted.rule](const Problem& own, const Timeline& timeline,
                                                               std::size_t /*leg*/) {
            return sheetPayoff(own, timeline, rule, watch);
        };
        return followed;
    };
    return convertedJob(exercisesEarly(leg.contract) ? fitChoicesToDraw(leg, sampling) : finishedJob(FittedChoices{}),
                        following);
}

std::unique_ptr<PathPayoff> sheetPayoff(const Problem& leg, const Timeline& timeline,
                                        const std::shared_ptr<const ChoiceRule>& rule, StatementWatch watch) {
    ContractPaths::AgendaHooks hooks = rule ? hooksFollowing(leg, rule) : ContractPaths::AgendaHooks{};
    hooks.watch = std::move(watch);
    auto paths = std::make_unique<ContractPaths>(leg, timeline, true);
    paths->setHooks(std::move(hooks));
    return paths;
}

}  // namespace optionscope

#include "optionscope/analysis/followed_sheet.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/methods/early_exercise/rule_simulation.hpp"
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

JobPtr<Problem> followSheet(const Problem& leg, const Timeline& /*timeline*/, const MonteCarlo& /*sampling*/,
                            StatementWatch watch) {
    if (Refusal refusal = whyNoPaths(leg)) throw Error(*refusal);
    if (exercisesEarly(leg.contract))
        throw Error(ErrorCode::unsupported, "contract.text", "Drawn paths cannot follow a term sheet's choices.");
    Problem followed = leg;
    followed.payoffUnderRule = [watch = std::move(watch)](const Problem& problem, const Timeline& timeline,
                                                          std::size_t /*leg*/) -> std::unique_ptr<PathPayoff> {
        auto paths = std::make_unique<ContractPaths>(problem, timeline, true);
        paths->setHooks({.watch = watch});
        return paths;
    };
    return finishedJob(followed);
}

}  // namespace optionscope

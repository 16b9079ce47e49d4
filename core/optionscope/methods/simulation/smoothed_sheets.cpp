#include "optionscope/methods/simulation/smoothed_sheets.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/simulation/contract_paths.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

SmoothedSheets::Payoffs payoffsUnder(std::vector<std::shared_ptr<Smoothing>> smoothings) {
    return [smoothings = std::move(smoothings)](const Problem& whole, const Timeline& timeline,
                                                std::size_t leg) -> std::unique_ptr<PathPayoff> {
        const SingleContract contract = legsOf(whole.contract)[leg].contract;
        if (!smoothings[leg]) return payoffFor(contract, whole, timeline, {});
        auto payoff = std::make_unique<ContractPaths>(whole.with(contract), timeline);
        payoff->smoothBy(smoothings[leg]);
        return payoff;
    };
}

/// The bias grows as the square of the width, and the noise of delta and gamma falls as its powers ½ and 3/2. This rate
/// lies between the best for the two, and the constant is empirical: 0.18 of a spread at 100,000 paths.
double shareOfSpreadFor(const MonteCarlo& method) {
    return 1.2 * std::pow(std::max(static_cast<double>(method.sampleCount()), 4096.0), -1.0 / 6);
}

}  // namespace

bool hasSheetConditions(const Problem& problem) {
    const std::vector<Leg> legs = legsOf(problem.contract);
    return std::any_of(legs.begin(), legs.end(), [](const Leg& leg) {
        const std::shared_ptr<const Agenda> agenda = agendaOf(asContract(leg.contract));
        return agenda && agenda->jumps;
    });
}

SmoothedSheets::SmoothedSheets(const MonteCarlo& method, const Problem& problem, const Timeline& timeline)
    : share_(shareOfSpreadFor(method)) {
    for (const Leg& leg : legsOf(problem.contract)) {
        const std::shared_ptr<const Agenda> agenda = agendaOf(asContract(leg.contract));
        piloted_.push_back(agenda ? std::make_shared<Smoothing>(agenda) : nullptr);
    }
    Problem noted = problem;
    noted.payoffUnderRule = payoffsUnder(piloted_);
    Scenario scenario(noted, timeline, method.pathStyle());
    Draws draws({.paths = blockSize, .seed = pilotSeed(method.seed, 200)}, problem, timeline);
    scenario.restart(draws.startBlock(0));
    for (std::size_t step = 0; step < timeline.steps(); ++step) scenario.step(step, draws.nextStep());
}

SmoothedSheets::Payoffs SmoothedSheets::payoffs(double factor) const {
    std::vector<std::shared_ptr<Smoothing>> widened = piloted_;
    for (std::shared_ptr<Smoothing>& own : widened) {
        if (own) own = std::make_shared<Smoothing>(own->withWidths(share_, factor));
    }
    return payoffsUnder(std::move(widened));
}

}  // namespace optionscope

#include "optionscope/methods/simulation/monte_carlo.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/simulation/simulation.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Some minutes on one core.
constexpr double workLimit = 1e11;

int evenSteps(const MonteCarlo& method, const Dates& dates) {
    return method.steps.value_or(dates.continuous ? 100 : 1);
}

}  // namespace

Timeline MonteCarlo::timeline(const Problem& problem) const {
    const Dates dates = datesOf(problem.contract);
    return {dates, evenSteps(*this, dates)};
}

double MonteCarlo::stepsPerSample(const Problem& problem) const {
    return static_cast<double>(timeline(problem).steps() * problem.market.assetCount()) * (antithetic ? 2 : 1);
}

Refusal MonteCarlo::whyNot(const Problem& problem) const {
    if (exerciseOf(problem.contract) != Exercise::european) {
        return unsupported("Plain simulation runs forwards in time, so it cannot tell when to exercise early.");
    }
    if (Refusal refusal = refuseWideSpread(problem)) return refusal;
    const double mostPaths = std::floor(workLimit / stepsPerSample(problem));
    if (static_cast<double>(paths) > mostPaths) {
        return Error(ErrorCode::limit, "method.paths",
                     "Paths × steps may be at most " + toText(workLimit) + ". With these steps, use at most " +
                         toText(mostPaths) + " paths.");
    }
    return std::nullopt;
}

MonteCarlo MonteCarlo::settled(const Problem& problem) const {
    MonteCarlo method = *this;
    method.steps = evenSteps(*this, datesOf(problem.contract));
    return method;
}

JobPtr<Estimate> MonteCarlo::start(const Problem& problem, bool greeks) const {
    return simulate(*this, problem, greeks);
}

MonteCarlo MonteCarlo::draft(const Problem& problem) const {
    MonteCarlo method = *this;
    const Dates dates = datesOf(problem.contract);
    method.steps = dates.continuous ? std::min(evenSteps(*this, dates), 24) : 1;
    const double affordable = std::clamp(2e5 / method.stepsPerSample(problem), 256.0, 2e4);
    method.paths = std::min(paths, static_cast<std::int64_t>(affordable));
    return method;
}

}  // namespace optionscope

#include "optionscope/methods/simulation/monte_carlo.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/simulation/controls/controls.hpp"
#include "optionscope/methods/simulation/simulation.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Some minutes on one core.
constexpr double workLimit = 1e11;
/// Of steps × assets, for sampling that holds whole paths: 20 MB.
constexpr double dimensionLimit = 10'000;
/// A hedge keeps a table for each.
constexpr double hedgeDateLimit = 2'000;

bool hedges(const MonteCarlo& method) { return method.uses(Control::delta) || method.uses(Control::gamma); }

int evenSteps(const MonteCarlo& method, const Dates& dates) {
    return method.steps.value_or(dates.needsSteps || (hedges(method) && dates.times.size() < 2) ? 100 : 1);
}

/// A path has a likelihood only if every direction carries some chance.
bool hasLikelihood(const Problem& problem) {
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        if (problem.spread(asset) < 1e-3) return false;
    }
    return problem.market.assetCount() == 1 ||
           smallestEigenvalue(factorCorrelationOf(problem.model, problem.market.assetCount())) > 1e-2;
}

Refusal refuseEstimator(std::optional<GreekEstimator> estimator, const Problem& problem) {
    if (estimator == GreekEstimator::pathwise && payoffJumps(problem.contract)) {
        return Error(ErrorCode::unsupported, "method.greekEstimator",
                     "Pathwise Greeks miss a payoff's jumps. The likelihood ratio does not.");
    }
    if (estimator == GreekEstimator::likelihoodRatio && !hasLikelihood(problem)) {
        return Error(ErrorCode::unsupported, "method.greekEstimator",
                     "The likelihood ratio needs some volatility, some time and correlations short of perfect. Common "
                     "random numbers do not.");
    }
    return std::nullopt;
}

Refusal refuseSize(const MonteCarlo& method, const Problem& problem) {
    const auto steps = static_cast<double>(method.timeline(problem).steps());
    const auto assets = static_cast<double>(problem.market.assetCount());
    if (method.sampling != Sampling::pseudo && steps * assets > dimensionLimit) {
        return Error(ErrorCode::limit, "method.sampling",
                     "This sampling takes at most " + toText(dimensionLimit) + " steps × assets, and there are " +
                         toText(steps * assets) + ". Pseudo-random sampling takes more.");
    }
    const double hedgeDates = steps * static_cast<double>(legsOf(problem.contract).size());
    if (hedges(method) && hedgeDates > hedgeDateLimit) {
        return Error(ErrorCode::limit, "method.controls",
                     "A hedge takes at most " + toText(hedgeDateLimit) + " steps × legs, and there are " +
                         toText(hedgeDates) + '.');
    }
    const double mostPaths = std::floor(workLimit / method.stepsPerSample(problem));
    if (static_cast<double>(method.paths) <= mostPaths) return std::nullopt;
    return Error(ErrorCode::limit, "method.paths",
                 "Paths × steps × assets may be at most " + toText(workLimit) + ". Here, use at most " +
                     toText(mostPaths) + " paths.");
}

}  // namespace

bool MonteCarlo::uses(Control control) const {
    return std::find(controls.begin(), controls.end(), control) != controls.end();
}

void MonteCarlo::check(const Checker& checker) const {
    for (const Control control : controls) {
        if (std::count(controls.begin(), controls.end(), control) == 1) continue;
        checker.at("controls").refuse("Controls lists " + quote(kindOf(control).name) + " more than once.");
    }
    if (coefficients && !controls.empty() && coefficients->size() != controls.size()) {
        checker.at("coefficients")
            .refuse("Coefficients needs one number for each control: " + std::to_string(controls.size()) + ", not " +
                    std::to_string(coefficients->size()) + '.');
    }
    if (normals == Normals::twelveUniforms) {
        checker.warn(
            "Twelve uniforms are a bad example: their sum has thin tails, which biases the price in a way that the "
            "standard error does not show.");
    }
}

Timeline MonteCarlo::timeline(const Problem& problem) const {
    const Dates dates = datesOf(problem.contract);
    return {dates, evenSteps(*this, dates)};
}

double MonteCarlo::stepsPerSample(const Problem& problem) const {
    return static_cast<double>(timeline(problem).steps() * problem.market.assetCount()) * (antithetic ? 2 : 1);
}

Refusal MonteCarlo::whyNot(const Problem& problem) const {
    if (exercisesEarly(problem.contract)) {
        return unsupported("Plain simulation runs forwards in time, so it cannot tell when to exercise early.");
    }
    if (sampling != Sampling::pseudo && normals && normals != Normals::inverseCdf) {
        return Error(ErrorCode::unsupported, "method.normals",
                     "Only the inverse CDF keeps the even spacing of this sampling.");
    }
    for (const Control control : controls) {
        if (Refusal refusal = whyNotControl(control, problem)) return refusal;
    }
    if (Refusal refusal = refuseEstimator(greekEstimator, problem)) return refusal;
    if (Refusal refusal = refuseWideSpread(problem)) return refusal;
    return refuseSize(*this, problem);
}

MonteCarlo MonteCarlo::settled(const Problem& problem) const {
    MonteCarlo method = *this;
    method.steps = evenSteps(*this, datesOf(problem.contract));
    if (!normals) method.normals = sampling == Sampling::pseudo ? Normals::ziggurat : Normals::inverseCdf;
    if (!greekEstimator) {
        method.greekEstimator = !payoffJumps(problem.contract) ? GreekEstimator::pathwise
                                : hasLikelihood(problem)       ? GreekEstimator::likelihoodRatio
                                                               : GreekEstimator::commonRandomNumbers;
    }
    return method;
}

JobPtr<Estimate> MonteCarlo::start(const Problem& problem, bool greeks) const {
    return simulate(settled(problem), problem, greeks);
}

MonteCarlo MonteCarlo::draft(const Problem& problem) const {
    MonteCarlo method{.seed = seed, .antithetic = true};
    const Dates dates = datesOf(problem.contract);
    method.steps = dates.needsSteps ? std::min(evenSteps(*this, dates), 24) : 1;
    const double affordable = std::clamp(2e5 / method.stepsPerSample(problem), 128.0, 1e4);
    method.paths = std::min(paths, static_cast<std::int64_t>(affordable / 128) * 128);
    return method;
}

}  // namespace optionscope

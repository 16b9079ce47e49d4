#include "optionscope/methods/simulation/sensitivities.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {
namespace {

Bumps bumpsFor(GreekEstimator estimator, const Problem& problem, const Timeline& timeline, bool wanted) {
    // Gamma's noise grows as the shift shrinks; at this size its bias is about 0.02%.
    double size = 0.05;
    // Closely correlated assets can only move a little against each other, and the value bends on that scale.
    if (wanted && problem.market.assetCount() > 1) {
        size *= std::sqrt(std::max(smallestEigenvalue(flatCorrelationOf(problem)), 0.02));
    }
    // Weights stay near 1 only if a shift is small beside the first step, and beside the evidence of all the steps.
    if (estimator == GreekEstimator::likelihoodRatio) {
        size *= std::sqrt(
            std::min(timeline.times()[1] / timeline.times().back(), 1 / static_cast<double>(timeline.steps())));
    }
    return {problem, wanted, size,
            estimator == GreekEstimator::pathwise ? Bumps::Style::pathwise : Bumps::Style::differences};
}

}  // namespace

Sensitivities::Sensitivities(const MonteCarlo& method, const Problem& problem, const Timeline& timeline, bool wanted)
    : reweights_(wanted && method.greekEstimator == GreekEstimator::likelihoodRatio),
      bumps_(bumpsFor(method.greekEstimator.value(), problem, timeline, wanted)) {
    if (!wanted) return;
    for (const Problem& shifted : bumps_.scenarios()) scenarios_.emplace_back(shifted, timeline, method.pathStyle());
    values_.resize(scenarios_.size());
    if (!reweights_) return;
    precision_ = pseudoInverse(factorCorrelationOf(problem.model, problem.market.assetCount()));
    logLikelihoods_.resize(scenarios_.size());
    implied_.resize(precision_.size());
    weighted_.resize(precision_.size());
}

void Sensitivities::restart(const RandomStream& noise) {
    for (Scenario& scenario : scenarios_) scenario.restart(noise);
    for (Column& logLikelihood : logLikelihoods_) logLikelihood.fill(0);
}

void Sensitivities::step(std::size_t index, std::span<const Column> normals, const Scenario& base) {
    for (std::size_t i = reweights_ ? 0 : 1; i < scenarios_.size(); ++i) {
        reweights_ ? follow(i, index, base.paths()) : scenarios_[i].step(index, normals);
    }
}

void Sensitivities::follow(std::size_t scenario, std::size_t index, const PathBlock& target) {
    Scenario& follower = scenarios_[scenario];
    const double logVolume = follower.stepper().explain(index, follower.paths(), target, implied_);
    follower.step(index, implied_);
    multiplyByMatrix(weighted_, precision_, implied_);
    Column& sum = logLikelihoods_[scenario];
    const auto addFactor = [share = logVolume / static_cast<double>(implied_.size())](Lanes before, Lanes z, Lanes y) {
        return before - (z * y / 2 + share);
    };
    for (std::size_t factor = 0; factor < implied_.size(); ++factor)
        compute(sum, addFactor, sum, implied_[factor], weighted_[factor]);
}

void Sensitivities::finish(const Column& baseValue, std::span<Column> greeks) {
    for (std::size_t i = 1; i < scenarios_.size(); ++i) {
        values_[i] = scenarios_[i].presentValue();
        if (reweights_) {
            Column& ratio = logLikelihoods_[i];
            addScaled(ratio, -1, logLikelihoods_.front());
            exponentials(ratio, ratio);
            multiply(values_[i], ratio);
        }
        addScaled(values_[i], -1, baseValue);
    }
    for (std::size_t i = 0; i < greeks.size(); ++i) {
        greeks[i].fill(0);
        for (const auto& [scenario, weight] : bumps_.recipes()[i].terms)
            addScaled(greeks[i], weight, values_[scenario]);
    }
}

}  // namespace optionscope

#include "optionscope/methods/simulation/sensitivities.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/simulation/smoothed_sheets.hpp"
#include "optionscope/methods/simulation/spot_limits.hpp"

namespace optionscope {
namespace {

Bumps bumpsFor(GreekEstimator estimator, const Problem& problem, const Timeline& timeline, WantedGreeks wanted) {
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
    const Bumps::Style style =
        estimator == GreekEstimator::pathwise ? Bumps::Style::pathwise : Bumps::Style::differences;
    return {problem, wanted, size, style, 0, wanted.contains(Greek::gamma) ? spotLimitsOf(problem) : SpotLimits{}};
}

/// Those whose shifts may be wide beside a bend in the value. The volatility and the rate have no such bends, but
/// smoothing biases every Greek.
WantedGreeks greeksToCheck(GreekEstimator estimator, const Problem& problem) {
    if (estimator == GreekEstimator::smoothed) return true;
    const bool isPathwise = estimator == GreekEstimator::pathwise;
    WantedGreeks doubtful = false;
    if (!isPathwise || spotLimitsOf(problem).widestLogShift < problem.logDeviation() / 4) doubtful.add(Greek::gamma);
    if (!problem.stepping().isSmooth) doubtful.add(Greek::theta);
    return doubtful;
}

}  // namespace

Sensitivities::Sensitivities(const MonteCarlo& method, const Problem& problem, const Timeline& timeline, bool wanted,
                             const Scenario& base)
    : base_(base),
      reweights_(wanted && method.greekEstimator == GreekEstimator::likelihoodRatio),
      smooths_(wanted && method.greekEstimator == GreekEstimator::smoothed),
      bumps_(bumpsFor(method.greekEstimator.value(), problem, timeline, wanted)),
      recipes_(bumps_.recipes()) {
    if (!wanted) return;
    const GreekEstimator estimator = method.greekEstimator.value();
    const Bumps wider = bumpsFor(estimator, problem, timeline, greeksToCheck(estimator, problem).coarsened(2));
    std::vector<Problem> problems = bumps_.scenarios();
    // Wider smoothing changes the unshifted value too, so that is then run again.
    const std::size_t firstWider = problems.size();
    const std::size_t skipped = smooths_ ? 0 : 1;
    for (Bumps::Recipe recipe : wider.recipes()) {
        for (Bumps::Term& term : recipe.terms) term.scenario += firstWider - skipped;
        recipes_.push_back(std::move(recipe));
    }
    for (const Problem& shifted : std::span(wider.scenarios()).subspan(skipped)) problems.push_back(shifted);
    if (smooths_) {
        const SmoothedSheets sheets(method, problem, timeline);
        const std::array payoffs{sheets.payoffs(1), sheets.payoffs(2)};
        for (std::size_t i = 0; i < problems.size(); ++i)
            problems[i].payoffUnderRule = payoffs.at(i < firstWider ? 0 : 1);
    }

    shifted_.reserve(problems.size());
    for (const Problem& own : problems) {
        Shifted& added = shifted_.emplace_back(
            Shifted{Scenario(own, timeline, method.pathStyle()), Controls(method.controls, own, problem, timeline)});
        added.reference = shifted_.size() > firstWider ? firstWider : 0;
        added.change.controls.resize(added.controls.kinds().size());
    }
    if (!reweights_) return;
    precision_ = pseudoInverse(factorCorrelationOf(problem.model, problem.market.assetCount()));
    implied_.resize(precision_.size());
    weighted_.resize(precision_.size());
}

void Sensitivities::restart(const RandomStream& noise) {
    for (Shifted& each : shifted_) {
        each.scenario.restart(noise);
        each.controls.observe(0, each.scenario);
        each.logLikelihood.fill(0);
    }
}

void Sensitivities::step(std::size_t index, std::span<const Column> normals) {
    for (std::size_t i = reweights_ || smooths_ ? 0 : 1; i < shifted_.size(); ++i) {
        Shifted& each = shifted_[i];
        reweights_ ? follow(each, index) : each.scenario.step(index, normals);
        if (i > 0) each.controls.observe(index + 1, each.scenario);
    }
}

void Sensitivities::follow(Shifted& follower, std::size_t index) {
    Scenario& scenario = follower.scenario;
    const double logVolume = scenario.stepper().explain(index, scenario.paths(), base_.paths(), implied_);
    scenario.step(index, implied_);
    multiplyByMatrix(weighted_, precision_, implied_);
    Column& sum = follower.logLikelihood;
    const auto addFactor = [share = logVolume / static_cast<double>(implied_.size())](Lanes before, Lanes z, Lanes y) {
        return before - (z * y / 2 + share);
    };
    for (std::size_t factor = 0; factor < implied_.size(); ++factor)
        compute(sum, addFactor, sum, implied_[factor], weighted_[factor]);
}

void Sensitivities::finish(const Column& baseValue, std::span<const Column> baseControls,
                           std::span<GreekSamples> greeks) {
    for (std::size_t i = 1; i < shifted_.size(); ++i) {
        Shifted& each = shifted_[i];
        Column& ratio = each.logLikelihood;
        if (reweights_) {
            addScaled(ratio, -1, shifted_.front().logLikelihood);
            exponentials(ratio, ratio);
        }
        const auto toChange = [&](Column& own, const Column& base) {
            if (reweights_) multiply(own, ratio);
            addScaled(own, -1, base);
        };
        each.change.values = each.scenario.presentValue();
        toChange(each.change.values, smooths_ ? shifted_[each.reference].scenario.presentValue() : baseValue);
        each.controls.finish(each.change.controls);
        for (std::size_t control = 0; control < each.change.controls.size(); ++control)
            toChange(each.change.controls[control], baseControls[control]);
    }
    for (std::size_t i = 0; i < greeks.size(); ++i) {
        GreekSamples& greek = greeks[i];
        greek.values.fill(0);
        greek.controls.assign(shifted_.front().change.controls.size(), Column{});
        for (const auto& [scenario, weight] : recipes_[i].terms) {
            const GreekSamples& change = shifted_[scenario].change;
            addScaled(greek.values, weight, change.values);
            for (std::size_t control = 0; control < greek.controls.size(); ++control)
                addScaled(greek.controls[control], weight, change.controls[control]);
        }
    }
}

}  // namespace optionscope

#include "optionscope/methods/simulation/block_runner.hpp"

#include <algorithm>

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

BlockRunner::BlockRunner(const MonteCarlo& method, const Problem& problem, bool greeks)
    : timeline_(method.timeline(problem)),
      draws_(method, problem, timeline_),
      base_(problem, timeline_, method.pathStyle()),
      controls_(method.controls, problem, problem, timeline_),
      sensitivities_(method, problem, timeline_, greeks, base_) {
    outcome_.controls.resize(controls_.kinds().size());
    outcome_.greeks.resize(sensitivities_.recipes().size());
}

void BlockRunner::tilt(const std::vector<double>& shifts) {
    if (shifts.empty()) return;
    draws_.setTilt(Tilt(shifts));
    // A hedge leaves a nearly constant amount, which varying weights would make noisy again.
    if (!outcome_.controls.empty()) outcome_.controls.emplace_back();
}

BlockOutcome& BlockRunner::run(std::uint64_t block, const std::function<void(std::size_t date)>& watch) {
    const RandomStream noise = draws_.startBlock(block);
    base_.restart(noise);
    controls_.observe(0, base_);
    sensitivities_.restart(noise);
    if (watch) watch(0);
    for (std::size_t step = 0; step < timeline_.steps(); ++step) {
        const std::span<const Column> normals = draws_.nextStep();
        base_.step(step, normals);
        controls_.observe(step + 1, base_);
        sensitivities_.step(step, normals);
        if (watch) watch(step + 1);
    }

    Column& payoff = outcome_.payoff;
    payoff = base_.presentValue();
    controls_.finish(outcome_.controls);
    sensitivities_.finish(payoff, outcome_.controls, outcome_.greeks);
    outcome_.firstPayoff = payoff[0];
    outcome_.varied = std::any_of(payoff.data(), payoff.data() + plan().samplesOf(block).count,
                                  [&](double value) { return value != payoff[0]; });

    Column weights;  // NOLINT(*-member-init): read only when filled
    const bool tilted = draws_.tilt().has_value();
    if (tilted) exponentials(weights, draws_.tilt()->logWeights());
    const bool weightIsControl = outcome_.controls.size() > controls_.kinds().size();
    if (weightIsControl) outcome_.controls.back().fill(1);
    const auto toSamples = [&, half = plan().samplesPerBlock()](Column& values) {
        if (tilted) multiply(values, weights);
        // Antithetic twins are not independent, so the sample is their average.
        for (std::size_t i = 0; i < blockSize - half; ++i) values[i] = (values[i] + values[i + half]) / 2;
    };
    toSamples(payoff);
    for (Column& control : outcome_.controls) toSamples(control);
    for (GreekSamples& greek : outcome_.greeks) {
        toSamples(greek.values);
        for (Column& control : greek.controls) toSamples(control);
    }
    if (weightIsControl) {
        for (double& weight : outcome_.controls.back()) weight -= 1;
    }
    return outcome_;
}

}  // namespace optionscope

#include "optionscope/methods/simulation/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/regression.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

/// An eighth of the paths, from 1,024 to 8,192; fewer where they are very long.
MonteCarlo pilotOf(MonteCarlo method, const Problem& problem, int round) {
    const auto affordable = static_cast<std::int64_t>(4e6 / method.stepsPerSample(problem));
    method.paths =
        std::clamp<std::int64_t>(std::min(std::max<std::int64_t>(method.paths / 8, 1024), affordable), 256, 8192) /
        256 * 256;
    method.seed = pilotSeed(method.seed, round);
    method.sampling = Sampling::pseudo;
    method.normals = Normals::ziggurat;
    method.givenNormals.clear();
    return method;
}

/// A pilot path that paid.
struct Hit {
    double logSize;  ///< of the payoff times its weight
    std::vector<double> scores;
};

/// Paths whose shifts are scattered around `centre` with this standard deviation.
std::vector<Hit> explore(MonteCarlo pilot, const Problem& problem, const std::vector<double>& centre, double scatter) {
    pilot.antithetic = false;
    const Timeline timeline = pilot.timeline(problem);
    Draws draws(pilot, problem, timeline);
    Scenario scenario(problem, timeline, pilot.pathStyle());
    draws.setTilt(Tilt(centre, scatter));
    std::vector<Hit> hits;
    for (std::uint64_t block = 0; block < draws.plan().blockCount(); ++block) {
        scenario.restart(draws.startBlock(block));
        for (std::size_t step = 0; step < timeline.steps(); ++step) scenario.step(step, draws.nextStep());

        const Column payoffs = scenario.presentValue();
        const Column logWeights = draws.tilt()->logWeights();
        for (std::size_t path = 0; path < blockSize; ++path) {
            if (payoffs[path] == 0) continue;
            Hit& hit = hits.emplace_back(Hit{std::log(std::abs(payoffs[path])) + logWeights[path], {}});
            for (const Column& scores : draws.tilt()->scores()) hit.scores.push_back(scores[path]);
        }
    }
    return hits;
}

/// Weighted by size, if enough hits matter. Far out a single one outweighs the rest, and it is then better to flatten
/// the weights than to leap to that one path.
std::vector<double> meanScores(const std::vector<Hit>& hits) {
    double largest = -unbounded;
    for (const Hit& hit : hits) largest = std::max(largest, hit.logSize);
    for (double power = 1;; power /= 2) {
        std::vector<double> mean(hits.front().scores.size());
        double total = 0;
        for (const Hit& hit : hits) {
            const double weight = std::exp(power * (hit.logSize - largest));
            total += weight;
            for (std::size_t factor = 0; factor < mean.size(); ++factor) mean[factor] += weight * hit.scores[factor];
        }
        if (total < std::min(8.0, static_cast<double>(hits.size()) / 2) && power > 1e-6) continue;
        for (double& score : mean) score /= total;
        return mean;
    }
}

/// The shift of each factor's final value to the mean of where the payoff comes from: the cross-entropy choice of
/// Rubinstein (1997). Zeros if no pilot path pays, even far out.
std::vector<double> importanceShifts(const MonteCarlo& method, const Problem& problem) {
    std::vector<double> shifts(factorCorrelationOf(problem.model, problem.market.assetCount()).size());
    int round = 1;
    std::vector<Hit> hits;
    // Even the first look is wide, to meet rare payoffs beside common ones; less so in many dimensions, where the
    // weights would then be too uneven.
    for (const double scatter : {2 / std::sqrt(static_cast<double>(shifts.size())), 5.0, 12.0}) {
        if (hits.size() < 20) hits = explore(pilotOf(method, problem, round++), problem, shifts, scatter);
    }
    for (int refinements = 0; !hits.empty(); ++refinements) {
        const std::vector<double> before = std::exchange(shifts, meanScores(hits));
        double moved = 0;
        for (std::size_t factor = 0; factor < shifts.size(); ++factor)
            moved = std::max(moved, std::abs(shifts[factor] - before[factor]));
        if (moved < 0.2 || refinements == 12) break;
        hits = explore(pilotOf(method, problem, round++), problem, shifts, 0);
    }
    return shifts;
}

/// Samples of an amount and of its controls.
struct ControlledSeries {
    std::vector<double> values;
    Matrix controls;

    void add(const Column& moreValues, std::span<const Column> moreControls, std::size_t count) {
        values.insert(values.end(), moreValues.data(), moreValues.data() + count);
        controls.resize(moreControls.size());
        for (std::size_t i = 0; i < controls.size(); ++i)
            controls[i].insert(controls[i].end(), moreControls[i].data(), moreControls[i].data() + count);
    }
};

/// The regressions of the payoff, and of each Greek, on their controls' columns. The price's coefficients would not do
/// for gamma, which comes from other paths than a control's gamma does.
Matrix controlCoefficients(const MonteCarlo& method, const Problem& problem, bool greeks,
                           const std::vector<double>& shifts) {
    BlockRunner runner(pilotOf(method, problem, 0), problem, greeks);
    runner.tilt(shifts);
    std::vector<ControlledSeries> series(1 + runner.sensitivities().recipes().size());
    const std::size_t count = runner.plan().samplesPerBlock();
    for (std::uint64_t block = 0; block < runner.plan().blockCount(); ++block) {
        const BlockOutcome& outcome = runner.run(block);
        series.front().add(outcome.payoff, outcome.controls, count);
        for (std::size_t i = 0; i < outcome.greeks.size(); ++i)
            series[i + 1].add(outcome.greeks[i].values, outcome.greeks[i].controls, count);
    }
    Matrix coefficients;
    for (ControlledSeries& each : series) coefficients.push_back(regress(each.values, std::move(each.controls)));
    return coefficients;
}

}  // namespace

Matrix runPilots(BlockRunner& runner, const MonteCarlo& method, const Problem& problem, bool greeks) {
    const std::vector<double> shifts = method.importance ? importanceShifts(method, problem) : std::vector<double>{};
    runner.tilt(shifts);
    if (!method.controls.empty() && !method.coefficients) return controlCoefficients(method, problem, greeks, shifts);
    std::vector<double> coefficients;
    for (const Control kind : runner.controls().kinds()) {
        const auto place = std::find(method.controls.begin(), method.controls.end(), kind) - method.controls.begin();
        coefficients.push_back(method.coefficients.value()[place]);
    }
    Matrix rows(1 + runner.sensitivities().recipes().size(), coefficients);
    return rows;
}

}  // namespace optionscope

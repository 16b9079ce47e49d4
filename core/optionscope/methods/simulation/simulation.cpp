#include "optionscope/methods/simulation/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/methods/simulation/block_runner.hpp"
#include "optionscope/methods/simulation/pilot.hpp"
#include "optionscope/methods/simulation/tally.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

constexpr std::size_t pathStepsPerPart = 1 << 17;

/// A part's summary holds, for each of its blocks: whether its payoffs varied, the first of them, and then the mean
/// and the squared deviations of the price and of each Greek.
class Simulation final : public Job<Estimate>, public Parts {
public:
    Simulation(const MonteCarlo& method, const Problem& problem, bool greeks)
        : method_(method),
          problem_(problem),
          greeks_(greeks),
          runner_(method, problem, greeks),
          tallies_(1 + runner_.sensitivities().recipes().size(), Tally(runner_.plan())) {
        const std::size_t passes =
            runner_.sensitivities().scenarioCount() * (problem.market.assetCount() + runner_.controls().kinds().size());
        blocksPerPart_ = std::max<std::size_t>(
            1, pathStepsPerPart / blockSize /
                   (runner_.timeline().steps() + 1 + static_cast<std::size_t>(problem.stepping().jumpsPerPath)) /
                   passes);
    }

    void step() override { absorbPart(computePart(absorbed_)); }
    [[nodiscard]] bool done() const override { return absorbed_ == partCount(); }
    [[nodiscard]] double progress() const override {
        return static_cast<double>(absorbed_) / static_cast<double>(partCount());
    }
    Parts* parts() override { return this; }

    [[nodiscard]] std::size_t partCount() const override {
        return (runner_.plan().blockCount() - 1) / blocksPerPart_ + 1;
    }
    [[nodiscard]] std::size_t partsAbsorbed() const override { return absorbed_; }

    std::vector<double> computePart(std::size_t part) override {
        if (!piloted_) pilot();
        std::vector<double> summary;
        for (std::uint64_t turn = firstTurnOf(part); turn < firstTurnOf(part + 1); ++turn) {
            const std::uint64_t block = runner_.plan().blockAt(turn);
            BlockOutcome& outcome = runner_.run(block);
            summary.insert(summary.end(), {outcome.varied ? 1.0 : 0.0, outcome.firstPayoff});
            const BlockSamples samples = runner_.plan().samplesOf(block);
            for (std::size_t i = 0; i < tallies_.size(); ++i) {
                Column& values = i == 0 ? outcome.payoff : outcome.greeks[i - 1].values;
                const std::vector<Column>& controls = i == 0 ? outcome.controls : outcome.greeks[i - 1].controls;
                for (std::size_t control = 0; control < coefficients_[i].size(); ++control)
                    addScaled(values, -coefficients_[i][control], controls[control]);
                const Moments moments = Tally::summaryOf(values, samples);
                summary.insert(summary.end(), {moments.mean, moments.squaredDeviations});
            }
        }
        summary.resize(blocksPerPart_ * 2 * (1 + tallies_.size()));  // the last part is padded to the size of the rest
        return summary;
    }

    void absorbPart(std::span<const double> summary) override {
        if (!piloted_) pilot();  // the result reports what they found
        const double* next = summary.data();
        for (std::uint64_t turn = firstTurnOf(absorbed_); turn < firstTurnOf(absorbed_ + 1); ++turn) {
            const BlockSamples samples = runner_.plan().samplesOf(runner_.plan().blockAt(turn));
            if (turn == 0) firstPayoff_ = next[1];
            varied_ |= samples.count > 0 && (next[0] != 0 || next[1] != firstPayoff_);
            next += 2;
            for (Tally& tally : tallies_) {
                tally.add({static_cast<double>(samples.count), next[0], next[1]}, samples);
                next += 2;
            }
        }
        ++absorbed_;
    }

    [[nodiscard]] std::optional<Estimate> latest() const override {
        const Tally& price = tallies_.front();
        if (!price.isReady() && !done()) return std::nullopt;
        Estimate estimate{.price = price.mean(),
                          .standardError = price.standardError(),
                          .controlCoefficients = coefficients_.front()};
        estimate.controlCoefficients.resize(runner_.controls().kinds().size());
        if (tallies_.size() > 1) addGreeks(estimate);
        if (!price.isReady()) {
            estimate.standardError.reset();
            estimate.greekStandardErrors.reset();
            estimate.warn(WarningCode::noStandardError,
                          "One row of normals gives one sample of the price, and no standard error.");
            return estimate;
        }
        warnOfUnseenTails(estimate);
        warnOfSmallReplicates(estimate);
        return estimate;
    }

private:
    [[nodiscard]] std::uint64_t firstTurnOf(std::uint64_t part) const {
        return std::min(part * blocksPerPart_, runner_.plan().blockCount());
    }

    [[nodiscard]] bool isSmoothed() const { return method_.greekEstimator == GreekEstimator::smoothed; }

    /// Every worker repeats them, and finds the same.
    void pilot() {
        coefficients_ = runPilots(runner_, method_, problem_, greeks_);
        piloted_ = true;
    }

    void addGreeks(Estimate& estimate) const {
        const Bumps& bumps = runner_.sensitivities().bumps();
        const std::vector<Bumps::Recipe>& recipes = bumps.recipes();
        estimate.greeks.emplace();
        for (std::size_t i = 0; i < recipes.size(); ++i)
            estimate.greeks->set(recipes[i].greek, recipes[i].asset, tallies_[i + 1].mean());
        bumps.dropUnbounded(estimate);
        if (problem_.timeLeft() == 0 && estimate.greeks->theta) {
            // Its noise grows without bound as the time to the first date shrinks.
            estimate.greeks->theta.reset();
            estimate.warn(WarningCode::greeksLeftOut, "Theta is left out: a simulation cannot estimate it at expiry.");
        }
        const auto isBlind = [](const Tally& tally) { return tally.standardError() == 0; };
        if (varied_ && (method_.greekEstimator == GreekEstimator::commonRandomNumbers || isSmoothed()) &&
            std::any_of(tallies_.begin(), tallies_.end(), isBlind)) {
            estimate.warn(
                WarningCode::greekNotSampled,
                "A shift changed no path's payoff, so its Greek reads zero with no error. More paths would show it.");
        }
        estimate.greekStandardErrors.emplace();
        for (std::size_t i = 0; i < recipes.size(); ++i) {
            if ((*estimate.greeks)[recipes[i].greek].empty()) continue;
            estimate.greekStandardErrors->set(recipes[i].greek, recipes[i].asset, tallies_[i + 1].standardError());
        }
        addShiftBiases(estimate);
    }

    /// Shifts twice as wide change a Greek by three times its bias where the value is smooth, and by less near a kink.
    /// Smoothing twice as wide may change it by only its bias, where a blended variable is tested again.
    void addShiftBiases(Estimate& estimate) const {
        const std::vector<Bumps::Recipe>& recipes = runner_.sensitivities().recipes();
        Greeks biases;
        forEachValue(estimate.greeks.value(), [&](Greek greek, std::size_t asset, double value) {
            double change = 0;
            for (std::size_t i = 0; i < recipes.size(); ++i) {
                if (recipes[i].greek == greek && recipes[i].asset == asset) change = tallies_[i + 1].mean() - value;
            }
            biases.set(greek, asset, std::abs(change) / (isSmoothed() ? 1 : 2));
        });
        estimate.unseenGreekErrors = std::move(biases);
    }

    /// A sample's own variance says nothing of outcomes that it never met.
    void warnOfUnseenTails(Estimate& estimate) const {
        const double logDeviation = problem_.widestLogDeviation();
        if ((logDeviation > 0 || problem_.stepping().jumpsPerPath > 0) && !varied_) {
            estimate.warn(WarningCode::identicalPayoffs,
                          "Every path paid the same, so the standard error says nothing of rarer paths that might pay "
                          "otherwise.");
        } else if (!method_.importance) {
            warnOfWideDistribution(estimate, problem_, static_cast<double>(method_.paths));
        }
    }

    void warnOfSmallReplicates(Estimate& estimate) const {
        const BlockPlan& plan = runner_.plan();
        if (!plan.isReplicated() || plan.largestReplicate() >= 16) return;
        estimate.warn(WarningCode::smallReplicates,
                      "For a standard error, the paths are split into " +
                          toText(static_cast<double>(plan.replicateCount())) + " separate sets of at most " +
                          toText(static_cast<double>(plan.largestReplicate())) +
                          ", which is too few to spread evenly. Take over 1,000 paths, or stratified sampling.");
    }

    MonteCarlo method_;
    Problem problem_;
    bool greeks_;
    BlockRunner runner_;
    std::vector<Tally> tallies_;       ///< the price, then one for each recipe
    Matrix coefficients_ = Matrix(1);  ///< a row for each tally
    std::uint64_t blocksPerPart_ = 1;
    std::size_t absorbed_ = 0;
    double firstPayoff_ = 0;
    bool varied_ = false;
    bool piloted_ = false;
};

}  // namespace

JobPtr<Estimate> simulate(const MonteCarlo& method, const Problem& problem, bool greeks) {
    return std::make_unique<Simulation>(method, problem, greeks);
}

void warnOfWideDistribution(Estimate& estimate, const Problem& problem, double paths) {
    // exp(logDeviation²) is the second moment of a lognormal with mean 1.
    const double logDeviation = problem.widestLogDeviation();
    if (logDeviation <= 1 || std::exp(logDeviation * logDeviation) <= paths / 100) return;
    estimate.warn(WarningCode::heavyTail,
                  "The price is so widely spread that " + toText(paths) +
                      " paths may miss the rare high ones. The true error can be far above the standard error.");
}

}  // namespace optionscope

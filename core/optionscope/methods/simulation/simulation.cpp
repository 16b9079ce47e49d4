#include "optionscope/methods/simulation/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {
namespace {

/// Gamma's noise grows as the shift shrinks; at this size its bias is 0.02%.
constexpr double bumpSize = 0.05;
constexpr std::size_t pathStepsPerPart = 1 << 17;

class Simulation final : public Job<Estimate>, public Parts {
public:
    Simulation(const MonteCarlo& method, const Problem& problem, bool greeks)
        : method_(method),
          timeline_(method.timeline(problem)),
          bumps_(problem, greeks ? allGreeks : std::span<const Greek>{}, bumpSize),
          scenarios_(scenariosOf(bumps_, timeline_)),
          draws_(method.seed, scenarios_.front().factors(), method.antithetic),
          blockCount_((method.paths - 1) / draws_.samplesPerBlock() + 1),
          blocksPerPart_(std::max<std::size_t>(1, pathStepsPerPart / (blockSize * timeline_.steps()))),
          totals_(1 + bumps_.recipes().size()) {}

    void step() override { absorbPart(computePart(absorbed_)); }
    [[nodiscard]] bool done() const override { return absorbed_ == partCount(); }
    [[nodiscard]] double progress() const override {
        return totals_.front().count / static_cast<double>(method_.paths);
    }
    Parts* parts() override { return this; }

    [[nodiscard]] std::size_t partCount() const override { return (blockCount_ - 1) / blocksPerPart_ + 1; }
    [[nodiscard]] std::size_t partsAbsorbed() const override { return absorbed_; }

    std::vector<double> computePart(std::size_t part) override {
        std::vector<Moments> moments(totals_.size());
        const std::uint64_t first = part * blocksPerPart_;
        for (std::uint64_t block = first; block < std::min(first + blocksPerPart_, blockCount_); ++block) {
            runBlock(block, moments);
        }
        std::vector<double> summary;
        for (const Moments& each : moments)
            summary.insert(summary.end(), {each.count, each.mean, each.squaredDeviations});
        return summary;
    }

    void absorbPart(std::span<const double> summary) override {
        for (std::size_t i = 0; i < totals_.size(); ++i) {
            totals_[i].merge({summary[3 * i], summary[3 * i + 1], summary[3 * i + 2]});
        }
        ++absorbed_;
    }

    [[nodiscard]] std::optional<Estimate> latest() const override {
        if (absorbed_ == 0) return std::nullopt;
        Estimate estimate{.price = totals_.front().mean, .standardError = totals_.front().standardError()};
        if (!bumps_.recipes().empty()) {
            Greeks greeks;
            Greeks errors;
            for (std::size_t i = 0; i < bumps_.recipes().size(); ++i) {
                const Bumps::Recipe& recipe = bumps_.recipes()[i];
                greeks.set(recipe.greek, recipe.asset, totals_[i + 1].mean);
                errors.set(recipe.greek, recipe.asset, totals_[i + 1].standardError());
            }
            estimate.greeks = greeks;
            estimate.greekStandardErrors = errors;
            bumps_.dropUnbounded(estimate);
            if (timeline_.times().back() == 0 && estimate.greeks->theta) {
                // Its noise grows without bound as the time to the first date shrinks.
                estimate.greeks->theta.reset();
                estimate.warnings.emplace_back("Theta is left out: a simulation cannot estimate it at expiry.");
            }
            if (!estimate.greeks->theta) estimate.greekStandardErrors->theta.reset();
            if (estimate.greeks->gamma.empty()) estimate.greekStandardErrors->gamma.clear();
        }
        warnOfUnseenTails(estimate);
        return estimate;
    }

private:
    static std::vector<Scenario> scenariosOf(const Bumps& bumps, const Timeline& timeline) {
        std::vector<Scenario> scenarios;
        for (const Problem& problem : bumps.scenarios()) scenarios.emplace_back(problem, timeline);
        return scenarios;
    }

    void runBlock(std::uint64_t block, std::vector<Moments>& moments) {
        draws_.startBlock(block);
        for (Scenario& scenario : scenarios_) scenario.restart();
        for (std::size_t step = 0; step < timeline_.steps(); ++step) {
            const std::span<const Column> normals = draws_.nextStep();
            for (Scenario& scenario : scenarios_) scenario.step(step, normals);
        }

        const std::uint64_t left = method_.paths - block * draws_.samplesPerBlock();
        const std::size_t samples = std::min<std::uint64_t>(left, draws_.samplesPerBlock());
        const Column& base = scenarios_.front().payoff().presentValue();
        moments.front().merge(momentsOf(base, samples));
        for (std::size_t i = 0; i < bumps_.recipes().size(); ++i) {
            Column greek{};
            for (const Bumps::Term& term : bumps_.recipes()[i].terms) {
                compute(
                    greek, [&](Lanes sum, Lanes shifted, Lanes value) { return sum + term.weight * (shifted - value); },
                    greek, scenarios_[term.scenario].payoff().presentValue(), base);
            }
            moments[i + 1].merge(momentsOf(greek, samples));
        }
    }

    /// Antithetic twins are not independent, so the sample is their average.
    [[nodiscard]] Moments momentsOf(Column values, std::size_t samples) const {
        if (method_.antithetic) {
            for (std::size_t i = 0; i < samples; ++i) values[i] = (values[i] + values[i + blockSize / 2]) / 2;
        }
        return Moments::of({values.data(), samples});
    }

    /// A sample's own spread says nothing of outcomes that it never met.
    void warnOfUnseenTails(Estimate& estimate) const {
        const Moments& total = totals_.front();
        const double spread = bumps_.scenarios().front().spread();
        if (spread > 0 && total.squaredDeviations == 0) {
            estimate.warnings.emplace_back(
                "Every path paid the same, so the standard error is zero although rarer paths might pay otherwise.");
        } else if (spread > 1 && std::exp(spread * spread) > total.count / 100) {
            // exp(spread²) is the second moment of a lognormal with mean 1.
            estimate.warnings.emplace_back(
                "The price is so widely spread that " + toText(total.count) +
                " paths may miss the rare high ones. The true error can be far above the standard error.");
        }
    }

    MonteCarlo method_;
    Timeline timeline_;
    Bumps bumps_;
    std::vector<Scenario> scenarios_;
    Draws draws_;
    std::uint64_t blockCount_;
    std::uint64_t blocksPerPart_;
    std::vector<Moments> totals_;  ///< the price, then one for each recipe
    std::size_t absorbed_ = 0;
};

}  // namespace

JobPtr<Estimate> simulate(const MonteCarlo& method, const Problem& problem, bool greeks) {
    return std::make_unique<Simulation>(method, problem, greeks);
}

}  // namespace optionscope

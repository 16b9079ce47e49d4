#include <algorithm>
#include <cmath>
#include <cstdint>

#include "optionscope/pricing/route.hpp"

namespace optionscope {
namespace {

/// Noise exceeds 3.5 standard errors once in 2,000 runs.
constexpr double standardErrors = 3.5;
/// In path steps: a few seconds.
constexpr double workLimit = 5e8;

/// A short run to measure the noise, then one long enough for the tolerance.
class SimulationRoute final : public Route {
public:
    explicit SimulationRoute(const Problem& problem) : problem_(problem) {
        if (datesOf(problem.contract).continuous) method_.steps = 16;
        method_.paths = std::min(method_.paths, mostPaths());
    }

    [[nodiscard]] Method method() const override { return method_; }
    [[nodiscard]] double defaultTolerance() const override { return 1e-4; }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        return noiseOf(estimate) + stepBias();
    }

    bool refine(const Estimate& estimate, double tolerance) override {
        const MonteCarlo before = method_;
        const double noise = noiseOf(estimate);
        while (stepBias() > tolerance / 5 && *method_.steps < 256) *method_.steps *= 2;
        const double allowed = std::max(tolerance - stepBias(), tolerance / 2);
        // The margin makes a third run rare, although the noise is itself an estimate.
        const double wanted = std::max(1.0, 1.2 * std::pow(noise / allowed, 2)) * static_cast<double>(before.paths);
        method_.paths = static_cast<std::int64_t>(std::min(wanted, static_cast<double>(mostPaths())));
        return method_.paths > before.paths || method_.steps != before.steps;
    }

private:
    [[nodiscard]] std::int64_t mostPaths() const {
        return static_cast<std::int64_t>(workLimit / method_.stepsPerSample(problem_));
    }

    /// The present value of the asset, taken on whichever date makes it largest.
    [[nodiscard]] double scale() const {
        const Market& market = problem_.market;
        return std::max(market.spot[0], market.forward(0, problem_.timeLeft())) * market.discount(problem_.timeLeft());
    }

    [[nodiscard]] double noiseOf(const Estimate& estimate) const {
        // An outcome rarer than about 5 in `paths` may never have been met, and then is not in the standard error.
        const double spread = problem_.spread();
        const double unseen = 5 * scale() * std::sqrt(std::expm1(spread * spread)) / static_cast<double>(method_.paths);
        return std::max(standardErrors * estimate.standardError.value(), unseen) + 1e-13 * std::abs(estimate.price);
    }

    /// The trapezoid rule misses a share 1 / (4 steps²) of a continuous average's variance, and bends its mean.
    [[nodiscard]] double stepBias() const {
        if (!method_.steps) return 0;
        const double spread = problem_.spread();
        const double growth = problem_.market.carry(0) * problem_.timeLeft();
        return scale() * (spread + spread * spread + growth * growth) / (8.0 * *method_.steps * *method_.steps);
    }

    Problem problem_;
    MonteCarlo method_{.paths = 16'384, .antithetic = true};
};

}  // namespace

std::unique_ptr<Route> simulationRoute(const Problem& problem) { return std::make_unique<SimulationRoute>(problem); }

}  // namespace optionscope

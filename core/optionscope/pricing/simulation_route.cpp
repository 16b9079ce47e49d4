#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "optionscope/methods/simulation/block_plan.hpp"
#include "optionscope/pricing/route.hpp"
#include "optionscope/pricing/simulated_greek_route.hpp"

namespace optionscope {
namespace {

/// With 64 replicates, noise exceeds four standard errors in about one run of 5,000.
constexpr double standardErrors = 4;
/// In path steps: a few seconds.
constexpr double workLimit = 3e8;

/// Scrambled Sobol points, with a control or mixing where they help, on ever more paths. Where no bound on the steps'
/// bias is known, each run follows one with half the steps, and their difference measures it.
class SimulationRoute final : public Route {
public:
    explicit SimulationRoute(const Problem& problem) : problem_(problem) {
        const Stepping needs = problem.stepping();
        const bool averages = datesOf(problem.contract).needsSteps && needs.takesMoreSteps;
        comparesSteps_ = problem.modelNeedsSteps() || (averages && (!problem.isLognormal() || problem.hasCurves()));
        // Steps that the contract's own dates outnumber would leave the two runs the same.
        const int dates =
            comparesSteps_ ? static_cast<int>(std::min<std::size_t>(problem.dates().times.size(), dateLimit / 4)) : 0;
        if (averages || comparesSteps_)
            method_.steps = 2 * std::max({16, needs.leastSteps, needs.usualSteps / 8, dates});
        const auto tryWith = [&](MonteCarlo method) {
            if (!method.whyNot(problem)) method_ = std::move(method);
        };
        MonteCarlo sobol = method_;
        sobol.sampling = Sampling::sobol;
        tryWith(sobol);
        MonteCarlo controlled = method_;
        controlled.controls = {Control::geometric};
        tryWith(controlled);
        MonteCarlo mixed = method_;
        mixed.mixing = true;
        tryWith(mixed);
        method_.paths = std::min(method_.paths, mostPaths());
    }

    [[nodiscard]] Method method() const override {
        MonteCarlo method = method_;
        if (isCoarse()) *method.steps /= 2;
        return method;
    }
    [[nodiscard]] GreekRoutePtr greekRoute(const Estimate& /*last*/) const override {
        const auto method = [fine = method_](std::int64_t paths, bool isCoarse) {
            MonteCarlo run = fine;
            run.paths = paths;
            if (isCoarse) *run.steps /= 2;
            return run;
        };
        // The trapezoid rule's bias in theta is of first order, so the steps are always compared. A bridge's bias may
        // fall as slowly as the root of the step.
        const double stepFactor = datesOf(problem_.contract).watched ? 2.5 : 1.5;
        // Each asset and input has its own shifted paths, and a coarse run adds to the work.
        const auto shifts = std::bit_ceil((method_.steps ? 16 : 8) * problem_.market.assetCount());
        return simulatedGreekRoute(
            problem_, {.method = method,
                       .mostPaths = std::max<std::int64_t>(mostPaths() / static_cast<std::int64_t>(shifts), 256),
                       .stepFactor = method_.steps ? stepFactor : 0,
                       .relativeBias = 5e-4});
    }
    [[nodiscard]] Method methodForGreeks() const override {
        MonteCarlo method = method_;
        // Each asset and input has its own shifted paths.
        const auto shifts = static_cast<std::int64_t>(8 * problem_.market.assetCount());
        while (method.paths > 1024 && method.paths * shifts > mostPaths()) method.paths /= 2;
        return method;
    }

    [[nodiscard]] double defaultTolerance() const override { return 1e-4; }
    /// A bias from the steps is measured by two noisy runs, which costs a digit.
    [[nodiscard]] double bestHope() const override { return comparesSteps_ ? 1e-3 : 1e-4; }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (isCoarse()) return std::nullopt;
        return noiseOf(estimate) + stepBias(estimate);
    }

    bool refine(const Estimate& estimate, double tolerance) override {
        if (isCoarse()) {
            coarsePrice_ = estimate.price;
            return true;
        }
        const MonteCarlo before = method_;
        const double noise = noiseOf(estimate);
        const auto mayDouble = [&] {
            MonteCarlo finer = method_;
            *finer.steps *= 2;
            return *method_.steps < 1024 && !finer.whyNot(problem_) &&
                   finer.stepsPerSample(problem_) * static_cast<double>(finer.paths) <= workLimit;
        };
        if (comparesSteps_ && stepBias(estimate) > std::max(tolerance / 3, noise) && mayDouble()) *method_.steps *= 2;
        while (!comparesSteps_ && stepBias(estimate) > tolerance / 3 && mayDouble()) *method_.steps *= 2;
        const double allowed = std::max(tolerance - stepBias(estimate), tolerance / 2);
        coarsePrice_.reset();
        // Sobol points like powers of two. Their error usually falls a little faster than 1 / sqrt(paths).
        const double doublings = std::clamp(std::ceil(1.8 * std::log2(noise / allowed)), 0.0, 30.0);
        method_.paths = std::min(before.paths << static_cast<int>(doublings), mostPaths());
        return method_.paths > before.paths || method_.steps != before.steps;
    }

private:
    [[nodiscard]] bool isCoarse() const { return comparesSteps_ && !coarsePrice_; }

    [[nodiscard]] std::int64_t mostPaths() const {
        return std::int64_t{1} << static_cast<int>(
                   std::log2(std::max(workLimit / (method_.stepsPerSample(problem_) + 2), 256.0)));
    }

    [[nodiscard]] double priceScale(const Estimate& estimate) const { return scaleOf(problem_, estimate); }

    [[nodiscard]] double noiseOf(const Estimate& estimate) const {
        const double standardError = estimate.standardError.value();
        const double noise = standardErrors * standardError + 1e-13 * priceScale(estimate);
        const double logDeviation = problem_.widestLogDeviation();
        const bool wellSampled = logDeviation < 2 && standardError > 1e-13 * priceScale(estimate) &&
                                 standardError < 0.03 * std::abs(estimate.price);
        const double relativeDeviation = std::sqrt(std::expm1(logDeviation * logDeviation));
        // An outcome rarer than about 5 in `paths` may never have been met, and then is not in the standard error.
        const double unseen =
            5 * priceScale(estimate) *
            (problem_.stepping().jumpsPerPath > 0 ? std::max(1.0, relativeDeviation) : relativeDeviation) /
            static_cast<double>(method_.paths);
        return wellSampled ? noise : std::max(noise, unseen);
    }

    /// The trapezoid rule misses a share 1 / (4 steps²) of a continuous average's variance, and bends its mean.
    [[nodiscard]] double stepBias(const Estimate& estimate) const {
        if (!method_.steps) return 0;
        // The factor covers a bias that falls as slowly as the root of the step.
        if (comparesSteps_) return 2.5 * std::abs(estimate.price - coarsePrice_.value());
        const double logDeviation = problem_.logDeviation();
        const double growth = problem_.market.growth(0, 0, problem_.timeLeft());
        // A leg that expires sooner has fewer of the steps.
        double steps = *method_.steps;
        for (const Leg& leg : legsOf(problem_.contract)) {
            const Dates dates = datesOf(asContract(leg.contract));
            if (dates.needsSteps && dates.expiry > 0)
                steps = std::min(steps, std::max(1.0, *method_.steps * dates.expiry / problem_.timeLeft()));
        }
        return priceScale(estimate) * (logDeviation + logDeviation * logDeviation + growth * growth) /
               (8 * steps * steps);
    }

    Problem problem_;
    bool comparesSteps_ = false;
    std::optional<double> coarsePrice_;
    MonteCarlo method_{.paths = BlockPlan::leastReplicates * blockSize, .factorization = Factorization::pca};
};

}  // namespace

std::unique_ptr<Route> simulationRoute(const Problem& problem) { return std::make_unique<SimulationRoute>(problem); }

}  // namespace optionscope

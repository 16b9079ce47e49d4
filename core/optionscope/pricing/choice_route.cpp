#include "optionscope/pricing/choice_route.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "optionscope/methods/early_exercise/choice_fit.hpp"
#include "optionscope/pricing/simulated_greek_route.hpp"

namespace optionscope {
namespace {

// In path steps. With its rivals, the last run takes a few seconds.
constexpr double choicePricingLimit = 4e7;
constexpr double choiceFitLimit = 2e8;
constexpr std::size_t rivalCount = 2;

/// With an issuer, a rule's errors may raise the price or lower it, and no duality gap bounds them. So each run follows
/// two rivals with worse rules, on the same fresh paths: one is fitted on a quarter of the paths and has half the
/// steps, and the other has a lower degree. What they lose measures what the run's own rule still does.
class ChoiceRoute final : public Route {
public:
    explicit ChoiceRoute(const Problem& problem) : problem_(problem) {
        MonteCarlo& simulation = method_.simulation;
        const Stepping needs = problem.stepping();
        if (problem.modelNeedsSteps() && needs.takesMoreSteps) {
            const auto dates =
                static_cast<int>(std::clamp<std::size_t>(problem.dates().times.size(), 1, dateLimit / 4));
            // Both runs' steps then fall on evenly spaced dates.
            simulation.steps = 2 * dates * ((std::max({24, needs.leastSteps, needs.usualSteps / 8}) - 1) / dates + 1);
        }
        simulation.sampling = Sampling::sobol;
        simulation.factorization = Factorization::pca;
        if (method_.whyNot(problem)) simulation.sampling = Sampling::pseudo;
        const double affordable = std::clamp(choicePricingLimit / simulation.stepsPerSample(problem), 256.0, 0x1p19);
        mostPaths_ = std::int64_t{1} << static_cast<int>(std::log2(affordable));
        const double fitted =
            ChoiceFitCost::of(problem, simulation.timeline(problem)).pathsWithin(fitByteLimit, choiceFitLimit);
        mostFitPaths_ = static_cast<int>(std::clamp<double>(fitted, blockSize, 0x1p17));
        simulation.paths = std::max<std::int64_t>(mostPaths_ / 16, 256);
        method_.fitPaths = std::max<int>(mostFitPaths_ / 8, blockSize);
    }

    [[nodiscard]] Method method() const override {
        LeastSquares method = method_;
        if (rivals_.empty()) {
            method.fitPaths = method.fitPaths.value() / 4;
            if (method.simulation.steps) *method.simulation.steps /= 2;
        } else if (rivals_.size() == 1) {
            method.degree = 1;
        }
        return method;
    }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (rivals_.size() < rivalCount) return std::nullopt;
        return noiseUnderRule(problem_, estimate, method_.simulation.paths) + ruleErrorOf(estimate);
    }

    bool refine(const Estimate& estimate, double /*tolerance*/) override {
        if (rivals_.size() < rivalCount) {
            rivals_.push_back(estimate.price);
            return true;
        }
        if (method_.simulation.paths == mostPaths_ && method_.fitPaths == mostFitPaths_) return false;
        rivals_.clear();
        method_.simulation.paths = mostPaths_;
        method_.fitPaths = mostFitPaths_;
        return true;
    }

    [[nodiscard]] GreekRoutePtr greekRoute(const Estimate& last) const override {
        const auto method = [fine = greekMethod()](std::int64_t /*paths*/, bool isCoarse) {
            LeastSquares run = fine;
            if (isCoarse) *run.simulation.steps /= 2;
            return run;
        };
        // Each batch of the Greeks fits its rule on a quarter of the paths, and a rule from fewer loses more.
        const double fewer = static_cast<double>(method_.fitPaths.value()) / greekMethod().fitPaths.value();
        return simulatedGreekRoute(problem_, {.method = method,
                                              .mostPaths = greekMethod().simulation.paths,
                                              .stepFactor = method_.simulation.steps ? 1.0 : 0,
                                              .standardErrors = 3.6,
                                              .priceBias = std::sqrt(std::max(fewer, 1.0)) * ruleErrorOf(last),
                                              .relativeBias = 0.01});
    }
    [[nodiscard]] Method methodForGreeks() const override { return greekMethod(); }

    [[nodiscard]] double defaultTolerance() const override { return 1e-4; }
    [[nodiscard]] double bestHope() const override { return 1e-3; }

private:
    /// Each asset and input has its own shifted fits, in every batch.
    [[nodiscard]] LeastSquares greekMethod() const {
        const auto shifts = static_cast<int>(std::bit_ceil(problem_.market.assetCount()));
        LeastSquares method = method_;
        method.simulation.paths = std::clamp<std::int64_t>(mostPaths_ / 4 / shifts, 1024, 65'536);
        method.fitPaths = std::max<int>(mostFitPaths_ / 8 / shifts, blockSize);
        return method;
    }

    /// No rival shows what the regressors cannot express. The share of the price that stands for it is empirical, and
    /// is larger among several assets, where a regression keeps only some of them.
    [[nodiscard]] double ruleErrorOf(const Estimate& estimate) const {
        const double unseen = (problem_.market.assetCount() > 1 ? 2e-3 : 5e-4) * std::abs(estimate.price);
        return 1.5 * std::abs(estimate.price - rivals_[0]) + 0.5 * std::abs(estimate.price - rivals_[1]) + unseen;
    }

    Problem problem_;
    LeastSquares method_;
    std::int64_t mostPaths_ = 0;
    int mostFitPaths_ = 0;
    std::vector<double> rivals_;  ///< their prices, for the present settings
};

}  // namespace

RoutePtr choiceRoute(const Problem& problem) { return std::make_unique<ChoiceRoute>(problem); }

double noiseUnderRule(const Problem& problem, const Estimate& estimate, std::int64_t paths) {
    const double priceScale = scaleOf(problem, estimate);
    const double logDeviation = problem.widestLogDeviation();
    // An outcome rarer than about 5 in `paths` may never have been met.
    const double unseen =
        5 * priceScale * std::sqrt(std::expm1(logDeviation * logDeviation)) / static_cast<double>(paths);
    return std::max(4 * estimate.standardError.value(), logDeviation < 2 ? unseen : std::max(unseen, priceScale)) +
           1e-13 * priceScale;
}

}  // namespace optionscope

#include <algorithm>
#include <cmath>

#include "optionscope/pricing/route.hpp"

namespace optionscope {
namespace {

/// In path steps: about a second.
constexpr double exerciseWorkLimit = 1e8;

/// Least squares with the upper bound, which holds the rule's own shortfall. Where the steps matter, each run follows
/// one with half as many, and the difference measures their bias.
class LeastSquaresRoute final : public Route {
public:
    explicit LeastSquaresRoute(const Problem& problem) : problem_(problem) {
        const Stepping needs = problem.stepping();
        const int usual = LeastSquares{}.settled(problem).simulation.steps.value();
        if (usual > 1) method_.simulation.steps = 2 * std::max({std::min(usual, 32) / 2, needs.leastSteps, needs.usualSteps / 8});
        // A model that moves in periods has its own dates, and more of them are the only way to measure anything.
        if (usual == 1 && needs.periodsPerYear > 0 && needs.takesMoreSteps && problem.timeLeft() * needs.periodsPerYear < 32) method_.simulation.steps = 32;
        method_.degree = 4;
        method_.simulation.sampling = Sampling::sobol;
        method_.simulation.factorization = Factorization::pca;
        if (method_.whyNot(problem)) method_.simulation.sampling = Sampling::pseudo;
        mostPaths_ = std::int64_t{1} << static_cast<int>(std::log2(std::max(exerciseWorkLimit / (method_.simulation.stepsPerSample(problem) + 2), 1024.0)));
        setPaths(16'384);
    }

    [[nodiscard]] Method method() const override {
        LeastSquares method = method_;
        if (isCoarse()) *method.simulation.steps /= 2;
        method.upperBound = !isCoarse();
        return method;
    }

    [[nodiscard]] Method methodForGreeks() const override {
        LeastSquares method = method_;
        method.simulation.paths = std::min(method.simulation.paths, std::max<std::int64_t>(mostPaths_ / 8 / static_cast<std::int64_t>(problem_.market.assetCount()), 1024));
        return method;
    }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (isCoarse() || !estimate.bounds) return std::nullopt;
        const Bounds& bounds = *estimate.bounds;
        const double gap = std::max(bounds.upper - estimate.price, estimate.price - bounds.lower);
        // The factor covers a bias that falls as slowly as the root of the step.
        const double stepBias = coarsePrice_ ? 3 * std::abs(estimate.price - *coarsePrice_) : 0;
        // An outcome rarer than about 5 in `paths` may never have been met.
        const double unseen = 5 * stakeOf(problem_, estimate) * std::sqrt(std::expm1(std::pow(problem_.widestSpread(), 2))) / static_cast<double>(method_.simulation.paths);
        return gap + std::max(4 * std::max(bounds.upperStandardError, bounds.lowerStandardError), unseen) + stepBias + 1e-13 * stakeOf(problem_, estimate);
    }

    bool refine(const Estimate& estimate, double /*tolerance*/) override {
        if (isCoarse()) {
            coarsePrice_ = estimate.price;
            return true;
        }
        if (method_.simulation.paths >= mostPaths_) return false;
        coarsePrice_.reset();
        setPaths(mostPaths_);
        return true;
    }

    [[nodiscard]] double defaultTolerance() const override { return 1e-4; }
    [[nodiscard]] double bestHope() const override { return 1e-3; }

private:
    [[nodiscard]] bool isCoarse() const { return method_.simulation.steps && !coarsePrice_; }

    /// The nested paths get a like share of the work.
    void setPaths(std::int64_t paths) {
        method_.simulation.paths = std::min(paths, mostPaths_);
        LeastSquares bounded = method_;
        bounded.upperBound = true;
        bounded.outerPaths.reset();
        const double steps = method_.simulation.stepsPerSample(problem_);
        const bool isLast = method_.simulation.paths == mostPaths_;
        const int usual = std::max(24, static_cast<int>(bounded.settled(problem_).outerPaths.value() * std::min(1.0, 150 / steps)));
        method_.outerPaths = isLast ? usual : std::min(usual, 64);
        method_.innerPaths = steps > 150 || !isLast ? 1024 : 4096;
    }

    Problem problem_;
    LeastSquares method_;
    std::int64_t mostPaths_ = 0;
    std::optional<double> coarsePrice_;
};

}  // namespace

RoutePtr leastSquaresRoute(const Problem& problem) { return std::make_unique<LeastSquaresRoute>(problem); }

}  // namespace optionscope

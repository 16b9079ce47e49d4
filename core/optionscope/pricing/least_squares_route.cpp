#include <algorithm>
#include <bit>
#include <cmath>

#include "optionscope/pricing/choice_route.hpp"
#include "optionscope/pricing/simulated_greek_route.hpp"

namespace optionscope {
namespace {

/// In path steps: about a second.
constexpr double exerciseWorkLimit = 5e7;
/// The upper bound's work grows with the exercise dates times the steps, so it is given no more dates than this.
constexpr std::size_t mostBoundedDates = 12;

/// The same leg with fewer exercise dates, evenly picked.
Problem withFewDates(const Problem& leg) {
    const ExerciseRights rights = rightsOf(leg.contract);
    if (!rights.always && rights.dates.size() <= mostBoundedDates) return leg;
    std::vector<double> dates = rights.always
                                    ? Schedule(static_cast<int>(mostBoundedDates)).times(expiryOf(leg.contract))
                                    : std::vector<double>{};
    for (std::size_t i = 1; !rights.always && i <= mostBoundedDates; ++i)
        dates.push_back(rights.dates[i * rights.dates.size() / mostBoundedDates - 1]);
    if (rights.today()) dates.insert(dates.begin(), 0);
    return {leg.market, leg.model, withExerciseOn(leg.contract, dates), leg.thetaShift};
}

/// Least squares. Each run follows a coarse one, with a quarter of the steps and few exercise dates. The first coarse
/// run's upper bound measures what a fitted rule loses, and the difference between the two runs the bias of the steps.
class LeastSquaresRoute final : public Route {
public:
    explicit LeastSquaresRoute(const Problem& problem) : problem_(problem), coarse_(withFewDates(problem)) {
        const Stepping needs = problem.stepping();
        const bool isAmerican = rightsOf(problem.contract).always;
        stepsMatter_ = isAmerican || LeastSquares{}.settled(problem).simulation.steps > 1;
        hasFewerDates_ = isAmerican || rightsOf(problem.contract).dates.size() > mostBoundedDates;
        if (stepsMatter_ && needs.takesMoreSteps && needs.periodsPerYear * problem.timeLeft() < 48)
            method_.simulation.steps = 48 * ((std::max(needs.leastSteps, needs.usualSteps / 8) - 1) / 12 + 1);
        method_.degree = problem.market.assetCount() > 1 ? 3 : 4;
        method_.simulation.sampling = Sampling::sobol;
        method_.simulation.factorization = Factorization::pca;
        if (method_.whyNot(problem)) method_.simulation.sampling = Sampling::pseudo;
        const double steps = method_.simulation.stepsPerSample(problem) + 2;
        mostPaths_ = std::int64_t{1} << static_cast<int>(std::log2(std::max(exerciseWorkLimit / steps, 1024.0)));
        method_.simulation.paths = std::min<std::int64_t>(16'384, mostPaths_);
    }

    [[nodiscard]] const Problem* standIn() const override { return coarsePrice_ ? nullptr : &coarse_; }

    [[nodiscard]] Method method() const override {
        LeastSquares method = method_;
        if (coarsePrice_) return method;
        if (method.simulation.steps) *method.simulation.steps /= 4;
        if (gap_) return method;
        const double steps = method.simulation.stepsPerSample(coarse_);
        method.upperBound = true;
        method.fitPaths = static_cast<int>(std::clamp(1e6 / steps, 2048.0, 65'536.0));
        method.outerPaths = static_cast<int>(std::clamp(3000 / steps, 12.0, 256.0));
        method.innerPaths = steps > 100 ? 1024 : 4096;
        return method;
    }

    [[nodiscard]] GreekRoutePtr greekRoute(const Estimate& /*last*/) const override {
        const auto method = [fine = method_](std::int64_t paths, bool isCoarse) {
            LeastSquares run = fine;
            run.simulation.paths = paths;
            if (isCoarse) *run.simulation.steps /= 4;
            return run;
        };
        // The Greeks' rules are fitted on fewer paths than the one whose loss the gap measured.
        const double loss = (hasFewerDates_ ? 3 : 2) * std::max(gap_.value(), 0.0);
        return simulatedGreekRoute(
            problem_,
            {.method = method,
             .mostPaths = std::max<std::int64_t>(
                 mostPaths_ / static_cast<std::int64_t>(std::bit_ceil(8 * problem_.market.assetCount())), 1024),
             .stepFactor = stepsMatter_ && method_.simulation.steps ? 1.0 : 0,
             .standardErrors = 3.6,
             .priceBias = loss,
             .relativeBias = 0.01});
    }
    [[nodiscard]] Method methodForGreeks() const override {
        LeastSquares method = method_;
        const auto shifts = static_cast<std::int64_t>(8 * problem_.market.assetCount());
        method.simulation.paths = std::min(method.simulation.paths, std::max<std::int64_t>(mostPaths_ / shifts, 1024));
        return method;
    }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (!coarsePrice_) return std::nullopt;
        // The factors cover a bias that falls as slowly as the root of the step, and a rule that loses more on more
        // dates.
        return noiseUnderRule(problem_, estimate, method_.simulation.paths) + (hasFewerDates_ ? 2 : 1) * gap_.value() +
               (stepsMatter_ ? 1.5 * std::abs(estimate.price - *coarsePrice_) : 0);
    }

    bool refine(const Estimate& estimate, double /*tolerance*/) override {
        if (!coarsePrice_) {
            coarsePrice_ = estimate.price;
            if (const std::optional<Bounds>& bounds = estimate.bounds)
                gap_ = bounds->upper - bounds->lower +
                       3 * std::sqrt(std::max(
                               std::pow(bounds->upperStandardError, 2) - std::pow(bounds->lowerStandardError, 2), 0.0));
            return true;
        }
        // More paths would leave the gap as it is.
        if (method_.simulation.paths >= mostPaths_ || errorOf(estimate) < 1.3 * (hasFewerDates_ ? 2 : 1) * gap_.value())
            return false;
        coarsePrice_.reset();
        method_.simulation.paths = mostPaths_;
        return true;
    }

    [[nodiscard]] double defaultTolerance() const override { return 1e-4; }
    [[nodiscard]] double bestHope() const override { return 1e-3; }

private:
    Problem problem_;
    Problem coarse_;
    LeastSquares method_;
    bool stepsMatter_ = false;
    bool hasFewerDates_ = false;
    std::int64_t mostPaths_ = 0;
    std::optional<double> gap_;
    std::optional<double> coarsePrice_;
};

}  // namespace

RoutePtr leastSquaresRoute(const Problem& problem) {
    // A portfolio's legs are priced one by one.
    if (isPortfolio(problem.contract)) return nullptr;
    return hasSheetChoices(problem) ? choiceRoute(problem) : std::make_unique<LeastSquaresRoute>(problem);
}

}  // namespace optionscope

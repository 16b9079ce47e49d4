#include "optionscope/pricing/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/pricing/dispatch.hpp"

namespace optionscope {
namespace {

// These constants are empirical. `./run accuracy` measures how often the error estimates that they give hold.

/// The Greeks of one asset take about ten runs, so each may use this share of the limit of work.
constexpr double workShareOfGreek = 0.1;
/// Changes that fall more slowly than by this ratio are taken to fall by it, which keeps their sum finite.
constexpr double slowestRatio = 0.75;
constexpr double slowestScatterRatio = 0.4;
/// A change with none before it is taken to fall by this ratio.
constexpr double loneRatio = 2.0 / 3;
/// The sum of the changes still to come is multiplied by this, as a margin.
constexpr double tailMargin = 2;
/// However fast the changes fall, the error is put at no less than this many times the last.
constexpr double leastErrorPerChange = 1.25;
/// A route is not expected to come nearer than this many times its floor.
constexpr double floorsInBestHope = 30;

class RefiningRoute final : public Route {
public:
    RefiningRoute(Problem problem, Ladder ladder, std::optional<Ladder> forGreeks)
        : problem_(std::move(problem)), ladder_(std::move(ladder)), forGreeks_(std::move(forGreeks)) {}

    [[nodiscard]] Method method() const override { return ladder_.method(rung()); }

    [[nodiscard]] WantedGreeks greeksWithPrice() const override {
        return ladder_.readsGreeks && !forGreeks_ ? WantedGreeks::atNoCost() : WantedGreeks{};
    }

    [[nodiscard]] GreekRoutePtr greekRoute(const Estimate& last) const override {
        if (forGreeks_) return climbForGreeks(problem_, *forGreeks_, {});
        std::vector<Estimate> runs = runs_;
        runs.push_back(last);
        return climbForGreeks(problem_, ladder_, runs);
    }

    [[nodiscard]] Method methodForGreeks() const override {
        const Ladder& ladder = forGreeks_ ? *forGreeks_ : ladder_;
        int chosen = rung();
        while (chosen > 1 && ladder.work(chosen) > workShareOfGreek / static_cast<double>(problem_.market.assetCount()))
            --chosen;
        return ladder.method(chosen);
    }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (estimate.errorEstimate || rung() < firstJudgedRung) return estimate.errorEstimate;
        const std::array prices{ownPrice(runs_.end()[-2]), ownPrice(runs_.back()), ownPrice(estimate)};
        return errorFromChanges(prices, ladder_.convergence) + ladder_.convergence.floor * scaleOf(problem_, estimate);
    }

    bool refine(const Estimate& estimate, double tolerance) override {
        if (estimate.errorEstimate || whyNot(ladder_.method(rung() + 1), problem_)) return false;
        const double floor = ladder_.convergence.floor * scaleOf(problem_, estimate);
        // Once the floor is half of the error, refining cannot reach a tolerance that lies below it.
        if (rung() >= firstJudgedRung &&
            (ladder_.work(rung() + 1) > 1 || (tolerance < floor && errorOf(estimate) < 2 * floor)))
            return false;
        runs_.push_back(estimate);
        return true;
    }

    [[nodiscard]] double defaultTolerance() const override { return ladder_.convergence.defaultTolerance; }
    [[nodiscard]] double bestHope() const override { return floorsInBestHope * ladder_.convergence.floor; }

private:
    /// A price that is raised to its lower bound would seem to have stopped changing.
    static double ownPrice(const Estimate& estimate) { return estimate.price - estimate.raisedBy; }
    [[nodiscard]] int rung() const { return static_cast<int>(runs_.size()); }

    Problem problem_;
    Ladder ladder_;
    std::optional<Ladder> forGreeks_;
    std::vector<Estimate> runs_;
};

}  // namespace

double errorFromChanges(std::span<const double> values, const Convergence& convergence) {
    const double last = std::abs(values.back() - values.end()[-2]);
    const double before = values.size() > 2 ? std::abs(values.end()[-2] - values.end()[-3]) : last / loneRatio;
    // Where values scatter, the change before may be small by chance, and then says nothing of how they fall.
    const double earlier =
        convergence.scatters && values.size() > 3 ? std::abs(values.end()[-3] - values.end()[-4]) : 0;
    const double usualBefore = std::max({before, earlier / (convergence.fall * convergence.fall), 1e-300});
    // The changes still to come are a geometric series. One that falls slowly is taken at its word.
    const bool turns = convergence.scatters && values.size() > 2 &&
                       (values.back() > values.end()[-2]) != (values.end()[-2] > values.end()[-3]);
    const double ratio = std::clamp(last / usualBefore, 1 / convergence.fall,
                                    turns ? std::max(slowestScatterRatio, 1 / convergence.fall) : slowestRatio);
    return std::max(last, before / convergence.fall) * std::max(tailMargin * ratio / (1 - ratio), leastErrorPerChange);
}

bool isClimbable(const Problem& problem, const Ladder& ladder) {
    return !whyNot(ladder.method(0), problem) && ladder.work(firstJudgedRung) <= mostOverrun &&
           !whyNot(ladder.method(firstJudgedRung), problem);
}

RoutePtr climb(const Problem& problem, Ladder ladder, std::optional<Ladder> forGreeks) {
    if (!isClimbable(problem, ladder)) return nullptr;
    return std::make_unique<RefiningRoute>(problem, std::move(ladder), std::move(forGreeks));
}

}  // namespace optionscope

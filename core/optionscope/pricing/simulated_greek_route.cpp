#include "optionscope/pricing/simulated_greek_route.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/pricing/rounding.hpp"
#include "optionscope/pricing/route.hpp"

namespace optionscope {
namespace {

/// A first run on this many paths shows how many are needed, unless it would take over an eighth of the limit.
constexpr std::int64_t trialPaths = 16'384;

double valueIn(const std::optional<Greeks>& greeks, Greek greek, std::size_t asset) {
    return greeks ? greeks->of(greek, asset).value_or(0) : 0;
}

std::int64_t pathsOf(const Method& method) {
    const auto* regression = std::get_if<LeastSquares>(&method);
    return (regression != nullptr ? regression->simulation : std::get<MonteCarlo>(method)).paths;
}

class SimulatedGreekRoute final : public GreekRoute {
public:
    SimulatedGreekRoute(Problem problem, GreekSampling sampling)
        : problem_(std::move(problem)), sampling_(std::move(sampling)) {}

    [[nodiscard]] std::optional<RunSettings> next(const GreekTolerance& tolerance) const override {
        if (coarse_) return RunSettings{sampling_.method(paths_, false), true};
        const std::int64_t paths = pathsFor(tolerance);
        if (paths <= paths_) return std::nullopt;
        return RunSettings{sampling_.method(paths, sampling_.stepFactor > 0), true};
    }

    void record(const RunSettings& run, const Estimate& estimate) override {
        paths_ = pathsOf(run.method);
        if (sampling_.stepFactor > 0 && !coarse_) {
            coarse_ = estimate;
            return;
        }
        Greeks errors;
        forEachValue(estimate.greeks.value_or(Greeks{}), [&](Greek greek, std::size_t asset, double value) {
            errors.set(greek, asset, errorOf(greek, asset, value, estimate));
        });
        found_ = estimate;
        found_->greekErrorEstimates = std::move(errors);
        coarse_.reset();
    }

    [[nodiscard]] std::optional<Estimate> found() const override { return found_; }

private:
    [[nodiscard]] std::int64_t pathsFor(const GreekTolerance& tolerance) const {
        const std::int64_t most = sampling_.mostPaths;
        if (!found_) return most >= 8 * trialPaths ? trialPaths : most;
        double excess = 0;
        forEachValue(found_->greeks.value_or(Greeks{}), [&](Greek greek, std::size_t asset, double value) {
            excess = std::max(excess,
                              valueIn(found_->greekErrorEstimates, greek, asset) / tolerance.of(greek, asset, value));
        });
        if (!(excess > 1)) return paths_;
        // At least four times the paths, so that all the runs cost little more than the last.
        return std::min(paths_ << static_cast<int>(std::clamp(std::ceil(2 * std::log2(excess)), 2.0, 30.0)), most);
    }

    [[nodiscard]] double errorOf(Greek greek, std::size_t asset, double value, const Estimate& estimate) const {
        const double known =
            valueIn(estimate.unseenGreekErrors, greek, asset) + roundingOf(greek, asset, estimate, problem_);
        if (estimate.isExercisedToday) return known;
        const double standardError = valueIn(estimate.greekStandardErrors, greek, asset);
        const bool isWellSampled = problem_.widestLogDeviation() < 2 && standardError > 1e-9 * std::abs(value) &&
                                   standardError < 0.1 * std::abs(value);
        const double move = naturalMoveOf(greek, asset, problem_);
        const double noise =
            std::max(sampling_.standardErrors * standardError, isWellSampled ? 0 : unseenOf(greek, estimate) / move);
        const double steps =
            coarse_ ? sampling_.stepFactor * std::abs(value - valueIn(coarse_->greeks, greek, asset)) : 0;
        return known + noise + steps + sampling_.priceBias / move + sampling_.relativeBias * std::abs(value);
    }

    /// An outcome rarer than about 5 in `paths` may never have been met. So far out, a value changes some four times
    /// faster than at the money, and gamma hears only from the few paths that a shift carries past a kink.
    [[nodiscard]] double unseenOf(Greek greek, const Estimate& estimate) const {
        const double spread = std::sqrt(std::expm1(std::pow(std::min(problem_.widestLogDeviation(), 10.0), 2)));
        const double size =
            scaleOf(problem_, estimate) * (problem_.stepping().jumpsPerPath > 0 ? std::max(1.0, spread) : spread);
        return (greek == Greek::gamma ? 20 : 4) * 5 * size / static_cast<double>(paths_);
    }

    Problem problem_;
    GreekSampling sampling_;
    std::int64_t paths_ = 0;  ///< of the last run
    std::optional<Estimate> coarse_;
    std::optional<Estimate> found_;
};

}  // namespace

GreekRoutePtr simulatedGreekRoute(Problem problem, GreekSampling sampling) {
    return std::make_unique<SimulatedGreekRoute>(std::move(problem), std::move(sampling));
}

}  // namespace optionscope

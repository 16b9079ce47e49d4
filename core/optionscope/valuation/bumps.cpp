#include "optionscope/valuation/bumps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

// A central difference with a relative shift h has a bias of order h², and a rounding error of order ε / h for a slope
// and ε / h² for a curvature, where ε is 2e-16. Constants that do not follow from that are empirical.

/// Smaller shifts of a log price would leave a second difference to rounding: here ε / h² is 2e-6.
constexpr double leastShift = 1e-5;

/// Beyond this log deviation the value bends on the scale of the price itself, not of its distribution.
constexpr double widestLogDeviation = 0.5;

/// A formula's shifts are this share of a standard deviation. That balances bias against rounding near the seventh
/// digit.
constexpr double smoothBumpSize = 1e-3;
/// A pathwise derivative takes this share of the usual shift, so that about as small a share of the paths that would
/// have crossed a kink still do.
constexpr double pathwiseShare = 1e-3;

/// These divide the spot's relative shift to give those of the other inputs. They need only a slope, which stands a
/// smaller shift than gamma does.
struct ShiftDivisors {
    double volatility;
    double rate;
    double time;
};
constexpr ShiftDivisors shiftDivisors{.volatility = 2, .rate = 10, .time = 10};

/// A one-sided gamma reaches three shifts out, so four fit within the room that there is.
constexpr double shiftsInRoom = 4;
/// Between two close barriers, the least shift is divided by this.
constexpr double crampedDivisor = 10;
/// Where paths jump, theta's shift is at least the contract's life over this, or else half the time to its first date.
constexpr double jumpShiftsInLife = 100;
/// Theta's shift is at least this many years, about 30 ms, so that it is not zero at expiry.
constexpr double leastTimeShift = 1e-9;

/// A certain price lies on a kink if delta changes over the least shift by this share of its size.
constexpr double kinkInDelta = 1e-3;
/// A price is taken to be good to this many units in its last place. A difference within that counts as zero.
constexpr double roundingUnits = 32;

/// With this in place of the rate's divisor, an exercise boundary moves about as far for rho as for vega.
constexpr double heldRateDivisor = 4;
/// With early exercise, a rate's shift is at most this many times the size, as a share of the rate.
constexpr double rateShiftPerSize = 1.5;
constexpr double leastRateShift = 1e-8;

/// A higher rate favours waiting to pay a strike, and a lower one waiting to receive anything. From a rate of 0, that
/// is the side without early exercise.
double rateSideOfWaiting(const Problem& problem) {
    if (isPortfolio(problem.contract) || problem.market.quoting.yieldFollowsRate) return -1;
    const Description description = describe(problem.contract);
    return description.right == Right::call ? 1 : -1;
}

double logShift(const Problem& problem, std::size_t asset, double size) {
    return std::max(size * std::min(problem.logDeviation(asset), widestLogDeviation), leastShift);
}

}  // namespace

Bumps::Bumps(const Problem& problem, WantedGreeks wanted, double size, Style style, double leastSpotSize,
             SpotLimits limits)
    : style_(style),
      isSmooth_((style != Style::differences && style != Style::pathwise) || problem.stepping().isSmooth),
      coarseness_(wanted.coarseness()),
      limits_(limits),
      scenarios_{problem} {
    scenarios_.front().contract = withHistoryFixed(problem.contract, problem.market.spot[0]);
    size *= wanted.coarseness();
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        if (wanted.contains(Greek::delta) || wanted.contains(Greek::gamma))
            bumpSpot(asset, std::max(size, leastSpotSize));
        if (wanted.contains(Greek::vega)) bumpVolatility(asset, size);
    }
    if (wanted.contains(Greek::theta)) bumpTime(size);
    if (wanted.contains(Greek::rho)) bumpRate(size);
}

void Bumps::addSlope(Greek greek, std::size_t asset, double shift, double side, const Shift& apply) {
    madeForInput_.clear();
    if ((style_ == Style::forward && greek != Greek::theta) ||
        (style_ == Style::pathwise && (isSmooth_ || greek == Greek::delta || greek == Greek::rho)))
        return addRecipe(greek, asset, pathwiseShare * (side < 0 ? -shift : shift), 1, {{1, 1}}, apply);
    // Both stencils are of second order. The unshifted value's weight is implied, since the weights sum to zero.
    if (side == 0) return addRecipe(greek, asset, shift, 1, {{1, 0.5}, {-1, -0.5}}, apply);
    addRecipe(greek, asset, side * shift, 1, {{1, 2}, {2, -0.5}}, apply);
}

void Bumps::addRecipe(Greek greek, std::size_t asset, double shift, int order, const Stencil& stencil,
                      const Shift& apply) {
    Recipe recipe{greek, asset, {}};
    for (const Point& point : stencil) {
        const double by = point.offset * shift;
        auto made = std::find_if(madeForInput_.begin(), madeForInput_.end(),
                                 [by](const auto& each) { return each.first == by; });
        if (made == madeForInput_.end()) {
            made = madeForInput_.insert(made, {by, scenarios_.size()});
            apply(scenarios_.emplace_back(Problem(scenarios_.front())), by);
        }
        recipe.terms.push_back({made->second, point.weight / std::pow(shift, order)});
    }
    recipes_.push_back(std::move(recipe));
}

void Bumps::bumpSpot(std::size_t asset, double size) {
    const Problem problem = scenarios_.front();
    const double spot = problem.market.spot[asset];
    const Shift apply = [&](Problem& shifted, double by) {
        shifted.market.spot.set(asset, problem.market.assetCount(), spot + by);
    };

    // A difference must not reach across a barrier or a running extreme.
    const Range smooth = smoothSpotsOf(problem.contract, spot);
    const SpotLimits limits = asset == 0 ? limits_ : SpotLimits{};
    const double below = spot - std::max(smooth.least, limits.smooth.least);
    const double above = std::min(smooth.most, limits.smooth.most) - spot;
    const double widest = std::max(limits.widestLogShift * coarseness_, leastShift);
    double shift = (spot - problem.escrow(asset, 0)) * std::min(logShift(problem, asset, size), widest);
    const double side = std::min(below, above) > shift ? 0 : above > below ? 1 : -1;
    if (side != 0)
        shift = std::min(shift, std::max(std::max(below, above) / shiftsInRoom, spot * leastShift / crampedDivisor));

    addSlope(Greek::delta, asset, shift, side, apply);
    if (side == 0) return addRecipe(Greek::gamma, asset, shift, 2, {{1, 1}, {-1, 1}}, apply);
    addRecipe(Greek::gamma, asset, side * shift, 2, {{1, -5}, {2, 4}, {3, -1}}, apply);
}

void Bumps::bumpVolatility(std::size_t asset, double size) {
    const double volatility = volatilityOf(scenarios_.front().model, scenarios_.front().market, asset);
    const double shift =
        std::max(size * std::min(volatility, widestLogDeviation) / shiftDivisors.volatility, leastShift);
    addSlope(Greek::vega, asset, shift, volatility > shift && style_ != Style::held ? 0 : 1,
             [=](Problem& shifted, double by) {
                 shiftVolatility(shifted.model, shifted.market, asset, by);
                 shifted.market.followVolatility(asset, by);
             });
}

void Bumps::bumpRate(double size) {
    const Problem& problem = scenarios_.front();
    const double horizon = horizonOf(problem.contract);
    const bool isHeld = style_ == Style::held;
    double shift =
        logShift(problem, 0, size) / std::max(horizon, 1.0) / (isHeld ? heldRateDivisor : shiftDivisors.rate);
    double side = isHeld ? rateSideOfWaiting(problem) : 0;
    // Early exercise sets in at a rate of 0, and its premium bends on the scale of the rate itself.
    if (const double rate = problem.market.rate.today(); exercisesEarly(problem.contract)) {
        if (rate != 0 && (isHeld || style_ == Style::smooth))
            shift = std::min(shift, std::max(rateShiftPerSize * size * std::abs(rate), leastRateShift));
        if (std::abs(rate) < 2 * shift) side = rate == 0 ? rateSideOfWaiting(problem) : std::copysign(1, rate);
    }
    addSlope(Greek::rho, 0, shift, side, [](Problem& shifted, double by) { shifted.market.shiftRate(by); });
}

void Bumps::bumpTime(double size) {
    // The difference is one-sided, into the past, because a date may be too near to step towards.
    const Dates dates = datesOf(scenarios_.front().contract);
    const auto next = std::upper_bound(dates.times.begin(), dates.times.end(), 0.0);
    const double first = next == dates.times.end() ? dates.expiry : *next;
    // Part of theta is the chance of a jump within the shift, which must be long enough for some paths to have one.
    const double least = isSmooth_ ? 0 : coarseness_ * std::min(first / 2, dates.expiry / jumpShiftsInLife);
    addSlope(Greek::theta, 0, std::max({size * first / shiftDivisors.time, least, leastTimeShift}), -1,
             [](Problem& shifted, double by) { shifted = shifted.withThetaShift(-by); });
}

void Bumps::dropUnbounded(Estimate& estimate) const {
    if (!estimate.greeks) return;
    const Problem& problem = scenarios_.front();
    for (std::size_t asset = 0; asset < estimate.greeks->gamma.size(); ++asset) {
        const double changeInDelta = estimate.greeks->gamma[asset] * problem.market.spot[asset] * leastShift;
        if (problem.logDeviation(asset) >= leastShift ||
            std::abs(changeInDelta) < kinkInDelta * (1 + std::abs(estimate.greeks->delta[asset])))
            continue;
        if (!payoffJumps(problem.contract)) return dropGreeksAtKink(estimate);
        estimate.greeks = Greeks{};
        estimate.warn(WarningCode::greeksLeftOut,
                      "The Greeks are left out: the price is certain to end where the payoff jumps.");
        return;
    }
}

void dropGreeksAtKink(Estimate& estimate) {
    if (!estimate.greeks) return;
    estimate.greeks->gamma.clear();
    estimate.greeks->theta.reset();
    estimate.warn(
        WarningCode::greeksLeftOut,
        "Gamma and theta are left out: the price is certain to end where the payoff bends, so they have no finite "
        "value.");
}

JobPtr<Estimate> priceWithBumps(Bumps bumps, std::function<JobPtr<Estimate>(const Problem&)> start) {
    const auto shared = std::make_shared<const Bumps>(std::move(bumps));
    const auto combine = [shared](std::span<const Estimate> priced) -> std::optional<Estimate> {
        if (priced.empty()) return std::nullopt;
        Estimate estimate = priced.front();
        if (priced.size() < shared->scenarios().size()) {
            estimate.greeks.reset();
            return estimate;
        }
        Greeks greeks = estimate.greeks.value_or(Greeks{});
        for (const Bumps::Recipe& recipe : shared->recipes()) {
            if (estimate.isExercisedToday && (recipe.greek == Greek::vega || recipe.greek == Greek::rho)) {
                greeks.set(recipe.greek, recipe.asset, 0);
                continue;
            }
            if (estimate.isExercisedToday && greeks.of(recipe.greek, recipe.asset)) continue;
            double sum = 0;
            double rounding = 0;
            for (const auto& [scenario, weight] : recipe.terms) {
                sum += weight * (priced[scenario].price - estimate.price);
                rounding += roundingUnits * std::numeric_limits<double>::epsilon() * std::abs(weight * estimate.price);
            }
            // Beside an exercise boundary the slope starts from 0, and a grid's roughness could turn its sign.
            const Bumps::Term& nearest = recipe.terms.front();
            if (shared->style() == Bumps::Style::held &&
                sum * nearest.weight * (priced[nearest.scenario].price - estimate.price) < 0)
                sum = 0;
            greeks.set(recipe.greek, recipe.asset, std::abs(sum) > rounding ? sum : 0);
        }
        estimate.greeks = std::move(greeks);
        shared->dropUnbounded(estimate);
        return estimate;
    };
    return std::make_unique<SeriesJob<Estimate>>(
        shared->scenarios().size(),
        [shared, start = std::move(start)](std::size_t index) { return start(shared->scenarios()[index]); }, combine);
}

JobPtr<Estimate> startSmooth(const Problem& problem, WantedGreeks greeks,
                             const std::function<Estimate(const Problem&)>& value) {
    if (!greeks) return finishedJob(value(problem));
    return priceWithBumps(Bumps(problem, greeks, smoothBumpSize),
                          [value](const Problem& shifted) { return finishedJob(value(shifted)); });
}

}  // namespace optionscope

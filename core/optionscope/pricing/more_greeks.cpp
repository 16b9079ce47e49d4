#include "optionscope/pricing/more_greeks.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "optionscope/pricing/slopes.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// The work grows as the square of the number of assets.
constexpr std::size_t mostAssetsForMoreGreeks = 10;

/// A Greek is noise if its error is above this share of it. For a simulation that is three standard errors.
constexpr double mostRelativeError = 0.05;
constexpr double mostRelativeStandardError = 1.0 / 3;
/// But one that is near zero is kept, if its error is within this share of its usual size.
constexpr double negligibleShare = 2e-3;

// For auto's error estimates. The swings are empirical.
constexpr double standardErrorsOfSlope = 4;
/// A slope's own error is a third of the change between two steps. Noise in the parent does not cancel as a bias does.
constexpr double marginOnSlope = 3;
/// The parent's error changes by up to this many times its size along a move's scale.
constexpr double swingsOfParentError = 4;
/// But a lattice's Greeks ripple as a move carries its nodes across an exercise boundary. Theta swings within one step.
constexpr double swingsOfRipplingDelta = 16;
constexpr double swingsOfRipplingTheta = 100;

/// One move, and the Greeks that are slopes along it.
struct GreekMove {
    std::size_t asset = 0;
    RequestMove move;
    std::vector<Greek> greeks;
};

/// The Greek whose slope this one is. There is none for the yield's rho, which is a slope of the price.
std::optional<Greek> parentOf(Greek greek) {
    if (greek == Greek::vanna) return Greek::delta;
    if (greek == Greek::volga) return Greek::vega;
    // Delta's slope to time is theta's slope to the spot.
    return greek == Greek::charm ? std::optional(Greek::theta) : std::nullopt;
}

Measure parentMeasure(Greek greek, std::size_t asset) {
    return [parent = parentOf(greek), asset](const Result& result) -> std::optional<double> {
        if (!parent) return result.price;
        return result.greeks ? result.greeks->of(*parent, asset) : std::nullopt;
    };
}

std::vector<GreekMove> greekMovesOf(Request base) {
    const Problem problem = base.problem();
    const std::size_t count = base.market.assetCount();
    // As for the usual Greeks, the past and a local volatility stay put while the market moves.
    base.contract = withHistoryFixed(base.contract, base.market.spot[0]);
    if (followsSurface(base.model)) base.model = problem.model;

    std::vector<GreekMove> moves;
    for (std::size_t asset = 0; asset < count; ++asset) {
        const double volatility = volatilityOf(problem.model, problem.market, asset);
        const auto moveVolatility = [=, market = problem.market](double by) {
            Request moved = base;
            // Some models hold a variance, and would take a volatility below zero for its size.
            if (volatility + by < 0) throw Error(ErrorCode::invalid, "model", "The volatility must be at least 0.");
            shiftVolatility(moved.model, market, asset, by);
            moved.contract = withOwnVolatilitiesShifted(moved.contract, by);
            return moved;
        };
        const auto moveSpot = [=](double by) {
            Request moved = base;
            moved.market.spot.set(asset, count, base.market.spot[asset] + by);
            return moved;
        };
        const auto moveYield = [=](double by) {
            Request moved = base;
            moved.greeks = false;
            moved.market.dividendYield.set(asset, count, base.market.dividendYield[asset].moved(by));
            return moved;
        };
        moves.push_back({asset, {moveVolatility, std::clamp(volatility, 0.01, 0.5)}, {Greek::vanna, Greek::volga}});
        moves.push_back({asset, {moveSpot, base.market.spot[asset] * relativeScaleOf(problem, asset)}, {Greek::charm}});
        if (base.market.underlying == AssetClass::future) continue;
        moves.push_back({asset, {moveYield, rateScaleOf(problem, asset)}, {Greek::yieldRho}});
    }
    return moves;
}

/// A tree's Greeks are off by about 1 / steps of their size, in a way that two steps within one ripple do not show.
/// Vega ripples most, since a shift of the volatility moves the nodes. The factors are empirical.
double rippleOf(Greek greek, double usualSize, int steps) {
    if (steps == 0 || !parentOf(greek)) return 0;
    return (greek == Greek::volga ? 3 : 0.4) * usualSize / steps;
}

/// Empty if it would be noise.
std::optional<Slope> unlessNoise(std::optional<Slope> slope, double usualSize, bool isRandom) {
    if (!slope) return slope;
    const double share = isRandom ? mostRelativeStandardError : mostRelativeError;
    if (slope->error <= share * std::abs(slope->value)) return slope;
    if (slope->error > negligibleShare * usualSize) return std::nullopt;
    if (!isRandom && std::abs(slope->value) <= 3 * slope->error) slope->value = 0;
    return slope;
}

/// The method whose slopes are taken.
struct SlopeSource {
    HeldMethod method;
    /// Its own result with no move, where that may differ from auto's.
    std::optional<Result> unmoved{};
    bool ripples = false;
};

double swingsOf(Greek greek, const SlopeSource& source) {
    // A simulated parent's error is mostly noise, which the slope's own standard error holds already.
    if (source.method.isRandom()) return 1;
    if (source.ripples && greek == Greek::charm) return swingsOfRipplingTheta;
    return source.ripples && greek == Greek::vanna ? swingsOfRipplingDelta : swingsOfParentError;
}

/// The error in the held method's value of the parent: auto's own error, and its distance from auto.
double errorOfParent(Greek greek, std::size_t asset, const Result& result, const SlopeSource& source) {
    const std::optional<Greek> parent = parentOf(greek);
    const Measure measure = parentMeasure(greek, asset);
    const double value = measure(result).value_or(0);
    const double own = parent                    ? result.greekErrorEstimates.value().of(*parent, asset).value_or(0)
                       : result.isExercisedToday ? 0
                                                 : result.errorEstimate.value_or(0);
    return own + (source.unmoved ? std::abs(measure(*source.unmoved).value_or(value) - value) : 0);
}

std::string listOfGreeks(const std::vector<Greek>& greeks) {
    std::string list;
    for (std::size_t i = 0; i < greeks.size(); ++i)
        list += (i == 0 ? "" : i + 1 < greeks.size() ? ", " : " and ") + nameInSentence(greeks[i]);
    return list;
}

Result withMoreGreeks(Result result, const SlopeSource& source, const std::vector<GreekMove>& moves,
                      std::span<const Slopes> slopes) {
    const HeldMethod& method = source.method;
    std::vector<Greek> leftOut;
    for (const Greek greek : furtherGreeks) {
        std::vector<std::optional<Slope>> byAsset;
        std::vector<double> bounds;
        for (std::size_t i = 0; i < moves.size(); ++i) {
            const GreekMove& each = moves[i];
            const auto place = std::find(each.greeks.begin(), each.greeks.end(), greek);
            if (place == each.greeks.end()) continue;
            const double parent = std::abs(parentMeasure(greek, each.asset)(result).value_or(0));
            // A parent that is itself zero leaves rounding errors, which are tiny beside the price.
            const double usualSize = (parent + 1e-4 * std::abs(result.price)) / each.move.scale;
            std::optional<Slope> slope = slopes[i][place - each.greeks.begin()];
            if (slope && slope->value != 0) slope->error += rippleOf(greek, usualSize, method.treeSteps());
            byAsset.push_back(unlessNoise(slope, usualSize, method.isRandom()));
            if (!byAsset.back() || !result.greekErrorEstimates) continue;
            bounds.push_back((method.isRandom() ? standardErrorsOfSlope : marginOnSlope) * slope.value().error +
                             std::abs(slope.value().value - byAsset.back().value().value) +
                             swingsOf(greek, source) * errorOfParent(greek, each.asset, result, source) /
                                 each.move.scale);
        }
        if (std::any_of(byAsset.begin(), byAsset.end(), [](const auto& slope) { return !slope; })) {
            leftOut.push_back(greek);
            continue;
        }
        for (std::size_t asset = 0; asset < byAsset.size(); ++asset) {
            const Slope slope = byAsset[asset].value();
            result.greeks.value().set(greek, asset, slope.value);
            if (result.greekErrorEstimates) result.greekErrorEstimates->set(greek, asset, bounds[asset]);
            if (!method.isRandom()) continue;
            if (!result.greekStandardErrors) result.greekStandardErrors.emplace();
            result.greekStandardErrors->set(greek, asset, slope.error);
        }
    }
    if (leftOut.empty()) return result;
    const char* remedy = method.isRandom() ? " More paths may help." : method.isExact() ? "" : " More steps may help.";
    result.warn(WarningCode::greeksLeftOut, "This method gives no reliable value here for " + listOfGreeks(leftOut) +
                                                ", so " + (leftOut.size() > 1 ? "they are" : "it is") + " left out." +
                                                remedy);
    return result;
}

}  // namespace

JobPtr<Result> startMoreGreeks(const Request& request, const Result& result) {
    // A method with no Greeks has said why.
    if (!result.greeks || result.greeks->delta.empty()) return finishedJob(result);
    if (request.market.assetCount() > mostAssetsForMoreGreeks) {
        Result plain = result;
        plain.warn(WarningCode::greeksLeftOut, "Vanna, volga, charm and the yield's rho are left out for more than " +
                                                   toText(mostAssetsForMoreGreeks) + " assets.");
        return finishedJob(plain);
    }
    const auto hold = [request, result](Script& script) {
        SlopeSource source{HeldMethod(script, request, result, HeldMethod::Use::greeks)};
        if (result.greekErrorEstimates && !source.method.isExact() && !source.method.isRandom())
            source.unmoved = script.price([&] { return source.method.start(request); }).result;
        const std::vector<Leg> legs = legsOf(request.contract);
        source.ripples = !std::holds_alternative<IntegralEquation>(result.method) &&
                         std::any_of(legs.begin(), legs.end(),
                                     [](const Leg& leg) { return rightsOf(asContract(leg.contract)).always; });
        return source;
    };
    const auto differentiate = [result, moves = greekMovesOf(request)](const SlopeSource& source) -> JobPtr<Result> {
        const auto start = [method = source.method, moves](std::size_t index) {
            std::vector<Measure> measures;
            measures.reserve(moves[index].greeks.size());
            for (const Greek greek : moves[index].greeks) measures.push_back(parentMeasure(greek, moves[index].asset));
            return startSlopes(method, moves[index].move, std::move(measures));
        };
        return std::make_unique<SeriesJob<Slopes, Result>>(moves.size(), start, [=](std::span<const Slopes> slopes) {
            return slopes.size() < moves.size() ? result : withMoreGreeks(result, source, moves, slopes);
        });
    };
    return chainedJob(scriptedJob<SlopeSource>(hold), 0, differentiate);
}

}  // namespace optionscope

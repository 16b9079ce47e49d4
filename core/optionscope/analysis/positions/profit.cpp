#include "optionscope/analysis/positions/profit.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/analysis/positions/price_on_date.hpp"
#include "optionscope/analysis/positions/profit_shape.hpp"
#include "optionscope/analysis/window.hpp"
#include "optionscope/pricing/rounding.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

constexpr int profitIntervals = 160;

using Legs = std::shared_ptr<const std::vector<LaterLeg>>;

std::optional<double> toleranceOf(const Request& request) {
    const auto* settings = std::get_if<Auto>(&request.method);
    return settings != nullptr ? settings->tolerance : std::nullopt;
}

std::vector<double> spotsToDraw(const ProfitRequest& request, const Profit& profit) {
    const Range span{profit.span[0], profit.span[1]};
    std::vector<double> marked = profit.breakEvens;
    marked.push_back(request.market.spot[0]);
    for (const Level& level : profit.levels) {
        marked.push_back(level.price);
        if (payoffJumps(request.contract) || profit.dependsOnPath)
            marked.insert(marked.end(), {level.price * (1 - 1e-9), level.price * (1 + 1e-9)});
    }
    std::vector<double> spots =
        gridOver(span, windowOf(request.from, request.to, nonNegative, span), profitIntervals, std::move(marked));
    std::erase(spots, 0);
    return spots;
}

/// Adds all that follows from the curve.
void addShape(Profit& profit, const ProfitShape& shape, const ProfitCurve& curve, const ProfitRequest& request) {
    profit.breakEvens = shape.breakEvens;
    profit.best = shape.best;
    profit.worst = shape.worst;
    profit.spots = request.spots ? *request.spots : spotsToDraw(request, profit);
    if (request.spots) return;
    for (const double spot : profit.spots) {
        const Estimate point = curve.at(spot);
        profit.profits.push_back(std::abs(point.price) > 1e-12 * std::abs(profit.cost) ? point.price : 0);
        profit.errorEstimate = std::max(profit.errorEstimate, point.errorEstimate.value());
    }
}

void addWarningsOf(Profit& profit, const Estimate& estimate) {
    for (const Warning& warning : warningsOf(estimate)) addWarning(profit, warning.code, warning.sentence);
}

/// Spots that are asked for are priced in full, and not read from the curve.
JobPtr<Profit> withGivenSpots(const Profit& profit, const Legs& legs, const ProfitRequest& request) {
    const auto start = [=, spots = profit.spots, tolerance = toleranceOf(request)](std::size_t index) {
        return startValueOf(legs, spots[index], tolerance);
    };
    const std::size_t count = request.spots ? profit.spots.size() : 0;
    const auto combine = [=](std::span<const Estimate> values) -> std::optional<Profit> {
        if (values.size() < count) return std::nullopt;
        Profit whole = profit;
        for (const Estimate& value : values) {
            whole.profits.push_back(value.price - profit.cost);
            whole.errorEstimate = std::max(whole.errorEstimate, value.errorEstimate.value_or(0));
            if (whole.warnings.size() == profit.warnings.size()) addWarningsOf(whole, value);
        }
        return whole;
    };
    return std::make_unique<SeriesJob<Estimate, Profit>>(count, start, combine);
}

JobPtr<Profit> withGreeks(const Profit& profit, const Legs& legs, const ProfitRequest& request) {
    if (!request.greeks && !request.moreGreeks) return finishedJob(profit);
    return convertedJob(startValueOf(legs, request.market.spot[0], toleranceOf(request), true),
                        [profit, problem = request.problem()](Estimate value) {
                            Result result{std::move(value)};
                            clearRoundingNoise(result, problem);
                            Profit whole = profit;
                            whole.greeks = result.greeks;
                            whole.greekErrorEstimates = result.greekErrorEstimates;
                            addWarningsOf(whole, result);
                            return whole;
                        });
}

/// Where the path matters, only whole simulated paths give the chance of a profit.
JobPtr<Profit> withChanceAlongPaths(const Profit& profit, const ProfitRequest& request) {
    if (profit.probability || profit.at < horizonOf(request.contract)) return finishedJob(profit);
    DistributionRequest asked{request, Quantity::profit, 0, request.drift, profit.at};
    return convertedJob(startDistribution(asked), [profit](const Distribution& distribution) {
        Profit whole = profit;
        whole.probability = distribution.payingProbability;
        if (distribution.standardErrors) whole.probabilityError = distribution.standardErrors->payingProbability;
        return whole;
    });
}

JobPtr<Profit> startFromCurve(Profit profit, const ProfitCurve& curve, const Legs& legs, const ProfitRequest& request) {
    std::vector<double> levels = pricesOf(profit.levels);
    levels.push_back(request.market.spot[0]);
    const ProfitShape shape = shapeOf(curve, {profit.span[0] / 1.2, profit.span[1] * 1.2}, levels);
    addShape(profit, shape, curve, request);
    JobPtr<Profit> job =
        convertedJob(PriceOnDate::start(request, profit.at, request.drift), [=](const PriceOnDate& price) {
            Profit whole = profit;
            whole.density = price.densityAt(whole.spots);
            if (whole.dependsOnPath && whole.at > 0) return whole;
            const Estimate chance = price.chanceWithin(shape.gains);
            whole.probability = whole.at > 0 ? chance.price : curve.isGainAt(request.market.spot[0]) ? 1 : 0;
            whole.probabilityError = chance.standardError;
            return whole;
        });
    job = chainedJob(std::move(job), 0.5, [=](const Profit& sofar) { return withChanceAlongPaths(sofar, request); });
    job = chainedJob(std::move(job), 0.3, [=](const Profit& sofar) { return withGivenSpots(sofar, legs, request); });
    return chainedJob(std::move(job), 0.6, [=](const Profit& sofar) { return withGreeks(sofar, legs, request); });
}

}  // namespace

void ProfitRequest::check(const Checker& checker) const {
    Request::check(checker);
    checkLaterValues(*this, volatilityShift, checker);
    if (at) checkLaterDate(*at, *this, checker.at("at"));
    checkDrift(drift, at.value_or(usualHorizonOf(contract)), checker);
}

Range usualSpotsOf(const Request& request) {
    const Problem problem = request.problem();
    const double spot = problem.market.spot[0];
    const double logDeviation = logDeviationOf(problem.model, problem.market, 0, usualHorizonOf(request.contract));
    // In coarse stages, so that the axis holds still while the volatility is dragged.
    const double stage = std::pow(1.5, std::round(std::log(std::clamp(logDeviation, 0.006, 1.0)) / std::log(1.5)));
    Range span{spot * std::max(1 - 2.2 * stage, 0.05), spot * (1 + 2.4 * stage)};
    for (const Level& level : levelsOf(request.contract)) {
        if (level.price == 0) continue;
        span = {std::min(span.least, level.price * (1 - 0.7 * stage)),
                std::max(span.most, level.price * (1 + 0.7 * stage))};
    }
    return span;
}

JobPtr<Profit> startProfit(const ProfitRequest& request) {
    Profit profit{.expiry = usualHorizonOf(request.contract)};
    setWarnings(profit, validate(request));
    profit.at = std::min(request.at.value_or(profit.expiry), firstExpiryOf(request.contract).value_or(unbounded));
    profit.outlasts = horizonOf(request.contract) > profit.expiry;
    profit.levels = levelsOf(request.contract);
    const Range span = usualSpotsOf(request);
    profit.span = {span.least, span.most};
    const auto legs =
        std::make_shared<const std::vector<LaterLeg>>(laterLegsOf(request, profit.at, request.volatilityShift));
    profit.dependsOnPath = dependsOnPath(*legs);
    profit.assumptions = assumptionsOf(*legs, profit.at);

    return chainedJob(startCost(request, request.method), 0.1, [=](const Estimate& cost) mutable {
        profit.cost = cost.price;
        addWarningsOf(profit, cost);
        return chainedJob(ProfitCurve::start(*legs, cost.price), 0.7,
                          [=](const ProfitCurve& curve) { return startFromCurve(profit, curve, legs, request); });
    });
}

}  // namespace optionscope

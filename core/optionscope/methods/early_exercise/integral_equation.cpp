#include "optionscope/methods/early_exercise/integral_equation.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/early_exercise/put_boundary.hpp"
#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// A call is a put with the spot and the strike swapped, and the rate and the yield too (McDonald and Schroder 1998).
/// The value is `scale` times that of a put with a strike of 1.
struct UnitPut {
    FlatMarket market;
    double scale = 0;
    bool isCall = false;

    static UnitPut of(const Problem& leg) { return of(asVanilla(leg.contract).value(), flatMarketOf(leg)); }
    static UnitPut of(const Vanilla& option, const FlatMarket& flat) {
        if (option.right == Right::put)
            return {{flat.spot / option.strike, flat.rate, flat.yield, flat.volatility, flat.time}, option.strike};
        return {{option.strike / flat.spot, flat.yield, flat.rate, flat.volatility, flat.time}, flat.spot, true};
    }

    /// Whether exercise never earns more than rounding.
    [[nodiscard]] bool isEuropean() const {
        return std::max(market.rate, market.rate - market.yield) * market.time < 1e-15;
    }

    [[nodiscard]] double value(const PutBoundary& boundary, double tolerance) const {
        if (market.spot <= boundary.at(market.time)) return scale * (1 - market.spot);
        return scale * std::max(1 - market.spot, europeanPrice(market, Right::put, 1) +
                                                     boundary.premium(market.spot, market.time, 0, tolerance / scale));
    }
};

struct Solution {
    PutBoundary boundary;
    int level = 0;
    Estimate estimate{};
};

/// The error is judged by the last two changes in the price, since one may be small by chance.
Solution solveBoundary(const UnitPut& put, double tolerance, int levels = PutBoundary::levelCount) {
    const FlatMarket& market = put.market;
    PutBoundary boundary(market);
    Solution best{boundary};
    std::optional<double> lastPrice;
    double lastChange = unbounded;
    for (int level = 0; level < levels; ++level) {
        const double lastCritical = boundary.at(market.time);
        if (!boundary.solve(level)) {
            boundary = lastPrice ? best.boundary : PutBoundary(market);
            continue;
        }
        const double price = put.value(boundary, tolerance / 4);
        const double critical = boundary.at(market.time);
        // Just inside the boundary, a miss of it costs half its square times gamma.
        const double miss = std::max(0.0, market.spot / critical - 1 + 2 * std::abs(lastCritical / critical - 1));
        const double atEdge =
            market.spot > critical
                ? 0
                : put.scale * miss * miss * (market.rate - market.yield * critical) / std::pow(market.volatility, 2);
        const double change = lastPrice ? std::abs(price - *lastPrice) + atEdge : unbounded;
        const double error = std::max(change, (lastChange == unbounded ? 20 * change : lastChange / 20)) +
                             tolerance / 8 + 1e-14 * put.scale;
        best = {boundary, level, {.price = price, .errorEstimate = error}};
        if (error <= tolerance && level > 1) break;
        lastPrice = price;
        lastChange = change;
    }
    if (!(best.estimate.errorEstimate.value_or(unbounded) < unbounded))
        throw unsupported(
            "The exercise boundary's equation could not be solved for these inputs. Finite differences work.");
    return best;
}

Greeks greeksOfSolution(const Problem& leg, const UnitPut& put, const Solution& solution, double coarseness) {
    const FlatMarket& market = put.market;
    if (market.spot <= solution.boundary.at(market.time)) return {{put.isCall ? 1.0 : -1.0}, {0}, {0}, 0, 0};
    const Greeks european = europeanGreeks(market, Right::put, 1);
    const double slope = european.delta[0] + solution.boundary.premium(market.spot, market.time, 1, 1e-9);
    const double bend =
        european.gamma[0] + solution.boundary.premium(market.spot, market.time, 2, 1e-8 / market.logDeviation());
    const double price = solution.estimate.price;
    const double delta = put.isCall ? price / put.scale - market.spot * slope : slope;
    const double gamma = bend / put.scale * (put.isCall ? market.spot * market.spot : 1);

    const auto derivative = [&](double FlatMarket::*input, double usualShift) {
        const double shift = coarseness * usualShift;
        const auto valueAt = [&](double by) {
            UnitPut moved = put;
            moved.market.*input += by;
            PutBoundary boundary = solution.boundary.movedTo(moved.market);
            if (boundary.solve(solution.level) && boundary.solve(solution.level))
                return moved.value(boundary, 1e-11 * put.scale);
            return solveBoundary(moved, 1e-10 * put.scale).estimate.price;
        };
        // Upwards only in the put's rate and downwards in its yield, since the other way may lie two boundaries.
        return (4 * valueAt(shift) - valueAt(2 * shift) - 3 * valueAt(0)) / (2 * shift);
    };
    // Near a rate of zero the premium bends on the scale of the rate itself.
    const double rateShift = std::min(1e-4 * std::min(market.logDeviation(), 0.2) / market.time,
                                      1e-7 + 0.01 * std::max(market.rate, -market.yield));
    const auto slopeTo = [&](bool isPutsYield) {
        return isPutsYield ? derivative(&FlatMarket::yield, -rateShift) : derivative(&FlatMarket::rate, rateShift);
    };
    const Greeks greeks{{delta},
                        {gamma},
                        {derivative(&FlatMarket::volatility, 5e-4 * market.volatility)},
                        thetaFromEquation(leg, price, delta, gamma),
                        slopeTo(put.isCall)};
    return asQuoted(greeks, leg, [&] { return slopeTo(!put.isCall); });
}

/// With no strike, or no room for the price to stray, the best time to exercise is known today.
bool isForeseen(const Problem& leg) { return isCertain(leg) || asVanilla(leg.contract).value().strike == 0; }

Estimate foreseenEstimate(const Problem& leg) {
    const Vanilla option = asVanilla(leg.contract).value();
    const FlatMarket flat = flatMarketOf(leg);
    const auto valueAt = [&](double time) {
        return signOf(option.right) *
               (flat.spot * std::exp(-flat.yield * time) - option.strike * std::exp(-flat.rate * time));
    };
    const double turning = std::log(flat.rate * option.strike / (flat.yield * flat.spot)) / flat.carry();
    const double price =
        std::max({0.0, valueAt(0), valueAt(flat.time), turning > 0 && turning < flat.time ? valueAt(turning) : 0});
    return {
        .price = price,
        .errorEstimate = (1e-14 + (option.strike > 0 ? flat.logDeviation() : 0)) * (flat.spot + option.strike + price)};
}

bool needsNoBoundary(const Problem& leg) { return !exercisesEarly(leg.contract) || UnitPut::of(leg).isEuropean(); }

}  // namespace

Refusal IntegralEquation::whyNot(const Problem& problem) {
    if (!exercisesEarly(problem.contract)) return unsupported("The integral equation is for American vanillas.");
    return refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        if (!asVanilla(leg.contract) || !rightsOf(leg.contract).dates.empty())
            return unsupported("The integral equation is for American vanillas.");
        if (Refusal refusal = refuseUnlessFlat(leg, "The integral equation")) return refusal;
        if (needsNoBoundary(leg) || isForeseen(leg)) return std::nullopt;
        if (UnitPut::of(leg).market.rate < 0)
            return unsupported(
                "With the rate and the yield both below zero, this option has two exercise boundaries, and the "
                "integral equation solves for one.");
        return refuseWideDistribution(leg);
    });
}

JobPtr<Estimate> IntegralEquation::start(const Problem& problem, WantedGreeks greeks) const {
    double quantity = 0;
    for (const Leg& leg : legsOf(problem.contract)) quantity += std::abs(leg.quantity);
    return startByLegs(
        problem, [greeks, allowed = *settled(problem).tolerance / std::max(quantity, 1.0)](const Problem& leg) {
            if (exercisesEarly(leg.contract) && isForeseen(leg) && (leg.timeLeft() == 0 || !needsNoBoundary(leg)))
                return startSmooth(leg, greeks, foreseenEstimate);
            if (needsNoBoundary(leg))
                return Formula::start({leg.market, leg.model, heldToExpiry(leg.contract)}, greeks);
            const UnitPut put = UnitPut::of(leg);
            Solution solution = solveBoundary(put, allowed);
            // The Greeks' errors show beside those of a boundary with fewer nodes.
            if (greeks.coarseness() > 1 && solution.level > 1) solution = solveBoundary(put, allowed, solution.level);
            if (greeks) solution.estimate.greeks = greeksOfSolution(leg, put, solution, greeks.coarseness());
            return withLowerBound(finishedJob(solution.estimate), leg);
        });
}

AmericanValues americanValuesOf(const Problem& leg, double relativeTolerance) {
    if (IntegralEquation::whyNot(leg) || needsNoBoundary(leg) || isForeseen(leg)) return {};
    UnitPut atTheMoney = UnitPut::of(leg);
    atTheMoney.market.spot = 1;
    // The error is judged at one price, so there is a margin for the rest.
    const Solution solution = solveBoundary(atTheMoney, relativeTolerance / 10 * atTheMoney.scale);
    if (solution.estimate.errorEstimate > relativeTolerance * atTheMoney.scale) return {};
    return [=, option = asVanilla(leg.contract).value(), flat = flatMarketOf(leg)](double spot, double timeLeft) {
        const UnitPut put = UnitPut::of(option, {spot, flat.rate, flat.yield, flat.volatility, timeLeft});
        return put.value(solution.boundary, relativeTolerance / 2 * put.scale);
    };
}

std::function<double(double)> criticalPriceOf(const Problem& leg) {
    if (needsNoBoundary(leg) || isForeseen(leg)) return {};
    UnitPut put = UnitPut::of(leg);
    put.market.spot = 1;
    return [put, strike = asVanilla(leg.contract).value().strike,
            boundary = solveBoundary(put, 1e-8 * put.scale).boundary](double time) {
        const double critical = boundary.at(std::max(put.market.time - time, 0.0));
        return put.isCall ? strike / critical : strike * critical;
    };
}

}  // namespace optionscope

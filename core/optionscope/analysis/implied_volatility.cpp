#include "optionscope/analysis/implied_volatility.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/schema/unit_hints.hpp"
#include "optionscope/valuation/quoting.hpp"

namespace optionscope {

namespace {

constexpr double widestImpliedLogDeviation = 11;

/// To about 1e-9 of the spot where there is an exact method, and 1e-7 on a grid.
double valueAtVolatility(const ImpliedVolatilityRequest& request, double volatility) {
    const Problem problem = Problem::of(request.market, BlackScholes{volatility}, request.contract);
    for (const Method& method : {Method(Formula{}), Method(IntegralEquation{1e-9 * problem.market.spot[0]})}) {
        if (!whyNot(method, problem)) return startMethod(method, problem, false)->finish().price;
    }
    return startMethod(FiniteDifference{.spaceSteps = 800, .extrapolate = true}, problem, false)->finish().price;
}

Error belowFloor(double price, double floor) {
    return {ErrorCode::invalid, "price",
            "Price " + toText(price) + " is below the lower bound of " + toText(floor) +
                ", the option's value at zero volatility."};
}

/// For early exercise, dividends that drop, or a quanto.
double searchVolatility(const ImpliedVolatilityRequest& request, const Problem& problem) {
    const double price = request.price;
    const double floor = valueAtVolatility(request, 0);
    const double rounding = 1e-12 * floor;
    if (price < floor - rounding) throw belowFloor(price, floor);
    if (price <= floor + rounding) {
        if (floor == 0 || !rightsOf(problem.contract).today() ||
            floor > payoffOf(problem.contract, problem.market.spot[0]) + rounding)
            return 0;
        throw Error(
            ErrorCode::invalid, "price",
            "Price " + toText(price) +
                " is on the lower bound, what exercise pays today. Every volatility up to some level gives it.");
    }
    const auto excess = [&](double volatility) { return valueAtVolatility(request, volatility) - price; };
    std::array ends{0.0, 0.0};
    std::array excesses{floor - price, floor - price};
    for (const double logDeviation : {0.1, 0.3, 1.0, 3.0, widestImpliedLogDeviation}) {
        ends = {ends[1], logDeviation / std::sqrt(problem.timeLeft())};
        excesses = {excesses[1], excess(ends[1])};
        if (excesses[1] >= 0) return rootBetween(excess, ends, excesses, 1e-11 * ends[1]);
    }
    throw Error(ErrorCode::invalid, "price",
                "Price " + toText(price) + " is above the upper bound of " + toText(price + excesses[1], 8) +
                    ", the option's value at a volatility of " + toText(ends[1], 3) + '.');
}

double invertPrice(const ImpliedVolatilityRequest& request) {
    const std::optional<Vanilla> option = asVanilla(request.contract);
    if (!option) {
        throw Error(ErrorCode::unsupported, "contract.type", R"(Implied volatility needs a "vanilla" contract.)");
    }
    if (option->expiry == 0 || option->strike == 0) {
        throw Error(ErrorCode::invalid, option->expiry == 0 ? "contract.expiry" : "contract.strike",
                    "Expiry and strike must be above 0, or every volatility gives the same price.");
    }

    const Problem problem = Problem::of(request.market, BlackScholes{0}, request.contract);
    if (problem.dropsDividends() || exercisesEarly(request.contract) || driftFollowsVolatility(request.market))
        return searchVolatility(request, problem);
    const double discount = problem.discount(option->expiry);
    const double forward = std::max(problem.forward(0, option->expiry), 0.0);
    const double floor = discount * blackValue(option->right, forward, option->strike, 0);
    const double ceiling = discount * (option->right == Right::call ? forward : option->strike);
    // An intrinsic value that the caller computed in another order may differ from ours by rounding.
    const double rounding = floor > 0 ? 4 * std::numeric_limits<double>::epsilon() * ceiling : 0;
    if (request.price < floor - rounding) throw belowFloor(request.price, floor);
    if (request.price >= ceiling) {
        throw Error(ErrorCode::invalid, "price",
                    "Price " + toText(request.price) + " is not below the upper bound of " + toText(ceiling) +
                        ", the present value of the " + (option->right == Right::call ? "asset." : "strike."));
    }
    if (request.price <= floor) return 0;
    return impliedLogDeviation(forward, option->strike, (request.price - floor) / discount) / std::sqrt(option->expiry);
}

}  // namespace

double impliedVolatility(const ImpliedVolatilityRequest& request) {
    const Warnings warnings = validate(request);
    try {
        return invertPrice(request);
    } catch (const Error& refusal) {
        if (refusal.field() == "price" && driftFollowsVolatility(request.market)) {
            throw Error(ErrorCode::unsupported, "market.quanto",
                        "A quanto's price need not rise with its volatility, and a search that takes it to has found "
                        "none. Solving for the volatility finds every solution.");
        }
        throw withUnitHints(refusal, warnings);
    }
}

}  // namespace optionscope

#include "optionscope/analysis/implied_volatility.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

double searchVolatility(Problem problem, double price) {
    const auto excess = [&](double volatility) {
        problem.model = BlackScholes{volatility};
        return Formula::start(problem, false)->finish().price - price;
    };
    const double root = std::sqrt(problem.timeLeft());
    const std::vector<double> found = signChanges(excess, {0, 0.25 / root, 1 / root, 4 / root, 11 / root});
    if (found.empty())
        throw Error(ErrorCode::invalid, "price",
                    "Price " + toText(price) + " is above the option's value at any volatility up to " +
                        toText(11 / root, 3) + '.');
    return found.front();
}

}  // namespace

double impliedVolatility(const ImpliedVolatilityRequest& request) {
    validate(request);
    const auto* option = std::get_if<Vanilla>(&request.contract);
    if (option == nullptr) {
        throw Error(ErrorCode::unsupported, "contract.type", R"(Implied volatility needs a "vanilla" contract.)");
    }
    if (exercisesEarly(request.contract)) {
        throw Error(ErrorCode::unsupported, "contract.exercise", R"(Implied volatility needs "european" exercise.)");
    }
    if (option->expiry == 0 || option->strike == 0) {
        throw Error(ErrorCode::invalid, option->expiry == 0 ? "contract.expiry" : "contract.strike",
                    "Expiry and strike must be above 0, or every volatility gives the same price.");
    }

    const Problem problem{request.market, BlackScholes{0}, request.contract};
    if (request.market.dividendsBy(option->expiry).size() > 1) {
        throw Error(ErrorCode::unsupported, "market.dividends",
                    "Implied volatility takes at most one cash dividend before expiry.");
    }
    const double discount = problem.discount(option->expiry);
    const double forward = std::max(problem.forward(0, option->expiry), 0.0);
    const double floor = discount * blackValue(option->right, forward, option->strike, 0);
    const double ceiling = discount * (option->right == Right::call ? forward : option->strike);
    // An intrinsic value that the caller computed in another order may differ from ours by rounding.
    const double rounding = floor > 0 ? 4 * std::numeric_limits<double>::epsilon() * ceiling : 0;
    if (request.price < floor - rounding) {
        throw Error(ErrorCode::invalid, "price",
                    "Price " + toText(request.price) + " is below the lower bound of " + toText(floor) +
                        ", the option's value at zero volatility.");
    }
    if (request.price >= ceiling) {
        throw Error(ErrorCode::invalid, "price",
                    "Price " + toText(request.price) + " is not below the upper bound of " + toText(ceiling) +
                        ", the present value of the " + (option->right == Right::call ? "asset." : "strike."));
    }
    if (request.price <= floor) return 0;
    if (problem.paysDividends()) return searchVolatility(problem, request.price);
    return impliedSpread(forward, option->strike, (request.price - floor) / discount) / std::sqrt(option->expiry);
}

}  // namespace optionscope

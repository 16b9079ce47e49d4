#include "optionscope/analysis/implied_volatility.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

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

    const double discount = request.market.discount(option->expiry);
    const double forward = request.market.forward(0, option->expiry);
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
    return impliedSpread(forward, option->strike, (request.price - floor) / discount) / std::sqrt(option->expiry);
}

}  // namespace optionscope

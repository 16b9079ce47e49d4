#include "optionscope/analysis/chain.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/analysis/implied_volatility.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/unit_hints.hpp"
#include "optionscope/valuation/quoting.hpp"

namespace optionscope {

Chain priceChain(const ChainRequest& request) {
    Chain chain;
    setWarnings(chain, validate(request));
    const Problem problem = request.request().problem();
    if (Refusal refusal = refuseWideDistribution(problem)) throw withUnitHints(*refusal, warningsOf(chain));
    const PriceLawPtr law = knownLawOf(problem, 0, request.expiry);
    if (!law) {
        throw Error(ErrorCode::unsupported, problem.dropsDividends() ? "market.dividends" : "model.type",
                    "A chain needs a formula or a characteristic function, and there is none here. A sweep over the "
                    "strike works.");
    }
    const double discount = problem.discount(request.expiry);
    for (const double strike : request.strikes) {
        chain.prices.push_back(discount * law->option(request.right, strike));
        chain.errorEstimate = std::max(chain.errorEstimate, discount * law->optionError(strike));
    }
    return chain;
}

void ChainVolatilitiesRequest::check(const Checker& checker) const {
    checkTogether(market, Vanilla{.expiry = expiry}, checker);
    if (prices.size() != strikes.size())
        checker.at("prices").refuse("Prices needs one for each strike: " + std::to_string(strikes.size()) + ", not " +
                                    std::to_string(prices.size()) + '.');
}

std::vector<double> chainVolatilities(const ChainVolatilitiesRequest& request) {
    validate(request);
    const Problem problem = Problem::of(request.market, BlackScholes{}, Vanilla{.expiry = request.expiry});
    const double forward = problem.forward(0, request.expiry);
    const double discount = problem.discount(request.expiry);
    const double root = std::sqrt(request.expiry);
    const bool isPlain = !problem.dropsDividends() && !driftFollowsVolatility(request.market);
    std::vector<double> volatilities(request.strikes.size());
    for (std::size_t i = 0; i < volatilities.size(); ++i) {
        const double strike = request.strikes[i];
        const double timeValue =
            request.prices[i] / discount - std::max(signOf(request.right) * (forward - strike), 0.0);
        try {
            volatilities[i] = isPlain && timeValue > 0 && timeValue < std::min(forward, strike)
                                  ? impliedLogDeviation(forward, strike, timeValue) / root
                                  : impliedVolatility({request.market, Vanilla{request.right, strike, request.expiry},
                                                       request.prices[i]});
        } catch (const Error& refusal) {
            throw Error(refusal.code(), "prices." + std::to_string(i), refusal.what());
        }
    }
    return volatilities;
}

}  // namespace optionscope

#include "optionscope/analysis/chain.hpp"

#include <algorithm>

namespace optionscope {

Chain priceChain(const ChainRequest& request) {
    Chain chain{.warnings = validate(request)};
    const Problem problem = request.request().problem();
    if (Refusal refusal = refuseWideSpread(problem)) throw Error(*refusal);
    const PriceLawPtr law = exactLawOf(problem, 0, request.expiry);
    if (!law) {
        throw Error(ErrorCode::unsupported, problem.paysDividends() ? "market.dividends" : "model.type",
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

}  // namespace optionscope

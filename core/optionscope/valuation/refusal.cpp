#include "optionscope/valuation/refusal.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {

Refusal refuseWideSpread(const Problem& problem) {
    constexpr double widest = 12;
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        if (problem.spread(asset) <= widest) continue;
        return Error(ErrorCode::limit, "model.volatility",
                     "Volatility × √expiry is " + toText(problem.spread(asset), 4) +
                         ". Trees, simulations and plots take at most " + toText(widest) +
                         ": lower the volatility or the expiry.");
    }
    return std::nullopt;
}

}  // namespace optionscope

#include "optionscope/valuation/refusal.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {

Refusal refuseWideSpread(const Problem& problem) {
    constexpr double widest = 12;
    if (problem.widestSpread() <= widest) return std::nullopt;
    return Error(ErrorCode::limit, "model.volatility",
                 "Volatility × √expiry is " + toText(problem.widestSpread(), 4) +
                     ". Only the vanilla formula takes more than " + toText(widest) +
                     ": lower the volatility or the expiry.");
}

}  // namespace optionscope

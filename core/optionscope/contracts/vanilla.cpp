#include "optionscope/contracts/vanilla.hpp"

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {

void Vanilla::payoff(std::span<const double> prices, std::span<double> payoffs) const {
    lanes::transform(prices, payoffs, [sign = signOf(right), level = strike](Lanes price) {
        return lanes::positivePart(sign * price - sign * level);
    });
}

std::unique_ptr<PathPayoff> Vanilla::pathPayoff(const Timeline& timeline) const {
    return std::make_unique<FinalPayoff<Vanilla>>(*this, timeline);
}

}  // namespace optionscope

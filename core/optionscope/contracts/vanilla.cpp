#include "optionscope/contracts/vanilla.hpp"

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {

void Vanilla::payoff(std::span<const double> prices, std::span<double> payoffs) const {
    lanes::transform(prices, payoffs, [sign = signOf(right), level = strike](Lanes price) {
        return lanes::positivePart(sign * price - sign * level);
    });
}

std::unique_ptr<PathPayoff> Vanilla::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<FinalPayoff<Vanilla>>(*this, setting.timeline);
}

void settleOption(Column& value, Right right, const Column& underlying, double strike, const PathBlock& paths) {
    Vanilla{.right = right, .strike = strike}.payoff(underlying, value);
    paths.discountToToday(value);
}

}  // namespace optionscope

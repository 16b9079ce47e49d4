#include "optionscope/contracts/digital.hpp"

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {

void Digital::payoff(std::span<const double> prices, std::span<double> payoffs) const {
    lanes::transform(prices, payoffs, [terms = *this](Lanes price) {
        const LaneMask inTheMoney = signOf(terms.right) * (price - terms.strike) > 0;
        return lanes::where(inTheMoney, terms.pays == Pays::cash ? lanes::all(terms.cash) : price);
    });
}

std::unique_ptr<PathPayoff> Digital::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<FinalPayoff<Digital>>(*this, setting.timeline);
}

}  // namespace optionscope

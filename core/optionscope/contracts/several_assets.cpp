#include "optionscope/contracts/several_assets.hpp"

#include <algorithm>

#include "optionscope/math/lanes.hpp"

namespace optionscope {
namespace {

/// `bend` is the price at which the payoff bends if there is just one asset.
Description optionOnAssets(const auto& terms, const Underlying& underlying, double bend) {
    Amount payoff = Amount::optionOn(underlying.value, terms.right, terms.strike);
    payoff.breaks = std::vector{bend};
    Description description =
        Description::ofOption(payoff, terms.right, terms.strike, terms.expiry, ExerciseRights::of(terms));
    description.underlying = underlying;
    return description;
}

}  // namespace

Description Basket::describe() const {
    const Payout sum = [units = weights](const Observed& seen, std::span<double> amounts) {
        const std::span<double> total = amounts.first(seen.prices[0].size());
        std::fill(total.begin(), total.end(), 0);
        std::size_t asset = 0;
        for (const std::span<const double> prices : seen.prices) {
            lanes::transform(total, prices, total,
                             [weight = units[asset++]](Lanes before, Lanes price) { return before + weight * price; });
        }
    };
    return optionOnAssets(*this, {"Basket", sum}, weights[0] != 0 ? strike / weights[0] : strike);
}

Description Spread::describe() const {
    Description description = asBasket().describe();
    description.underlying.name = "Spread";
    return description;
}

Description Rainbow::describe() const {
    const bool best = on == RainbowOn::max;
    const Payout leader = [best](const Observed& seen, std::span<double> amounts) {
        const auto pick = [best](Lanes a, Lanes b) { return best ? lanes::max(a, b) : lanes::min(a, b); };
        lanes::transform(seen.prices.front(), seen.prices.back(), amounts, pick);
        for (std::size_t asset = 1; asset + 1 < seen.prices.size(); ++asset)
            lanes::transform(seen.prices[asset], amounts, amounts, pick);
    };
    return optionOnAssets(*this, {best ? "Best price" : "Worst price", leader, best ? 1 : -1}, strike);
}

}  // namespace optionscope

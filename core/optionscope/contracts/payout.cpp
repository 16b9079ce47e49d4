#include "optionscope/contracts/payout.hpp"

#include <algorithm>

#include "optionscope/contracts/final_payoff.hpp"

namespace optionscope {

namespace {

template <PathIndependent T>
Payout payoutFor(const T& terms) {
    return [terms](const Observed& seen, std::span<double> amounts) { terms.payoff(seen.prices[0], amounts); };
}

Payout payoutFor(const Barrier& terms) { return payoutFor(Vanilla{terms.right, terms.strike}); }
Payout payoutFor(const Compound& terms) { return payoutFor(Vanilla{terms.right, terms.strike}); }
Payout payoutFor(const Custom& terms) { return terms.payout(); }
Payout payoutFor(const Portfolio& /*unused*/) { return {}; }

PathStatistic statisticOf(const Asian& terms) {
    return terms.average == Average::geometric ? PathStatistic::geometricAverage : PathStatistic::average;
}
PathStatistic statisticOf(const Lookback& terms) {
    return terms.direction() > 0 ? PathStatistic::maximum : PathStatistic::minimum;
}

/// Sets a statistic against the strike or, with none, the price against the statistic.
Payout payoutOnStatistic(PathStatistic statistic, Right right, std::optional<double> strike) {
    return [=](const Observed& seen, std::span<double> amounts) {
        const std::span<const double> kept = seen.statistic(statistic);
        if (strike) return Vanilla{right, *strike}.payoff(kept, amounts);
        for (std::size_t i = 0; i < kept.size(); ++i)
            amounts[i] = std::max(signOf(right) * (seen.prices[0][i] - kept[i]), 0.0);
    };
}

Payout payoutFor(const Asian& terms) {
    return payoutOnStatistic(statisticOf(terms), terms.right,
                             terms.style == AsianStyle::price ? std::optional(terms.strike) : std::nullopt);
}

Payout payoutFor(const Lookback& terms) {
    return payoutOnStatistic(statisticOf(terms), terms.right,
                             terms.style == LookbackStyle::fixed ? std::optional(terms.strike) : std::nullopt);
}

Payout payoutFor(const Basket& terms) {
    return [terms, option = Vanilla{terms.right, terms.strike}](const Observed& seen, std::span<double> amounts) {
        const std::span<double> sum = amounts.first(seen.prices[0].size());
        std::fill(sum.begin(), sum.end(), 0);
        for (std::size_t asset = 0; asset < seen.prices.size(); ++asset) {
            const double weight = terms.weights[asset];
            const std::span<const double> prices = seen.prices[asset];
            for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * prices[i];
        }
        option.payoff(sum, sum);
    };
}

Payout payoutFor(const Spread& terms) { return payoutFor(terms.asBasket()); }

Payout payoutFor(const Rainbow& terms) {
    return [option = Vanilla{terms.right, terms.strike}, best = terms.on == RainbowOn::max](const Observed& seen,
                                                                                            std::span<double> amounts) {
        std::span<const double> leader = seen.prices[0];
        for (const std::span<const double> prices : seen.prices.subspan(1)) {
            const auto pick = [best](Lanes a, Lanes b) { return best ? lanes::max(a, b) : lanes::min(a, b); };
            lanes::transform(leader, prices, amounts, pick);
            leader = amounts.first(prices.size());
        }
        option.payoff(leader, amounts);
    };
}

}  // namespace

Payout payoutOf(const Contract& single) {
    return std::visit([](const auto& terms) { return payoutFor(terms); }, single);
}

History historyOf(const Contract& single, double spot) {
    if (const auto* asian = std::get_if<Asian>(&single)) {
        const double share = asian->pastShare();
        return {{statisticOf(*asian)},
                asian->fixings,
                share,
                share > 0 ? std::optional(asian->pastAverage()) : std::nullopt};
    }
    if (const auto* lookback = std::get_if<Lookback>(&single))
        return {{statisticOf(*lookback)}, lookback->monitoring, 0, lookback->extreme.value_or(spot)};
    if (const auto* custom = std::get_if<Custom>(&single)) return {custom->statistics(), custom->observations};
    return {};
}

void payOn(const Payout& payout, double time, std::span<const double> prices, std::span<double> amounts) {
    payout({time, {&prices, 1}}, amounts);
}

double payOn(const Payout& payout, double time, double price) {
    double amount = 0;
    payOn(payout, time, {&price, 1}, {&amount, 1});
    return amount;
}

}  // namespace optionscope

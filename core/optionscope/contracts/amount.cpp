#include "optionscope/contracts/amount.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/math/lanes.hpp"

namespace optionscope {
namespace {

void payAsOption(Right right, double strike, std::span<const double> prices, std::span<double> amounts) {
    lanes::transform(prices, amounts, [sign = signOf(right), strike](Lanes price) {
        return lanes::positivePart(sign * price - sign * strike);
    });
}

void payLinearly(const LinearPayoff& payoff, std::span<const double> prices, std::span<double> amounts) {
    if (payoff.isOption) return payAsOption(*payoff.side, payoff.level, prices, amounts);
    lanes::transform(prices, amounts, [payoff](Lanes price) {
        const Lanes amount = payoff.cash + payoff.shares * price;
        return payoff.side ? lanes::where(signOf(*payoff.side) * (price - payoff.level) > 0, amount) : amount;
    });
}

}  // namespace

void payOn(const Payout& payout, double time, std::span<const double> prices, std::span<double> amounts) {
    payout({time, {&prices, 1}}, amounts);
}

double payOn(const Payout& payout, double time, double price) {
    double amount = 0;
    payOn(payout, time, {&price, 1}, {&amount, 1});
    return amount;
}

Amount Amount::of(const LinearPayoff& payoff) {
    return {.payout = [payoff](const Observed& seen,
                               std::span<double> amounts) { payLinearly(payoff, seen.prices[0], amounts); },
            .breaks = std::vector{payoff.level},
            .jumps = payoff.side && !payoff.isOption,
            .linear = payoff};
}

Amount Amount::fixed(double sum) {
    return {.payout = [sum](const Observed& seen,
                            std::span<double> amounts) { std::fill_n(amounts.begin(), seen.prices[0].size(), sum); },
            .breaks = std::vector<double>{},
            .linear = LinearPayoff{sum}};
}

Amount Amount::optionOn(Payout underlying, Right right, double strike) {
    return {[underlying = std::move(underlying), right, strike](const Observed& seen, std::span<double> amounts) {
        underlying(seen, amounts);
        payAsOption(right, strike, amounts.first(seen.prices[0].size()), amounts);
    }};
}

Amount Amount::optionStruckAt(std::size_t variable, Right right, double multiple) {
    return {[variable, multiple, sign = signOf(right)](const Observed& seen, std::span<double> amounts) {
        lanes::transform(seen.prices[0], seen.variables[variable], amounts, [=](Lanes price, Lanes base) {
            return lanes::positivePart(sign * (price - multiple * base));
        });
    }};
}

Payout firstPrice() { return Amount::of({.shares = 1}).payout; }

Payout variableAt(std::size_t variable) {
    return [variable](const Observed& seen, std::span<double> amounts) {
        lanes::transform(seen.variables[variable], amounts, [](Lanes value) { return value; });
    };
}

}  // namespace optionscope

#include "optionscope/methods/formulas/deferred_terms.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {

ChooserParts chooserParts(const FlatMarket& whole, const FlatMarket& before, const FlatMarket& after, double strike) {
    const double putStrike = strike * std::exp(-after.carry() * after.time);
    return {europeanPrice(whole, Right::call, strike), std::exp(-after.yield * after.time), putStrike,
            europeanPrice(before, Right::put, putStrike)};
}

ForwardStartParts forwardStartParts(const FlatMarket& before, const FlatMarket& after, Right right, double moneyness) {
    const FlatMarket perUnit{1, after.rate, after.yield, after.volatility, after.time};
    return {before.discount() * before.forward(), perUnit, europeanPrice(perUnit, right, moneyness)};
}

double forwardStartPrice(const FlatMarket& before, const FlatMarket& after, Right right, double moneyness) {
    return forwardStartParts(before, after, right, moneyness).price();
}

SplitMarket splitAt(const Problem& leg, double date) {
    const double time = leg.timeOf(date);
    const auto until = [](double expiry) { return Vanilla{.expiry = std::max(expiry, 0.0)}; };
    return {flatMarketOf({leg.market, leg.model, until(time)}),
            flatMarketOf(problemAfter(leg, time, until(leg.timeLeft() - time)))};
}

SplitMarket splitAt(const FlatMarket& whole, double after) {
    SplitMarket split{whole, whole};
    split.before.time -= after;
    split.after.time = after;
    return split;
}

}  // namespace optionscope

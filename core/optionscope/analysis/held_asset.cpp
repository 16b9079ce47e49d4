#include "optionscope/analysis/held_asset.hpp"

#include <cmath>

namespace optionscope {
namespace {

Holding holdingIn(const Market& market, const Curve& yield, const Curve& interest, double time) {
    Holding holding{.units = std::exp(yield.integral(0, time))};
    for (const Dividend& dividend : market.dividendsBy(time)) {
        holding.cash +=
            dividend.amount * std::exp(yield.integral(0, dividend.time) + interest.integral(dividend.time, time));
    }
    return holding;
}

}  // namespace

Holding holdingAt(const Market& quoted, double time) {
    const auto continuous = [&](double rate) { return continuousRate(rate, quoted.compounding); };
    return holdingIn(quoted, quoted.dividendYield[0].mapped(continuous), 0, time);
}

Contract withAssetsHeld(const Request& request) {
    if (!needsLegsApart(request.contract)) return request.contract;
    const Market market = request.problem().market;
    const double end = expiryOf(request.contract);
    const Holding holding = holdingIn(market, market.dividendYield[0], market.rate, end);
    Portfolio held{legsOf(request.contract)};
    for (Leg& leg : held.legs) {
        if (!leg.isAsset()) continue;
        leg = {.quantity = leg.quantity * holding.units,
               .contract = Forward{.strike = -holding.cash / holding.units, .expiry = end},
               .premium = leg.premium.value_or(market.spot[0]) / holding.units};
    }
    return held;
}

}  // namespace optionscope

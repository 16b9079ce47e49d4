#include "optionscope/analysis/positions/attribution.hpp"

#include <algorithm>
#include <memory>

#include "optionscope/pricing/price.hpp"

namespace optionscope {
namespace {

double incomeOf(const Request& request, double time, double spot) {
    const Holding holding = holdingAt(request.market, time);
    double income = 0;
    for (const Leg& leg : legsOf(request.contract)) {
        if (leg.isAsset()) income += leg.quantity * ((holding.units - 1) * spot + holding.cash);
    }
    return income;
}

double requiredGreek(const Result& today, Greek greek) {
    if (const std::optional<double> value = today.greeks.value_or(Greeks{}).of(greek, 0)) return *value;
    throw Error(ErrorCode::unsupported, "contract",
                "This position has no " + nameInSentence(greek) + " today, so its change cannot be split.");
}

}  // namespace

void AttributionRequest::check(const Checker& checker) const {
    Request::check(checker);
    checkLaterValues(*this, volatilityShift, checker);
    if (at) checkLaterDate(*at, *this, checker.at("at"));
}

JobPtr<Attribution> startAttribution(const AttributionRequest& request) {
    validate(request);
    const double time =
        std::min(request.at.value_or(1 / daysInYear), firstExpiryOf(request.contract).value_or(unbounded));
    const double spot = request.spot.value_or(request.market.spot[0]);
    const auto legs =
        std::make_shared<const std::vector<LaterLeg>>(laterLegsOf(request, time, request.volatilityShift));
    // Both ends are valued by auto, so that no method's error passes for a change.
    return chainedJob(startPricing({request.market, request.model, request.contract, Auto{}, true}), 0.7,
                      [=](const Result& today) {
                          const double move = spot - request.market.spot[0];
                          const Attribution split{.at = time,
                                                  .spot = spot,
                                                  .delta = requiredGreek(today, Greek::delta) * move,
                                                  .gamma = requiredGreek(today, Greek::gamma) * move * move / 2,
                                                  .vega = requiredGreek(today, Greek::vega) * request.volatilityShift,
                                                  .theta = requiredGreek(today, Greek::theta) * time,
                                                  .income = incomeOf(request, time, spot)};
                          return convertedJob(startValueOf(legs, spot, std::nullopt),
                                              [split, before = today.price](const Estimate& later) {
                                                  Attribution whole = split;
                                                  whole.exact = later.price - before;
                                                  return whole;
                                              });
                      });
}

}  // namespace optionscope

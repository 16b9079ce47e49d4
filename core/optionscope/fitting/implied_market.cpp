#include "optionscope/fitting/implied_market.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/fitting/parity.hpp"
#include "optionscope/schema/unit_hints.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// Parity tells a rate if its standard error is within this.
constexpr double toldRate = 0.005;
/// It is also believed to this error, if it rules the given rate out.
constexpr double roughRate = 0.02;

/// A simple market's pieces end no sooner than this, in years. A forward that is 0.1% off is then 1% of yield.
constexpr double shortestPiece = 0.1;

/// Empty if the quotes do not tell the rate.
std::optional<TermStructure> ratesByParity(const ImpliedMarketRequest& request,
                                           const std::vector<std::vector<std::size_t>>& groups) {
    std::vector<Accrual> accruals;
    for (const std::vector<std::size_t>& group : groups) {
        const double expiry = request.quotes[group.front()].expiry;
        if (const auto found = interestByParity(pairsOf(request.quotes, group), expiry)) accruals.push_back(*found);
    }
    if (accruals.empty()) return std::nullopt;
    TermStructure rates(accruals);
    const bool isTold = std::any_of(accruals.begin(), accruals.end(), [&](const Accrual& accrual) {
        const auto [time, value, error] = rates.at(accrual.time);
        return error < toldRate * time ||
               (error < roughRate * time && std::abs(value - request.rate * time) > 2 * error);
    });
    return isTold ? std::optional(std::move(rates)) : std::nullopt;
}

ImpliedExpiry implyExpiry(const ImpliedMarketRequest& request, const std::vector<std::size_t>& group,
                          const std::optional<TermStructure>& rates) {
    const double expiry = request.quotes[group.front()].expiry;
    CarryOverride given;
    for (const CarryOverride& each : request.overrides) given = std::abs(each.expiry - expiry) < 1e-9 ? each : given;
    const std::vector<ParityPair> pairs = pairsOf(request.quotes, group);
    const Accrual interest = rates ? rates->at(expiry) : Accrual{expiry, request.rate * expiry};
    ImpliedExpiry implied{{request.spot.value_or(0), expiry, given.forward.value_or(0),
                           given.discount.value_or(std::exp(-interest.value))},
                          given.forward   ? CarryOrigin::given
                          : pairs.empty() ? CarryOrigin::assumed
                                          : CarryOrigin::parity,
                          given.discount            ? CarryOrigin::given
                          : rates && !pairs.empty() ? CarryOrigin::parity
                                                    : CarryOrigin::assumed};
    if (given.forward || pairs.empty()) return implied;
    findForward(pairs, implied.carry);
    if (implied.carry.forward <= 0) implied.forwardFrom = CarryOrigin::assumed;
    return implied;
}

/// An expiry with no forward of its own carries on the yield of the last that has one.
void fillInForwards(std::vector<ImpliedExpiry>& expiries, std::optional<double> givenSpot) {
    const auto known = std::find_if(expiries.begin(), expiries.end(),
                                    [](const ImpliedExpiry& each) { return each.forwardFrom != CarryOrigin::assumed; });
    if (!givenSpot && known == expiries.end())
        throw Error(ErrorCode::invalid, "spot",
                    "Spot is needed, since no strike has both a call and a put to give a forward.");
    const double spot = givenSpot ? *givenSpot : known->carry.forward * known->carry.discount;
    double yield = 0;
    for (ImpliedExpiry& implied : expiries) {
        Carry& carry = implied.carry;
        carry.spot = spot;
        if (implied.forwardFrom == CarryOrigin::assumed)
            carry.forward = spot * std::exp(-yield * carry.expiry) / carry.discount;
        yield = carry.yield();
    }
}

Market marketThrough(const std::vector<ImpliedExpiry>& expiries) {
    const double spot = expiries.front().carry.spot;
    std::vector<double> until;
    std::vector<double> rates;
    std::vector<double> yields;
    Carry last{spot, 0, spot, 1};
    for (const ImpliedExpiry& implied : expiries) {
        const Carry& carry = implied.carry;
        const double length = carry.expiry - last.expiry;
        until.push_back(carry.expiry);
        rates.push_back(std::log(last.discount / carry.discount) / length);
        yields.push_back(rates.back() - std::log(carry.forward / last.forward) / length);
        last = carry;
    }
    if (until.size() == 1) return {spot, rates[0], yields[0]};
    return {spot, Curve::stepwise(until, rates), Curve::stepwise(until, yields)};
}

/// One number in place of values that differ by less than a hundredth of a point.
Curve levelled(const Curve& curve) {
    if (!curve.isStepwise()) return curve;
    const auto [least, most] = std::minmax_element(curve.values().begin(), curve.values().end());
    return *most - *least < 1e-4 ? curve.mean(0, curve.until().back()) : curve;
}

/// Between near expiries, a dividend or a spot from another moment makes the yield leap about. So this market passes
/// through the last expiry, and then back through each that is at most about half the one after it.
void addSimpleMarket(ImpliedMarket& implied) {
    std::vector<ImpliedExpiry> kept{implied.expiries.back()};
    for (std::size_t i = implied.expiries.size(); i-- > 0;) {
        const double expiry = implied.expiries[i].carry.expiry;
        if (expiry >= shortestPiece && expiry <= 0.55 * kept.front().carry.expiry)
            kept.insert(kept.begin(), implied.expiries[i]);
    }
    const Market market = marketThrough(kept);
    implied.simpleMarket = {market.spot, levelled(market.rate), levelled(market.dividendYield[0])};
    for (const ImpliedExpiry& each : implied.expiries) {
        const double forward = Carry::of(implied.simpleMarket, each.carry.expiry).forward;
        implied.forwardMiss = std::max(implied.forwardMiss, std::abs(forward / each.carry.forward - 1));
    }
}

}  // namespace

JobPtr<ImpliedMarket> startImpliedMarket(const ImpliedMarketRequest& request) {
    Warnings warnings;
    checkValue(request, {}, Checker(1, warnings));
    warnings = withFewUnitHints(warnings);
    if (request.quotes.empty()) throw Error(ErrorCode::invalid, "quotes", "Quotes needs at least one quote.");
    const auto shared = std::make_shared<const ImpliedMarketRequest>(request);
    const std::vector<std::vector<std::size_t>> groups = byExpiry(request.quotes);
    JobPtr<std::vector<ImpliedExpiry>> carries = std::make_unique<SeriesJob<ImpliedExpiry, std::vector<ImpliedExpiry>>>(
        groups.size(),
        [shared, groups, rates = ratesByParity(request, groups)](std::size_t index) {
            return finishedJob(implyExpiry(*shared, groups[index], rates));
        },
        [](std::span<const ImpliedExpiry> found) { return std::vector(found.begin(), found.end()); });
    return chainedJob(std::move(carries), 0.2, [shared, warnings](std::vector<ImpliedExpiry> expiries) {
        fillInForwards(expiries, shared->spot);
        const Market market = marketThrough(expiries);
        return convertedJob(readQuotes(market, shared->quotes),
                            [market, expiries, warnings](std::vector<QuoteReading> readings) {
                                ImpliedMarket implied{market, expiries, std::move(readings)};
                                addSimpleMarket(implied);
                                setWarnings(implied, warnings);
                                return implied;
                            });
    });
}

}  // namespace optionscope

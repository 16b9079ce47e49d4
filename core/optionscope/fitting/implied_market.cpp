#include "optionscope/fitting/implied_market.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "optionscope/schema/text.hpp"
#include "optionscope/schema/unit_hints.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

struct ParityPair {
    const Quote* call;
    const Quote* put;
    double difference;  ///< call less put, as Europeans
};

double medianOf(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// The strikes with a sound call and put, from those nearest the money, where the two are nearest in price.
std::vector<ParityPair> pairsOf(const std::vector<Quote>& quotes, const std::vector<std::size_t>& group) {
    std::vector<ParityPair> pairs;
    const Quote* last = nullptr;
    for (const std::size_t place : group) {
        const Quote& quote = quotes[place];
        if (!quote.fault().empty() || !(quote.middle() > 0.0)) continue;
        if (last != nullptr && last->strike == quote.strike && last->right != quote.right) {
            const auto [call, put] = quote.right == Right::call ? std::pair{&quote, last} : std::pair{last, &quote};
            pairs.push_back({call, put, *call->middle() - *put->middle()});
        }
        last = &quote;
    }
    std::stable_sort(pairs.begin(), pairs.end(), [](const ParityPair& a, const ParityPair& b) {
        return std::abs(a.difference) < std::abs(b.difference);
    });
    pairs.resize(std::min<std::size_t>(pairs.size(), 60));
    return pairs;
}

/// Theil and Sen's slope of call less put against the strike, if it tells the rate to within half a point.
std::optional<double> discountByParity(const std::vector<ParityPair>& pairs, double expiry) {
    std::vector<double> slopes;
    for (const ParityPair& low : pairs) {
        for (const ParityPair& high : pairs) {
            if (high.call->strike > low.call->strike)
                slopes.push_back((low.difference - high.difference) / (high.call->strike - low.call->strike));
        }
    }
    // Early exercise bends the line, which hides its slope.
    if (slopes.size() < 3 || pairs.front().put->exercise == Exercise::american) return std::nullopt;
    const double discount = medianOf(slopes);
    for (double& slope : slopes) slope = std::abs(slope - discount);
    const double error = 1.5 * medianOf(slopes) / std::sqrt(static_cast<double>(pairs.size()));
    return discount > 0 && error < 0.005 * expiry && std::abs(std::log(discount)) < 0.5 * expiry
               ? std::optional(discount)
               : std::nullopt;
}

/// By expiry, the rates that parity tells.
using Rates = std::map<double, double>;

Rates ratesByParity(const std::vector<Quote>& quotes, const std::vector<std::vector<std::size_t>>& groups) {
    Rates rates;
    for (const std::vector<std::size_t>& group : groups) {
        const double expiry = quotes[group.front()].expiry;
        if (const std::optional<double> discount = discountByParity(pairsOf(quotes, group), expiry))
            rates[expiry] = -std::log(*discount) / expiry;
    }
    return rates;
}

ImpliedExpiry implyExpiry(const ImpliedMarketRequest& request, const std::vector<std::size_t>& group,
                          const Rates& rates) {
    const double expiry = request.quotes[group.front()].expiry;
    CarryOverride given;
    for (const CarryOverride& each : request.overrides) given = std::abs(each.expiry - expiry) < 1e-9 ? each : given;
    std::vector<ParityPair> pairs = pairsOf(request.quotes, group);
    const bool isAmerican = !pairs.empty() && pairs.front().put->exercise == Exercise::american;
    // The next expiry that tells a rate, or else the last.
    const double rate =
        rates.empty() ? request.rate : rates.lower_bound(std::min(expiry, rates.rbegin()->first))->second;
    ImpliedExpiry implied{{request.spot.value_or(0), expiry, given.forward.value_or(0),
                           given.discount.value_or(std::exp(-rate * expiry))},
                          given.forward   ? CarryOrigin::given
                          : pairs.empty() ? CarryOrigin::assumed
                                          : CarryOrigin::parity,
                          given.discount           ? CarryOrigin::given
                          : rates.contains(expiry) ? CarryOrigin::parity
                                                   : CarryOrigin::assumed};
    if (given.forward || pairs.empty()) return implied;

    pairs.resize(std::min<std::size_t>(pairs.size(), isAmerican ? 5 : 11));
    Carry& carry = implied.carry;
    // The premiums for early exercise and the forward depend on each other.
    for (int round = 0; round < (isAmerican ? 5 : 1); ++round) {
        std::vector<double> forwards;
        for (const ParityPair& pair : pairs) {
            const auto premium = [&](const Quote& quote) {
                return round > 0 ? carry.premiumIn(quote, *quote.middle()).value_or(0) : 0;
            };
            forwards.push_back(pair.call->strike +
                               (pair.difference - premium(*pair.call) + premium(*pair.put)) / carry.discount);
        }
        carry.forward = medianOf(forwards);
        if (!request.spot) carry.spot = carry.forward * carry.discount;
    }
    if (carry.forward <= 0) implied.forwardFrom = CarryOrigin::assumed;
    return implied;
}

/// An expiry with no forward of its own carries on the yield of the last that has one.
Market marketThrough(std::vector<ImpliedExpiry>& expiries, std::optional<double> givenSpot) {
    const auto known = std::find_if(expiries.begin(), expiries.end(),
                                    [](const ImpliedExpiry& each) { return each.forwardFrom != CarryOrigin::assumed; });
    if (!givenSpot && known == expiries.end())
        throw Error(ErrorCode::invalid, "spot",
                    "Spot is needed, since no strike has both a call and a put to give a forward.");
    const double spot = givenSpot ? *givenSpot : known->carry.forward * known->carry.discount;
    std::vector<double> until;
    std::vector<double> rates;
    std::vector<double> yields;
    Carry last{spot, 0, spot, 1};
    for (ImpliedExpiry& implied : expiries) {
        Carry& carry = implied.carry;
        carry.spot = spot;
        if (implied.forwardFrom == CarryOrigin::assumed)
            carry.forward =
                spot * std::pow(last.forward * last.discount / spot, last.expiry > 0 ? carry.expiry / last.expiry : 0) /
                carry.discount;
        const double length = carry.expiry - last.expiry;
        until.push_back(carry.expiry);
        rates.push_back(std::log(last.discount / carry.discount) / length);
        yields.push_back(rates.back() - std::log(carry.forward / last.forward) / length);
        last = carry;
    }
    if (until.size() == 1) return {spot, rates[0], yields[0]};
    return {spot, Curve::stepwise(until, rates), Curve::stepwise(until, yields)};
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
        [shared, groups, rates = ratesByParity(request.quotes, groups)](std::size_t index) {
            return finishedJob(implyExpiry(*shared, groups[index], rates));
        },
        [](std::span<const ImpliedExpiry> found) { return std::vector(found.begin(), found.end()); });
    return chainedJob(std::move(carries), 0.2, [shared, warnings](std::vector<ImpliedExpiry> expiries) {
        const Market market = marketThrough(expiries, shared->spot);
        return convertedJob(readQuotes(market, shared->quotes),
                            [market, expiries, warnings](std::vector<QuoteReading> readings) {
                                ImpliedMarket implied{market, expiries, std::move(readings)};
                                setWarnings(implied, warnings);
                                return implied;
                            });
    });
}

}  // namespace optionscope

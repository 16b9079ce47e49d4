#include "optionscope/fitting/quotes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/fitting/screening.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/models/surface_fit.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

constexpr double staleAfterDays = 7;

QuoteReading readOne(const Quote& quote, const Carry& carry) {
    QuoteReading reading{quote.fault()};
    const std::optional<double> middle = quote.middle();
    if (!middle && !quote.volatility) return reading;
    const std::optional<double> premium =
        middle && quote.exercise == Exercise::american ? carry.premiumIn(quote, *middle) : 0;
    reading.price =
        middle ? *middle - premium.value_or(0) : carry.priceAt(quote.right, quote.strike, *quote.volatility);
    const bool hasSides = quote.bid && quote.ask;
    reading.bid = hasSides ? std::max(*quote.bid - premium.value_or(0), 0.0) : reading.price;
    reading.ask = hasSides ? std::max(*quote.ask - premium.value_or(0), 0.0) : reading.price;
    if (premium)
        reading.volatility = middle ? carry.volatilityAt(quote.right, quote.strike, reading.price) : quote.volatility;
    if (premium && hasSides) {
        reading.bidVolatility = carry.volatilityAt(quote.right, quote.strike, reading.bid);
        reading.askVolatility = carry.volatilityAt(quote.right, quote.strike, reading.ask);
    }
    if (reading.volatility && carry.forward > 0) {
        const FlatMarket flat{carry.spot, carry.rate(), carry.yield(), *reading.volatility, carry.expiry};
        reading.delta = europeanGreeks(flat, quote.right, quote.strike).of(Greek::delta, 0);
    }
    if (reading.flag.empty() && !(reading.volatility > 0.0 && reading.price > 0)) reading.flag = "outside its bounds";
    return reading;
}

}  // namespace

void Quote::check(const Checker& checker) const {
    if (!price && !volatility && !bid && !ask)
        checker.at("price").refuse("A quote needs a price, a bid and an ask, or a volatility.");
    if (exercise == Exercise::bermudan)
        checker.at("exercise").refuse(R"(A quote is "european" or "american".)", ErrorCode::unsupported);
}

std::string Quote::fault() const {
    if (bid && ask && *bid > *ask && *ask > 0) return "crossed";
    if (!price && bid == 0.0) return "no bid";
    if (!price && !volatility && (!bid || !(ask > 0.0))) return "one-sided";
    return daysOld > staleAfterDays ? "stale" : "";
}

std::vector<std::vector<std::size_t>> byExpiry(const std::vector<Quote>& quotes) {
    std::vector<std::size_t> order(quotes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return std::tie(quotes[a].expiry, quotes[a].strike, a) < std::tie(quotes[b].expiry, quotes[b].strike, b);
    });
    std::vector<std::vector<std::size_t>> groups;
    for (const std::size_t place : order) {
        if (groups.empty() || quotes[groups.back().front()].expiry != quotes[place].expiry) groups.emplace_back();
        groups.back().push_back(place);
    }
    return groups;
}

Carry Carry::of(const Market& market, double expiry) {
    return {market.spot[0], expiry, quotedForward(market, expiry), market.discount(expiry)};
}

double Carry::priceAt(Right right, double strike, double volatility) const {
    return discount * blackValue(right, forward, strike, volatility * std::sqrt(expiry));
}

std::optional<double> Carry::volatilityAt(Right right, double strike, double price) const {
    const double timeValue = price / discount - std::max(signOf(right) * (forward - strike), 0.0);
    if (!(timeValue > 0 && timeValue < std::min(forward, strike))) return std::nullopt;
    return impliedLogDeviation(forward, strike, timeValue) / std::sqrt(expiry);
}

std::optional<double> Carry::premiumIn(const Quote& quote, double price) const {
    if (price <= signOf(quote.right) * (spot - quote.strike) || forward <= 0) return std::nullopt;
    Problem problem{{spot, rate(), yield()}, {}, Vanilla{quote.right, quote.strike, expiry, Exercise::american}};
    const auto americanAt = [&](double volatility) {
        problem.model = BlackScholes{volatility};
        const Method method = IntegralEquation::whyNot(problem)
                                  ? Method(FiniteDifference{48, 160, Scheme::crankNicolson, {}, true})
                                  : IntegralEquation{1e-6 * spot};
        try {
            return startMethod(method, problem, false)->finish().price;
        } catch (const Error&) {
            return std::nan("");  // ends the search, so that one wild quote is flagged and costs no other
        }
    };
    // From the European volatility, which is too high, by secants. The first takes the premium to be constant.
    std::optional<double> volatility = volatilityAt(quote.right, quote.strike, price);
    if (!volatility || *volatility * std::sqrt(expiry) > 10) return std::nullopt;
    double excess = americanAt(*volatility) - price;
    if (std::isnan(excess)) return std::nullopt;
    double next = volatilityAt(quote.right, quote.strike, price - excess).value_or(*volatility / 2);
    for (int round = 0; round < 20; ++round) {
        if (std::abs(next - *volatility) < 1e-5) return price - priceAt(quote.right, quote.strike, next);
        const double nextExcess = americanAt(next) - price;
        const double slope = (nextExcess - excess) / (next - *volatility);
        volatility = next;
        excess = nextExcess;
        if (!(slope > 0)) break;
        next = std::clamp(next - excess / slope, next / 2, next * 1.05);
    }
    return std::nullopt;
}

JobPtr<std::vector<QuoteReading>> readQuotes(const Market& market, std::vector<Quote> quotes) {
    constexpr std::size_t perSlice = 32;
    using Readings = std::vector<QuoteReading>;
    const auto shared = std::make_shared<const std::vector<Quote>>(std::move(quotes));
    const std::size_t slices = shared->size() / perSlice + 1;
    const auto readSlice = [market, shared](std::size_t slice) {
        Readings readings;
        for (std::size_t i = slice * perSlice; i < std::min((slice + 1) * perSlice, shared->size()); ++i)
            readings.push_back(readOne((*shared)[i], Carry::of(market, (*shared)[i].expiry)));
        return finishedJob(std::move(readings));
    };
    return std::make_unique<SeriesJob<Readings>>(slices, readSlice,
                                                 [=](std::span<const Readings> parts) -> std::optional<Readings> {
                                                     if (parts.size() < slices) return std::nullopt;
                                                     Readings all;
                                                     for (const Readings& part : parts)
                                                         all.insert(all.end(), part.begin(), part.end());
                                                     flagArbitrage(market, *shared, all);
                                                     return all;
                                                 });
}

}  // namespace optionscope

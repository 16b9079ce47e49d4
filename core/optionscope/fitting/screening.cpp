#include "optionscope/fitting/screening.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {
namespace {

/// The unflagged quotes of one expiry and right, by strike.
class Strip {
public:
    Strip(const std::vector<Quote>& quotes, std::vector<QuoteReading>& readings, std::vector<std::size_t> places,
          const Carry& carry)
        : quotes_(quotes), readings_(readings), places_(std::move(places)), carry_(carry) {}

    /// Of the quotes in an arbitrage, it flags the one without which the least is left nearby.
    void smoothBreak() {
        for (std::size_t at = 0; at < places_.size();) {
            if (gainAt(at) <= 1e-7 * carry_.forward) {
                ++at;
                continue;
            }
            std::size_t culprit = at;
            double least = unbounded;
            for (std::size_t suspect = at - 1; suspect <= std::min(at + 1, places_.size() - 1); ++suspect) {
                const std::size_t place = places_[suspect];
                places_.erase(places_.begin() + suspect);
                double left = 0;
                for (std::size_t near = std::max<std::size_t>(at, 3) - 3; near < std::min(at + 3, places_.size());
                     ++near)
                    left += std::max(gainAt(near), 0.0);
                places_.insert(places_.begin() + suspect, place);
                // Where that does not tell, the one farthest from the line of its neighbours' volatilities.
                left -= 1e-9 * carry_.forward * oddnessAt(suspect);
                if (left < least) culprit = suspect;
                least = std::min(least, left);
            }
            readings_[places_[culprit]].flag = "arbitrage across strikes";
            places_.erase(places_.begin() + culprit);
            at = std::max<std::size_t>(at, 3) - 3;
        }
    }

private:
    [[nodiscard]] double strikeAt(std::size_t at) const { return quotes_[places_[at]].strike; }
    [[nodiscard]] const QuoteReading& readingAt(std::size_t at) const { return readings_[places_[at]]; }

    /// What selling a spread with the quote before, or a butterfly with both neighbours, gains for certain.
    [[nodiscard]] double gainAt(std::size_t at) const {
        if (at == 0 || strikeAt(at) == strikeAt(at - 1)) return 0;
        const bool isCall = quotes_[places_[at]].right == Right::call;
        const QuoteReading& dearer = readingAt(isCall ? at - 1 : at);
        const QuoteReading& cheaper = readingAt(isCall ? at : at - 1);
        const double gain = std::max(cheaper.bid - dearer.ask,
                                     dearer.bid - cheaper.ask - carry_.discount * (strikeAt(at) - strikeAt(at - 1)));
        if (at + 1 == places_.size() || strikeAt(at + 1) == strikeAt(at)) return gain;
        return std::max(gain, readingAt(at).bid -
                                  std::lerp(readingAt(at - 1).ask, readingAt(at + 1).ask,
                                            (strikeAt(at) - strikeAt(at - 1)) / (strikeAt(at + 1) - strikeAt(at - 1))));
    }

    [[nodiscard]] double oddnessAt(std::size_t at) const {
        const auto volatilityAt = [&](std::size_t place) {
            return readingAt(std::min(place, places_.size() - 1)).volatility.value();
        };
        return std::abs(2 * volatilityAt(at) - volatilityAt(std::max<std::size_t>(at, 1) - 1) - volatilityAt(at + 1));
    }

    const std::vector<Quote>& quotes_;
    std::vector<QuoteReading>& readings_;
    std::vector<std::size_t> places_;
    Carry carry_;
};

/// The least that the variance to an expiry can be, at a strike over the forward.
struct VarianceFloor {
    double moneyness = 0;
    double variance = 0;
};

}  // namespace

void flagArbitrage(const Market& market, const std::vector<Quote>& quotes, std::vector<QuoteReading>& readings) {
    std::vector<VarianceFloor> earlier;
    for (const std::vector<std::size_t>& group : byExpiry(quotes)) {
        const Carry carry = Carry::of(market, quotes[group.front()].expiry);
        for (const Right right : {Right::call, Right::put}) {
            std::vector<std::size_t> places;
            std::copy_if(group.begin(), group.end(), std::back_inserter(places),
                         [&](std::size_t i) { return quotes[i].right == right && readings[i].flag.empty(); });
            Strip(quotes, readings, std::move(places), carry).smoothBreak();
        }
        std::vector<VarianceFloor> own;
        for (const std::size_t i : group) {
            QuoteReading& reading = readings[i];
            if (!reading.flag.empty()) continue;
            const double moneyness = quotes[i].strike / carry.forward;
            const auto above =
                std::lower_bound(earlier.begin(), earlier.end(), moneyness,
                                 [](const VarianceFloor& floor, double wanted) { return floor.moneyness < wanted; });
            const auto varianceAt = [&](std::optional<double> side, double fallback) {
                return std::pow(reading.bid == reading.ask ? *reading.volatility : side.value_or(fallback), 2) *
                       carry.expiry;
            };
            const bool isBetween = above != earlier.begin() && above != earlier.end();
            if (isBetween &&
                varianceAt(reading.askVolatility, unbounded) < 0.99 * std::min(above->variance, above[-1].variance)) {
                reading.flag = "arbitrage across expiries";
            } else {
                own.push_back({moneyness, varianceAt(reading.bidVolatility, 0)});
            }
        }
        earlier = std::move(own);
    }
}

}  // namespace optionscope

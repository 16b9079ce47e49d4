#include "optionscope/contracts/strategies.hpp"

#include <cmath>

namespace optionscope {

std::vector<Strategy> strategies(const StrategyRequest& request) {
    Warnings ignored;
    checkValue(request, {}, Checker(1, ignored));

    // To three digits, as listed strikes are.
    const double digits = 2 - std::floor(std::log10(request.spot));
    const auto strikeAt = [&](double tenths) {
        const double units = std::round(request.spot * std::pow(10, digits)) +
                             std::round(tenths * std::round(request.spot * std::pow(10, digits - 1)));
        return digits >= 0 ? units / std::pow(10, digits) : units * std::pow(10, -digits);
    };
    const auto call = [&](double quantity, double tenths) {
        return Leg{quantity, Vanilla{Right::call, strikeAt(tenths), request.expiry}};
    };
    const auto put = [&](double quantity, double tenths) {
        return Leg{quantity, Vanilla{Right::put, strikeAt(tenths), request.expiry}};
    };
    const auto asset = [](double quantity) { return Leg{quantity, Asset{}}; };
    const auto soldNearer = [&](Right right, double tenths) {
        return Leg{-1, Vanilla{right, strikeAt(tenths), request.expiry / 2}};
    };

    // New ones go at the end, since programs may count on the order.
    return {
        {{"bull-spread", "Bull call spread"}, {{call(1, -1), call(-1, 1)}}, Outlook::bullish},
        {{"bear-spread", "Bear put spread"}, {{put(1, 1), put(-1, -1)}}, Outlook::bearish},
        {{"straddle", "Straddle"}, {{call(1, 0), put(1, 0)}}, Outlook::largeMove},
        {{"strangle", "Strangle"}, {{put(1, -1), call(1, 1)}}, Outlook::largeMove},
        {{"strip", "Strip"}, {{call(1, 0), put(2, 0)}}, Outlook::largeMove},
        {{"strap", "Strap"}, {{call(2, 0), put(1, 0)}}, Outlook::largeMove},
        {{"butterfly", "Butterfly"}, {{call(1, -1), call(-2, 0), call(1, 1)}}, Outlook::neutral},
        {{"iron-condor", "Iron condor"}, {{put(1, -2), put(-1, -1), call(-1, 1), call(1, 2)}}, Outlook::neutral},
        {{"risk-reversal", "Risk reversal"}, {{put(-1, -1), call(1, 1)}}, Outlook::bullish},
        {{"box", "Box"}, {{call(1, -1), call(-1, 1), put(1, 1), put(-1, -1)}}, Outlook::lockedIn},
        {{"calendar-spread", "Calendar spread"}, {{soldNearer(Right::call, 0), call(1, 0)}}, Outlook::neutral},
        {{"covered-call", "Covered call"}, {{asset(1), call(-1, 1)}}, Outlook::bullish},
        {{"protective-put", "Protective put"}, {{asset(1), put(1, -1)}}, Outlook::bullish},
        {{"collar", "Collar"}, {{asset(1), put(1, -1), call(-1, 1)}}, Outlook::bullish},
        {{"long-call", "Long call"}, {{call(1, 0)}}, Outlook::bullish},
        {{"short-put", "Short put"}, {{put(-1, 0)}}, Outlook::bullish},
        {{"bull-put-spread", "Bull put spread"}, {{put(1, -1), put(-1, 1)}}, Outlook::bullish},
        {{"call-diagonal", "Call diagonal spread"}, {{soldNearer(Right::call, 1), call(1, -1)}}, Outlook::bullish},
        {{"synthetic-long", "Synthetic long"}, {{call(1, 0), put(-1, 0)}}, Outlook::bullish},
        {{"long-put", "Long put"}, {{put(1, 0)}}, Outlook::bearish},
        {{"short-call", "Short call"}, {{call(-1, 0)}}, Outlook::bearish},
        {{"bear-call-spread", "Bear call spread"}, {{call(-1, -1), call(1, 1)}}, Outlook::bearish},
        {{"covered-put", "Covered put"}, {{asset(-1), put(-1, -1)}}, Outlook::bearish},
        {{"protective-call", "Protective call"}, {{asset(-1), call(1, 1)}}, Outlook::bearish},
        {{"put-diagonal", "Put diagonal spread"}, {{soldNearer(Right::put, -1), put(1, 1)}}, Outlook::bearish},
        {{"synthetic-short", "Synthetic short"}, {{call(-1, 0), put(1, 0)}}, Outlook::bearish},
        {{"short-straddle", "Short straddle"}, {{call(-1, 0), put(-1, 0)}}, Outlook::neutral},
        {{"short-strangle", "Short strangle"}, {{put(-1, -1), call(-1, 1)}}, Outlook::neutral},
        {{"put-calendar", "Put calendar spread"}, {{soldNearer(Right::put, 0), put(1, 0)}}, Outlook::neutral},
        {{"call-ratio-spread", "Call ratio spread"}, {{call(1, 0), call(-2, 1)}}, Outlook::neutral},
        {{"put-ratio-spread", "Put ratio spread"}, {{put(-2, -1), put(1, 0)}}, Outlook::neutral},
        {{"put-butterfly", "Put butterfly"}, {{put(1, -1), put(-2, 0), put(1, 1)}}, Outlook::neutral},
        {{"jade-lizard", "Jade lizard"}, {{put(-1, -0.5), call(-1, 0.5), call(1, 1)}}, Outlook::neutral},
        {{"iron-butterfly", "Iron butterfly"}, {{put(1, -1), put(-1, 0), call(-1, 0), call(1, 1)}}, Outlook::neutral},
        {{"condor", "Condor"}, {{call(1, -2), call(-1, -1), call(-1, 1), call(1, 2)}}, Outlook::neutral},
        {{"call-backspread", "Call back spread"}, {{call(-1, 0), call(2, 1)}}, Outlook::largeMove},
        {{"put-backspread", "Put back spread"}, {{put(2, -1), put(-1, 0)}}, Outlook::largeMove},
        {{"short-butterfly", "Short butterfly"}, {{call(-1, -1), call(2, 0), call(-1, 1)}}, Outlook::largeMove},
        {{"reverse-iron-condor", "Reverse iron condor"},
         {{put(-1, -2), put(1, -1), call(1, 1), call(-1, 2)}},
         Outlook::largeMove},
        {{"conversion", "Conversion"}, {{asset(1), put(1, 0), call(-1, 0)}}, Outlook::lockedIn},
    };
}

}  // namespace optionscope

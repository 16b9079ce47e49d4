#include "optionscope/contracts/strategies.hpp"

#include <cmath>

namespace optionscope {

std::vector<Strategy> strategies(const StrategyRequest& request) {
    Warnings ignored;
    checkValue(request, {}, Checker(1, ignored));

    // To three digits, as listed strikes are.
    const double digits = 2 - std::floor(std::log10(request.spot));
    const auto strikeAt = [&](int tenths) {
        const double units = std::round(request.spot * std::pow(10, digits)) +
                             tenths * std::round(request.spot * std::pow(10, digits - 1));
        return digits >= 0 ? units / std::pow(10, digits) : units * std::pow(10, -digits);
    };
    const auto call = [&](double quantity, int tenths) {
        return Leg{quantity, Vanilla{Right::call, strikeAt(tenths), request.expiry}};
    };
    const auto put = [&](double quantity, int tenths) {
        return Leg{quantity, Vanilla{Right::put, strikeAt(tenths), request.expiry}};
    };
    const Leg asset{1, Forward{0, request.expiry}};
    const Leg nearerCall{-1, Vanilla{Right::call, strikeAt(0), request.expiry / 2}};

    return {
        {{"bull-spread", "Bull spread"}, {{call(1, -1), call(-1, 1)}}},
        {{"bear-spread", "Bear spread"}, {{put(1, 1), put(-1, -1)}}},
        {{"straddle", "Straddle"}, {{call(1, 0), put(1, 0)}}},
        {{"strangle", "Strangle"}, {{put(1, -1), call(1, 1)}}},
        {{"strip", "Strip"}, {{call(1, 0), put(2, 0)}}},
        {{"strap", "Strap"}, {{call(2, 0), put(1, 0)}}},
        {{"butterfly", "Butterfly"}, {{call(1, -1), call(-2, 0), call(1, 1)}}},
        {{"iron-condor", "Iron condor"}, {{put(1, -2), put(-1, -1), call(-1, 1), call(1, 2)}}},
        {{"risk-reversal", "Risk reversal"}, {{put(-1, -1), call(1, 1)}}},
        {{"box", "Box"}, {{call(1, -1), call(-1, 1), put(1, 1), put(-1, -1)}}},
        {{"calendar-spread", "Calendar spread"}, {{nearerCall, call(1, 0)}}},
        {{"covered-call", "Covered call"}, {{asset, call(-1, 1)}}},
        {{"protective-put", "Protective put"}, {{asset, put(1, -1)}}},
        {{"collar", "Collar"}, {{asset, put(1, -1), call(-1, 1)}}},
    };
}

}  // namespace optionscope

#include "optionscope/pricing/request.hpp"

#include <cmath>
#include <string>

#include "optionscope/schema/text.hpp"

namespace optionscope {

void Request::check(const Checker& checker) const {
    checkTogether(market, contract, checker);
    checkAgainstMarket(model, market, horizonOf(contract), checker);
}

void checkTogether(const Market& market, const Contract& contract, const Checker& checker) {
    const Checker inMarket = checker.at("market");
    checkAgainstMarket(contract, market, checker);

    // Forwards and discount factors, and their squares, must stay far inside the range of a double.
    constexpr double largestExponent = 100;
    const auto checkGrowth = [&](const Curve& curve, const std::string& label, std::string_view name) {
        double largest = 0;
        for (const double time : piecesOf({&curve}, horizonOf(contract)))
            largest = std::max(largest, std::abs(curve.integral(0, time)));
        if (largest <= largestExponent) return;
        inMarket.at(name).refuse(label + " × expiry is " + toText(largest, 4) + " in size, and may be at most " +
                                     toText(largestExponent) + '.',
                                 ErrorCode::limit);
    };
    checkGrowth(market.rate, "Interest rate", "rate");
    for (const Curve& yield : market.dividendYield.values()) checkGrowth(yield, "Dividend yield", "dividendYield");
    for (const double spot : market.spot.values()) {
        if (spot >= 1 / moneyLimit) continue;
        inMarket.at("spot").refuse("Spot must be at least " + toText(1 / moneyLimit) + '.', ErrorCode::limit);
    }
}

}  // namespace optionscope

#include "optionscope/pricing/request.hpp"

#include <cmath>
#include <string>

#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/quoting.hpp"

namespace optionscope {
namespace {

/// Forwards and discount factors, and their squares, must stay far inside the range of a double.
void checkGrowth(const Curve& curve, const std::string& label, const Contract& contract, const Checker& checker) {
    constexpr double largestExponent = 100;
    double largest = 0;
    for (const double time : piecesOf({&curve}, horizonOf(contract)))
        largest = std::max(largest, std::abs(curve.integral(0, time)));
    if (largest <= largestExponent) return;
    checker.refuse(
        label + " × expiry is " + toText(largest, 4) + " in size, and may be at most " + toText(largestExponent) + '.',
        ErrorCode::limit);
}

void checkOwnVolatilities(const Request& request, const Checker& checker) {
    if (!isPortfolio(request.contract) || (isBlackScholes(request.model) && checker.assetCount() == 1)) return;
    const std::vector<Leg> legs = legsOf(request.contract);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        if (!legs[leg].volatility) continue;
        checker.at("contract.legs")
            .at(leg)
            .at("volatility")
            .refuse("A leg may have its own volatility only under Black-Scholes, on one asset.");
    }
}

}  // namespace

void Request::check(const Checker& checker) const {
    checkTogether(market, contract, checker);
    checkOwnVolatilities(*this, checker);
    checkQuoting(market, model, checker.at("market"));
    const Market plain = plainMarket(market, model);
    if (market.quanto) {
        for (const Curve& yield : plain.dividendYield.values())
            checkGrowth(yield, "The quanto's drift", contract, checker.at("market").at("quanto"));
    }
    checkAgainstMarket(model, plain, horizonOf(contract), checker);
}

void checkTogether(const Market& market, const Contract& contract, const Checker& checker) {
    const Checker inMarket = checker.at("market");
    checkAgainstMarket(contract, market, checker);

    const auto continuous = [&](double rate) { return continuousRate(rate, market.compounding); };
    checkGrowth(market.rate.mapped(continuous), "Interest rate", contract, inMarket.at("rate"));
    for (const Curve& yield : market.dividendYield.values())
        checkGrowth(yield.mapped(continuous), "Dividend yield", contract, inMarket.at("dividendYield"));
    checkEscrow(market, horizonOf(contract), inMarket);
    for (const double spot : market.spot.values()) {
        if (spot >= 1 / moneyLimit) continue;
        inMarket.at("spot").refuse("Spot must be at least " + toText(1 / moneyLimit) + '.', ErrorCode::limit);
    }
}

}  // namespace optionscope

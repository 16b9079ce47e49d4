#include "optionscope/valuation/quoting.hpp"

#include <algorithm>

#include "optionscope/schema/text.hpp"

namespace optionscope {

bool driftFollowsVolatility(const Market& quoted) {
    if (!quoted.quanto || quoted.quanto->volatility == 0) return false;
    const std::vector<double>& correlations = quoted.quanto->correlation.values();
    return std::any_of(correlations.begin(), correlations.end(), [](double each) { return each != 0; });
}

Market plainMarket(const Market& quoted, const Model& model) {
    const bool isFuture = quoted.underlying == AssetClass::future;
    if (!isFuture && !quoted.quanto && quoted.compounding == Compounding::continuous) return quoted;

    const auto continuous = [&](double rate) { return continuousRate(rate, quoted.compounding); };
    Market plain{.spot = quoted.spot,
                 .rate = quoted.rate.mapped(continuous),
                 .dividendYield = quoted.dividendYield,
                 .dividends = quoted.dividends,
                 .dividendModel = quoted.dividendModel,
                 .quoting = {.compounding = quoted.compounding, .yieldFollowsRate = isFuture || quoted.quanto}};
    plain.dividendYield.update([&](const Curve& yield) { return isFuture ? plain.rate : yield.mapped(continuous); });
    if (!quoted.quanto) return plain;

    // The drift is the foreign rate less the yield and ρσσₓ (Reiner 1992). The plain yield is our rate less that.
    const double foreignRate = continuous(quoted.quanto->foreignRate);
    plain.quoting.dividendRate = foreignRate;
    if (!isFuture)
        plain.dividendYield.update([&](const Curve& yield) { return yield.plus(plain.rate).moved(-foreignRate); });
    const std::size_t count = quoted.assetCount();
    for (std::size_t asset = 0; asset < count && driftFollowsVolatility(quoted); ++asset) {
        const double slope = quoted.quanto->correlation[asset] * quoted.quanto->volatility;
        plain.quoting.yieldPerVolatility.set(asset, count, slope);
        plain.dividendYield.set(asset, count, plain.dividendYield[asset].plus(volatilityCurvesOf(model)[asset], slope));
    }
    return plain;
}

void checkQuoting(const Market& quoted, const Model& model, const Checker& inMarket) {
    if (driftFollowsVolatility(quoted) && !isBlackScholes(model)) {
        inMarket.at("quanto").refuse(
            "A quanto's drift moves with the asset's volatility, so it needs Black-Scholes, or no correlation with the "
            "exchange rate.",
            ErrorCode::unsupported);
    }
    const bool hasRandomRate = stateOf(model) == StateVariable::shortRate;
    if (quoted.isEscrowed() && !quoted.dividendsBy(unbounded).empty() && (hasRandomRate || followsSurface(model))) {
        inMarket.at("dividendModel")
            .refuse(std::string(hasRandomRate
                                    ? "Under a random interest rate the dividends' present value is random too"
                                    : "A local volatility is fitted to the whole price, at every expiry at once") +
                        ", so this model takes only dividends that drop.",
                    ErrorCode::unsupported);
    }
    if (!hasRandomRate) return;
    if (quoted.underlying == AssetClass::future || quoted.quanto) {
        inMarket.at(quoted.quanto ? "quanto" : "underlying")
            .refuse("This model makes the price grow at a random interest rate, which a future or a quanto does not.",
                    ErrorCode::unsupported);
    }
}

void checkEscrow(const Market& quoted, double horizon, const Checker& inMarket) {
    if (!quoted.isEscrowed()) return;
    // The escrow does not depend on the model.
    const Market plain = plainMarket(quoted, BlackScholes{});
    for (std::size_t asset = 0; asset < plain.assetCount(); ++asset) {
        const double escrow = plain.escrow(asset, 0, horizon);
        if (escrow < plain.spot[asset]) continue;
        inMarket.at("dividends")
            .refuse("The escrowed dividends up to expiry are worth " + toText(escrow, 6) +
                    " today, and must be worth less than the spot of " + toText(plain.spot[asset]) + '.');
    }
}

}  // namespace optionscope

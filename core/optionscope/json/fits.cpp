#include "optionscope/json/fits.hpp"

namespace optionscope::json {
namespace {

std::optional<std::string> flagOf(const QuoteReading& reading) {
    return reading.flag.empty() ? std::nullopt : std::optional(reading.flag);
}

}  // namespace

Json write(Writer /*unused*/, const QuoteReading& reading) {
    return Object()
        .add("flag", flagOf(reading))
        .add("volatility", reading.volatility)
        .add("bidVolatility", reading.bidVolatility)
        .add("askVolatility", reading.askVolatility)
        .add("price", reading.price)
        .add("bid", reading.bid)
        .add("ask", reading.ask)
        .take();
}

Json write(Writer /*unused*/, const ImpliedExpiry& implied) {
    return Object()
        .add("expiry", implied.carry.expiry)
        .add("forward", implied.carry.forward)
        .add("discount", implied.carry.discount)
        .add("forwardFrom", implied.forwardFrom)
        .add("discountFrom", implied.discountFrom)
        .take();
}

Json write(Writer /*unused*/, const ImpliedMarket& implied) {
    return Object()
        .add("market", implied.market)
        .add("expiries", implied.expiries)
        .add("quotes", implied.quotes)
        .add("warnings", implied.warnings)
        .take();
}

Json write(Writer /*unused*/, const FittedQuote& fitted) {
    return Object()
        .add("flag", flagOf(fitted.reading))
        .add("volatility", fitted.reading.volatility)
        .add("price", fitted.reading.price)
        .add("modelVolatility", fitted.modelVolatility)
        .add("modelPrice", fitted.modelPrice)
        .take();
}

Json write(Writer /*unused*/, const FittedParameter& parameter) {
    return Object()
        .add("name", parameter.name)
        .add("value", parameter.value)
        .add("standardError", parameter.standardError)
        .take();
}

Json write(Writer /*unused*/, const Calibration& fitted) {
    return Object()
        .add("model", fitted.model)
        .add("parameters", fitted.parameters)
        .add("quotes", fitted.quotes)
        .add("rmsVolatilityError", fitted.rmsVolatilityError)
        .add("rmsPriceError", fitted.rmsPriceError)
        .add("largestVolatilityError", fitted.largestVolatilityError)
        .add("warnings", fitted.warnings)
        .take();
}

}  // namespace optionscope::json

#pragma once

#include "optionscope/fitting/calibration.hpp"
#include "optionscope/fitting/implied_market.hpp"
#include "optionscope/json/write.hpp"

namespace optionscope::json {

// Fits as JSON. wasm/fits.ts declares the same shapes.

Json write(Writer /*unused*/, const QuoteReading& reading);
Json write(Writer /*unused*/, const ImpliedExpiry& implied);
Json write(Writer /*unused*/, const ImpliedMarket& implied);
Json write(Writer /*unused*/, const FittedQuote& fitted);
Json write(Writer /*unused*/, const FittedParameter& parameter);
Json write(Writer /*unused*/, const Calibration& fitted);

}  // namespace optionscope::json

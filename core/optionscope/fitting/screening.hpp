#pragma once

#include "optionscope/fitting/quotes.hpp"

namespace optionscope {

/// Flags quotes until none of the rest allows a spread, a butterfly or a calendar spread to be bought for less than
/// nothing, at their bids and asks.
void flagArbitrage(const Market& market, const std::vector<Quote>& quotes, std::vector<QuoteReading>& readings);

}  // namespace optionscope

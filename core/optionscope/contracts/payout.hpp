#pragma once

#include "optionscope/contracts/contract.hpp"
#include "optionscope/contracts/observed.hpp"

namespace optionscope {

// Contracts as methods that work backwards see them. Each takes any contract but a portfolio.

/// A barrier option's is that of its vanilla. A compound option's takes the underlying option's value as its price.
Payout payoutOf(const Contract& single);
History historyOf(const Contract& single, double spot);

/// For a payout that needs one asset's price alone.
void payOn(const Payout& payout, double time, std::span<const double> prices, std::span<double> amounts);
double payOn(const Payout& payout, double time, double price);

}  // namespace optionscope

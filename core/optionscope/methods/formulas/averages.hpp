#pragma once

#include <span>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// An average, as a lognormal.
struct AverageLaw {
    double mean = 0;
    double logVariance = 0;
    double ratioVariance = 0;  ///< of the logarithm of the final price over the average
};

AverageLaw geometricAverageLaw(const Problem& problem, const Asian& asian);

/// Exact, since a geometric average of lognormal prices is lognormal (Kemna and Vorst 1990).
double geometricAsianPrice(const Problem& problem, const Asian& asian);

/// The same with these fixings, whose weights sum to 1, in place of the contract's own.
double geometricAsianPrice(const Problem& problem, const Asian& asian, std::span<const double> times,
                           std::span<const double> weights);

/// Takes the arithmetic average to be lognormal with its true mean and variance (Turnbull and Wakeman 1991; Levy 1992).
/// `market.time` less the contract's expiry is theta's shift before its first date.
double momentMatchedAsianPrice(const FlatMarket& market, const Asian& asian);

}  // namespace optionscope

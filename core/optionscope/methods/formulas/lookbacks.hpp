#pragma once

#include <array>
#include <optional>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// What an extreme adds beyond a level is a vanilla struck there, and a rest for the paths that turn back.
struct ExtremeParts {
    double vanilla = 0;
    double rest = 0;
    /// The level and the carry, in standard deviations. Both are 0 where there can be no rest.
    double a = 0;
    double beta = 0;
    /// The two terms whose difference gives the rest, unless that is so near 0 / 0 that it is found by an integral.
    std::optional<std::array<double, 2>> directAndReflected{};
};

struct LookbackParts {
    double level = 0;    ///< the extreme so far, or a fixed strike that lies beyond it
    double secured = 0;  ///< the value if the extreme gets no farther
    ExtremeParts beyond{};
};
LookbackParts lookbackParts(const FlatMarket& market, const Lookback& lookback);

/// The value of what the maximum (`direction` +1) or minimum (-1) will add beyond `level`, which the spot has not
/// passed. Continuous monitoring (Goldman, Sosin and Gatto 1979; Conze and Viswanathan 1991).
double extremeBeyond(const FlatMarket& market, double direction, double level);

double lookbackPrice(const FlatMarket& market, const Lookback& lookback);

}  // namespace optionscope

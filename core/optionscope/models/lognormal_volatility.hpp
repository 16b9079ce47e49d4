#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/math/decay.hpp"

namespace optionscope {

/// The log price has the volatility y (S / spot)^(beta - 1), where dy = nu y dw, and dw is correlated rho with the
/// price's own noise. The members say how far a grid must reach.
struct LognormalVolatility {
    double today = 0;  ///< y
    double beta = 1;
    double nu = 0;
    double rho = 0;

    /// The steps + 1 values of y that a grid needs, around today's, which is in the middle. A path that reaches either
    /// end is frozen there, which keeps its mean.
    [[nodiscard]] std::vector<double> nodes(double time, int steps) const {
        const double deviation = std::max(nu * std::sqrt(time), 0.01);
        const double scale = 1.5 * std::min(deviation, 1.5);
        const double top = std::asinh(std::min(4.5 * deviation, 9.0) / scale);
        std::vector<double> all;
        for (int j = 0; j <= steps; ++j)
            all.push_back(today * std::exp(scale * std::sinh(top * (2.0 * j / steps - 1))));
        return all;
    }

    /// How far the log price may fall, given its deviation if y stood still. It rises no farther.
    [[nodiscard]] double reach(double time, double logDeviation) const {
        // A path goes farthest if y grows on the way, here by about three of its own deviations.
        const double distance = 6 * logDeviation * expRemainder(1, std::min(3 * nu * std::sqrt(time), 30.0));
        // What happens beyond a factor of e^15 is worth less than a millionth of the spot.
        constexpr double farthest = 15;
        const double used = (1 - beta) * distance;
        if (used >= 1) return farthest;
        return std::min(used < 1e-9 ? distance : -std::log1p(-used) / (1 - beta), farthest);
    }
};

}  // namespace optionscope

#pragma once

#include <functional>
#include <vector>

#include "optionscope/methods/grids/layout.hpp"

namespace optionscope {

/// A two-factor diffusion as a grid sees it. The log price has the variance `variance` × (S / spot)^(2 elasticity − 2),
/// which depends on a factor y that moves on its own.
struct SecondFactor {
    /// The coefficients at one value of y, per year, with the price at today's spot.
    struct Terms {
        double variance = 0;
        double drift = 0;       ///< of y
        double noise = 0;       ///< the variance of y
        double covariance = 0;  ///< of y and the log price
    };
    std::function<Terms(double y)> at;
    double today = 0;
    double elasticity = 1;
    std::vector<double> nodes{};
    /// The deviation of the log price that the grid's prices must allow for.
    double logDeviation = 0;
    /// Where cells grow several times over from one to the next, only a secant's slope keeps the mixed term stable.
    bool needsSecants = false;

    /// Whether the problem's model, jumps aside, is one.    /// As for GridPrices::of.
    double sharpness = 1;

    static bool exists(const Problem& problem);
    static SecondFactor of(const Problem& problem, const GridSize& size);
};

}  // namespace optionscope

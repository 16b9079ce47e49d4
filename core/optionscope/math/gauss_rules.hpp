#pragma once

#include <vector>

namespace optionscope {

/// The weights sum to 1.
struct GaussRule {
    std::vector<double> nodes;
    std::vector<double> weights;
};

/// The Gauss-Legendre rule for the mean of a function over [0, 1].
GaussRule gaussLegendre(int size);
/// The Gauss-Hermite rule for the mean of a function of a standard normal.
GaussRule gaussHermite(int size);

}  // namespace optionscope

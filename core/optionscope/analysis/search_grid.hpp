#pragma once

#include <vector>

#include "optionscope/analysis/inputs.hpp"

namespace optionscope {

struct SearchGrid {
    std::vector<double> points;  ///< in increasing order
    /// Amounts of money so large that rounding swamps their prices. They are worth a look only if the rest has nothing.
    std::vector<double> farPoints;
    double unit = 1;  ///< a small value of the input
};

/// A few dozen values over an input's whole range: close together where a price is likely to bend, and ever further
/// apart towards the ends.
SearchGrid searchGridOf(const Request& request, const Input& input);

}  // namespace optionscope

#pragma once

#include <span>
#include <vector>

#include "optionscope/math/matrix.hpp"

namespace optionscope {

/// Up to `most` of the rows of `values` that `candidates` names, by forward selection: each next is the one that, with
/// its square, explains most of what the earlier ones leave of the outcome. Those that add nothing are left out.
std::vector<std::size_t> mostTelling(const Matrix& values, std::vector<std::size_t> candidates,
                                     std::span<const double> outcome, std::size_t most);

}  // namespace optionscope

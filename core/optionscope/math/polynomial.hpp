#pragma once

#include <array>
#include <cstddef>

namespace optionscope {

/// The coefficients start with the constant. The even and the odd powers go side by side, which halves the wait.
template <std::size_t Count>
constexpr double polynomial(const std::array<double, Count>& coefficients, double x) {
    std::array<double, 2> sums{};
#pragma GCC unroll 16
    for (std::size_t i = Count; i > 0; --i) sums[(i - 1) % 2] = sums[(i - 1) % 2] * (x * x) + coefficients[i - 1];
    return sums[0] + x * sums[1];
}

}  // namespace optionscope

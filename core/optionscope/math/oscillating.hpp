#pragma once

#include <array>
#include <cstddef>

#include "optionscope/math/complex.hpp"

namespace optionscope {

// Integrals of a smooth function times a wave of any frequency, after Filon: the function is replaced by a series of
// Legendre polynomials, and each of those is integrated against the wave exactly (Bakhvalov and Vasil'eva 1968).

inline constexpr std::size_t legendreSize = 20;
using LegendreValues = std::array<Complex, legendreSize>;

/// The points of [-1, 1] at which a function must be sampled, in increasing order.
const std::array<double, legendreSize>& legendreNodes();

class LegendreSeries {
public:
    LegendreSeries() = default;
    explicit LegendreSeries(const LegendreValues& samples);

    /// The size of the last two terms, which bounds what the series misses of a smooth function.
    [[nodiscard]] double remainder() const;
    /// The integral over [-1, 1] of the function times exp(i frequency x).
    [[nodiscard]] Complex integralWith(double frequency) const;

private:
    LegendreValues terms_{};  ///< Each coefficient times 2 i^n.
};

}  // namespace optionscope

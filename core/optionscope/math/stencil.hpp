#pragma once

#include <cstddef>

namespace optionscope {

/// The weights of a node's lower neighbour, itself and its upper neighbour.
struct Stencil {
    double lower = 0;
    double middle = 0;
    double upper = 0;

    /// For diffusion × V″ + drift × V′, exact for parabolas however uneven the gaps.
    static Stencil of(double gapBelow, double gapAbove, double diffusion, double drift) {
        const double across = gapBelow + gapAbove;
        const double lower = (2 * diffusion - drift * gapAbove) / (gapBelow * across);
        const double upper = (2 * diffusion + drift * gapBelow) / (gapAbove * across);
        return {lower, -lower - upper, upper};
    }
    [[nodiscard]] double on(const double* values, std::ptrdiff_t stride = 1) const {
        return lower * values[-stride] + middle * values[0] + upper * values[stride];
    }
};

}  // namespace optionscope

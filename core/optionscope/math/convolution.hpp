#pragma once

#include <functional>
#include <span>
#include <vector>

#include "optionscope/math/complex.hpp"

namespace optionscope {

/// Circular convolution by the fast Fourier transform, for a length that is a power of two, at least 8. The spectrum
/// stays in bit-reversed order, which saves both shuffles.
class Convolution {
public:
    /// The factors by which a convolution multiplies each wave.
    struct Filter {
        std::vector<double> real;
        std::vector<double> imaginary;
    };

    explicit Convolution(std::size_t size);

    /// `gain(k)` is for the wave exp(2πi k j / size) over the places j, with k from 0 to size / 2.
    [[nodiscard]] Filter filter(const std::function<Complex(std::size_t k)>& gain) const;
    void apply(const Filter& filter, double* values);

private:
    std::size_t size_;
    // The factor for place j of a butterfly with this half-width is at half + j.
    std::vector<double> cosines_;
    std::vector<double> sines_;
    std::vector<double> imaginary_;
};

}  // namespace optionscope

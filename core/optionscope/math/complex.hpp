#pragma once

#include <cmath>
#include <complex>

namespace optionscope {

using Complex = std::complex<double>;

/// Gives 1 / z without the standard division's care for infinities, which takes most of its time.
inline Complex inverse(Complex z) { return std::conj(z) / (z.real() * z.real() + z.imag() * z.imag()); }

inline Complex expOf(Complex z) {
    const double size = std::exp(z.real());
    return size == 0 ? Complex{} : Complex{size * std::cos(z.imag()), size * std::sin(z.imag())};
}

/// ln(1 + z) / z, which is 1 at 0.
inline Complex logRatio(Complex z) {
    if (std::norm(z) < 1e-18) return 1.0 - z / 2.0;
    const double logSize = std::norm(z) < 0.25 ? std::log1p(2 * z.real() + std::norm(z)) : std::log(std::norm(1.0 + z));
    return Complex{logSize / 2, std::atan2(z.imag(), 1 + z.real())} * inverse(z);
}

/// (e^z - 1) / z, which is 1 at 0.
inline Complex growthRatio(Complex z) {
    if (std::norm(z) > 0.01) return (expOf(z) - 1.0) * inverse(z);
    Complex sum = 1;
    for (int n = 11; n > 1; --n) sum = 1.0 + sum * z / static_cast<double>(n);
    return sum;
}

}  // namespace optionscope

#include "optionscope/math/gauss_rules.hpp"

#include <cmath>

#include "optionscope/math/matrix.hpp"

namespace optionscope {
namespace {

/// Builds a rule from the recurrence of the orthonormal polynomials (Golub and Welsch 1969).
GaussRule ruleOfRecurrence(int size, double centre, double (*link)(double degree)) {
    Matrix jacobi(size, std::vector<double>(size));
    for (int i = 0; i < size; ++i) {
        jacobi[i][i] = centre;
        if (i > 0) jacobi[i][i - 1] = jacobi[i - 1][i] = link(i);
    }
    Spectrum spectrum = spectrumOf(jacobi);
    for (double& part : spectrum.vectors[0]) part *= part;
    return {spectrum.values, spectrum.vectors[0]};
}

}  // namespace

GaussRule gaussLegendre(int size) {
    return ruleOfRecurrence(size, 0.5, [](double n) { return n / std::sqrt(16 * n * n - 4); });
}

GaussRule gaussHermite(int size) {
    return ruleOfRecurrence(size, 0, [](double n) { return std::sqrt(n); });
}

}  // namespace optionscope

#include "optionscope/math/oscillating.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

namespace optionscope {

namespace {

using Reals = std::array<double, legendreSize>;

struct LegendreRule {
    Reals nodes{};
    std::array<Reals, legendreSize> toCoefficient{};  ///< They go by degree, then node, and are doubled.

    LegendreRule() {
        using Gauss = boost::math::quadrature::gauss<double, legendreSize>;
        constexpr std::size_t half = legendreSize / 2;
        for (std::size_t node = 0; node < legendreSize; ++node) {
            const std::size_t outwards = node < half ? half - 1 - node : node - half;
            const double x = nodes[node] = (node < half ? -1 : 1) * Gauss::abscissa()[outwards];
            double before = 0;
            double polynomial = 1;
            for (std::size_t degree = 0; degree < legendreSize; ++degree) {
                const auto n = static_cast<double>(degree);
                toCoefficient[degree][node] = (2 * n + 1) * Gauss::weights()[outwards] * polynomial;
                before = std::exchange(polynomial, ((2 * n + 1) * x * polynomial - n * before) / (n + 1));
            }
        }
    }
};

const LegendreRule& legendreRule() {
    static const LegendreRule rule;
    return rule;
}

/// The spherical Bessel functions j_0(x), j_1(x) …
Reals sphericalBessels(double x) {
    Reals values{1};
    if (std::abs(x) < 1e-8) {
        values[1] = x / 3;
        return values;
    }
    const double inverse = 1 / x;
    const double first = std::sin(x) * inverse;
    const double second = (first - std::cos(x)) * inverse;
    // The recurrence is stable upwards while the order is below x, and downwards beyond (Miller's algorithm).
    if (std::abs(x) > 16) {
        values = {first, second};
        for (std::size_t n = 2; n < legendreSize; ++n)
            values[n] = static_cast<double>(2 * n - 1) * inverse * values[n - 1] - values[n - 2];
        return values;
    }
    double above = 0;
    double value = 1e-100;
    for (int n = static_cast<int>(std::min(9 + 4 * std::abs(x), 16 + 1.7 * std::abs(x))); n > 0; --n) {
        above = std::exchange(value, (2 * n + 1) * inverse * value - above);
        if (n <= static_cast<int>(legendreSize)) values[n - 1] = value;
    }
    // Either of the first two may be near a zero, but not both.
    const double factor = std::abs(first) > std::abs(second) ? first / value : second / above;
    for (double& each : values) each *= factor;
    return values;
}

}  // namespace

const std::array<double, legendreSize>& legendreNodes() { return legendreRule().nodes; }

LegendreSeries::LegendreSeries(const LegendreValues& samples) {
    const LegendreRule& rule = legendreRule();
    Complex turn = 1;
    for (std::size_t degree = 0; degree < legendreSize; ++degree, turn = {-turn.imag(), turn.real()}) {
        Complex sum;
        for (std::size_t node = 0; node < legendreSize; ++node) sum += rule.toCoefficient[degree][node] * samples[node];
        terms_[degree] = turn * sum;
    }
}

double LegendreSeries::remainder() const {
    return std::sqrt(std::norm(terms_[legendreSize - 1]) + std::norm(terms_[legendreSize - 2]));
}

Complex LegendreSeries::integralWith(double frequency) const {
    const Reals bessels = sphericalBessels(frequency);
    Complex sum;
    for (std::size_t degree = 0; degree < legendreSize; ++degree) sum += bessels[degree] * terms_[degree];
    return sum;
}

}  // namespace optionscope

#include "optionscope/math/black.hpp"

#include <numbers>

#include <boost/math/quadrature/gauss.hpp>

#include "optionscope/math/normal.hpp"
#include "support.hpp"

namespace {

/// b as the integral of its vega, in extended precision. The integrand is positive, so nothing cancels.
double integratedVega(long double x, long double s) {
    const auto vega = [x](long double u) { return std::exp(-(x * x / (u * u) + u * u / 4) / 2); };
    long double sum = 0;
    for (long double high = s; high > 1e-22L * s;) {
        // Pieces across which the integrand changes by a few powers of e.
        const long double low = high / (1 + 1 / (1 + (x * x / (high * high) + high * high / 4) / 4));
        const long double piece = boost::math::quadrature::gauss<long double, 20>::integrate(vega, low, high);
        sum += piece;
        if (piece < 1e-22L * sum) break;
        high = low;
    }
    return static_cast<double>(sum / std::sqrt(2 * std::numbers::pi_v<long double>));
}

template <class Check>
void overTheDomain(Check check) {
    for (const double s : {1e-9, 1e-4, 0.01, 0.1, 0.3, 0.7, 0.999, 1.001, 2.0, 5.0, 9.0}) {
        for (const double deviations : {0.0, 1e-6, 0.01, 0.3, 1.0, 1.9, 2.1, 4.0, 8.0, 11.9, 12.1, 20.0, 30.0}) {
            CAPTURE(s);
            CAPTURE(deviations);
            check(-deviations * s, s, deviations);
        }
    }
}

}  // namespace

TEST_CASE("normalised Black keeps its relative accuracy out to 30 standard deviations") {
    overTheDomain([](double x, double s, double deviations) {
        CHECK(normalisedBlack(x, s) == relative(integratedVega(x, s), 2e-15 * (1 + deviations * deviations)));
    });
}

TEST_CASE("its inverse recovers the spread as nearly as the price's own rounding allows") {
    overTheDomain([](double x, double s, double /*deviations*/) {
        const double b = integratedVega(x, s);
        const double vega = normalDensity(x / s) * std::exp(-s * s / 8);
        CHECK(normalisedBlackInverse(x, b) == Near{s, 2e-15 * s + 4e-16 * b / vega});
    });
}

TEST_CASE("the inverse copes with the smallest and the largest prices") {
    for (const double x : {-1e-8, -0.5, -40.0}) {
        CAPTURE(x);
        CHECK(normalisedBlack(x, normalisedBlackInverse(x, 1e-300)) == relative(1e-300, 1e-11));
        CHECK(normalisedBlackInverse(x, 5e-324) == relative(-x / 38, 0.03));
        const double ceiling = std::exp(x / 2);
        CHECK(normalisedBlack(x, normalisedBlackInverse(x, std::nextafter(ceiling, 0.0))) == relative(ceiling, 4e-16));
    }
}

TEST_CASE("cdfOverDensity agrees with extended precision") {
    for (int i = 0; i < 4000; ++i) {
        const double z = -0.0137 * i;
        const long double x = -z / std::numbers::sqrt2_v<long double>;
        const long double expected = std::sqrt(std::numbers::pi_v<long double> / 2) * std::exp(x * x) * std::erfc(x);
        REQUIRE(cdfOverDensity(z) == relative(static_cast<double>(expected), 1e-15));
    }
}

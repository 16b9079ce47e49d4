#include "optionscope/models/variance_process.hpp"

#include "support.hpp"

namespace {

/// Heston's Riccati equations by Runge-Kutta steps, which know nothing of branch cuts.
Complex integratedLogMoment(const VarianceProcess& process, Complex power, double time) {
    const auto slope = [&](Complex b) {
        return (power * power - power) / 2.0 + (process.rho * process.xi * power - process.kappa) * b +
               process.xi * process.xi / 2 * b * b;
    };
    constexpr int steps = 6000;
    const double h = time / steps;
    Complex b = 0;
    Complex integral = 0;
    for (int step = 0; step < steps; ++step) {
        const Complex second = b + h / 2 * slope(b);
        const Complex third = b + h / 2 * slope(second);
        const Complex fourth = b + h * slope(third);
        integral += h / 6 * (b + 2.0 * second + 2.0 * third + fourth);
        b += h / 6 * (slope(b) + 2.0 * slope(second) + 2.0 * slope(third) + slope(fourth));
    }
    return process.kappa * process.theta * integral + process.v0 * b;
}

}  // namespace

TEST_CASE("Heston's characteristic function solves its equations from one day to thirty years") {
    for (const VarianceProcess process : {VarianceProcess{0.04, 0.3, 0.09, 1.5, -0.9},
                                          {0.1, 0.1, 0.05, 1, 0.8},
                                          {0.04, 0, 0.04, 1e-9, 0.3},
                                          {0, 5, 0.04, 0.5, -1}}) {
        for (const double time : {1 / 365.0, 1.0, 30.0}) {
            for (const double u : {0.0, 0.7, 9.0}) {
                const Complex expected = integratedLogMoment(process, {0.5, u}, time);
                CHECK(std::abs(process.logMoment({0.5, u}, time) - expected) < 1e-6 * std::abs(expected) + 1e-14);
            }
        }
    }
}

#include "optionscope/models/variance_process.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/market/schedule.hpp"
#include "optionscope/math/decay.hpp"

namespace optionscope {

namespace {

/// The time at which E[S^power] becomes infinite, for a real power above 1 (Andersen and Piterbarg 2007).
double explosionTime(double beta, double discriminant) {
    const double root = std::sqrt(std::abs(discriminant));
    if (discriminant < 0) return 2 * std::atan2(root, -beta) / root;
    if (beta >= 0) return unbounded;
    return root == 0 ? -2 / beta : 2 * std::atanh(-root / beta) / root;
}

}  // namespace

double VarianceProcess::mean(double time) const {
    return v0 * std::exp(-kappa * time) + theta * kappa * decayIntegral(kappa, time);
}

double VarianceProcess::meanIntegral(double time) const {
    return v0 * decayIntegral(kappa, time) + theta * kappa * time * time * expRemainder(2, -kappa * time);
}

// The form with exp(-root time) never crosses the logarithm's branch cut (Albrecher and others 2007). It is arranged so
// that nothing is divided by xi or by the root, and nothing cancels when either is small.
Complex VarianceProcess::logMoment(Complex power, double time) const {
    const Complex convexity = power * power - power;
    const Complex beta = kappa - rho * xi * power;
    const Complex discriminant =
        kappa * kappa + xi * power * (xi - 2 * kappa * rho - xi * (1 - rho) * (1 + rho) * power);
    if (power.imag() == 0 && power.real() > 1 && time >= explosionTime(beta.real(), discriminant.real()))
        return unbounded;

    const Complex root = std::sqrt(discriminant);
    const Complex faded = time * growthRatio(-root * time);
    // (beta - root) / xi², by whichever of two equal forms does not cancel. With no xi and no kappa it is not needed.
    const Complex sum = beta + root;
    const Complex level = beta.real() < 0      ? (beta - root) / (xi * xi)
                          : std::norm(sum) > 0 ? convexity * inverse(sum)
                                               : 0.0;
    const Complex bend = (xi * xi / 2) * level * faded;
    return kappa * theta * level * (time - faded * logRatio(bend)) + (v0 / 2) * convexity * faded * inverse(1.0 + bend);
}

Stepping varianceStepping(const std::vector<VarianceProcess>& processes, double expiry) {
    double usual = std::max(100.0, 25 * expiry);
    double least = 1;
    for (const VarianceProcess& process : processes) {
        usual = std::max(usual, 5 * process.kappa * expiry);
        // The martingale correction exists if rho xi (1 + kappa h / 2) (1 - exp(-kappa h)) / kappa < 1, for a step h.
        if (process.exponent == 0.5) least = std::max(least, 1.25 * process.rho * process.xi * expiry);
    }
    const auto count = [](double steps) { return static_cast<int>(std::ceil(std::min(steps, 1.0 + dateLimit))); };
    return {.usualSteps = count(std::max(std::min(usual, 2000.0), least)),
            .leastSteps = count(least),
            .bridgesExactly = false};
}

}  // namespace optionscope

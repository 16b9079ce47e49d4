#include "optionscope/models/cgmy.hpp"

#include <algorithm>

#include "optionscope/models/quantile_stepper.hpp"

namespace optionscope {
namespace {

/// ((1 + w)^y − 1) / (y (y − 1)), give or take a multiple of w, which the drift takes up. Γ(−y) has poles at 0 and 1,
/// and each of the two forms passes smoothly through one of them.
Complex temperedPower(Complex w, double y) {
    const Complex logarithm = w * logRatio(w);
    if (y < 0.75) return logarithm * growthRatio(y * logarithm) / (y - 1);
    return ((1.0 + w) * logarithm * growthRatio((y - 1) * logarithm) - w) / y;
}

}  // namespace

void Cgmy::check(const Checker& checker) const {
    if (y == 2) checker.at("y").refuse("Y must be below 2, where the small jumps' variance becomes infinite.");
    checkDerivedVolatility(deviation(), "The volatility that C, G, M and Y give", checker.at("c"));
}

void Cgmy::scaleVolatility(double factor) {
    // Jumps grow only while the price keeps a variance. Beyond that they come more often.
    const double stretch = std::min(factor, std::max(m / 3, 1.0));
    g /= stretch;
    m /= stretch;
    c *= factor * factor * std::pow(stretch, y - 2);
}

double Cgmy::unitVariance() const { return std::tgamma(2 - y) * (std::pow(m, y - 2) + std::pow(g, y - 2)); }

Complex Cgmy::logMoment(Complex power, double time, std::size_t /*asset*/) const {
    if (power.imag() == 0 && (power.real() >= m || power.real() <= -g)) return unbounded;
    // Each side gives C Γ(−Y) ((decay ∓ power)^Y − decay^Y), less the drift that keeps the forward.
    const auto side = [&](double decay, double sign) {
        return std::pow(decay, y) * (temperedPower(sign / decay * power, y) - power * temperedPower(sign / decay, y));
    };
    return c * time * std::tgamma(2 - y) * (side(m, -1) + side(g, 1));
}

std::unique_ptr<PathStepper> Cgmy::stepper(const StepSetting& setting) const {
    return quantileStepper([model = *this](Complex power) { return model.logMoment(power, 1, 0); }, deviation(),
                           setting);
}

}  // namespace optionscope

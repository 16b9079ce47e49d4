#include "optionscope/models/nig.hpp"

#include <algorithm>

#include "optionscope/models/quantile_stepper.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

void Nig::check(const Checker& checker) const {
    if (beta <= -alpha || beta >= alpha - 1) {
        checker.at("beta").refuse(
            "The price has a distribution and a mean only if β lies between −α and α − 1: here, above " +
            toText(-alpha, 6) + " and below " + toText(alpha - 1, 6) + '.');
    }
    checkDerivedVolatility(deviation(), "The volatility that α, β and δ give", checker.at("delta"));
}

void Nig::scaleVolatility(double factor) {
    // Jumps grow only while the price keeps a variance. Beyond that they come more often.
    const double stretch = std::min(factor, std::max((alpha - beta) / 3, 1.0));
    alpha /= stretch;
    beta /= stretch;
    delta *= factor * factor / stretch;
}

double Nig::unitVariance() const { return alpha * alpha / std::pow((alpha - beta) * (alpha + beta), 1.5); }

Complex Nig::logMoment(Complex power, double time, std::size_t /*asset*/) const {
    if (power.imag() == 0 && std::abs(beta + power.real()) > alpha) return unbounded;
    // This is √(α² − β²) − √(α² − (β + p)²), in a form that does not cancel.
    const auto exponent = [this, atZero = std::sqrt((alpha - beta) * (alpha + beta))](auto p) {
        return p * (2 * beta + p) * inverse(atZero + std::sqrt((alpha - beta - p) * (alpha + beta + p)));
    };
    return delta * time * (exponent(power) - power * exponent(1.0));
}

std::unique_ptr<PathStepper> Nig::stepper(const StepSetting& setting) const {
    return quantileStepper([model = *this](Complex power) { return model.logMoment(power, 1, 0); }, deviation(),
                           setting);
}

}  // namespace optionscope

#include "optionscope/models/kou.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/random/normals.hpp"

namespace optionscope {
namespace {

/// E[exp(power × a jump's log size)] − 1
Complex excessMoment(const Kou& model, Complex power) {
    const auto side = [power](double share, double size) {
        return share > 0 ? share * size * power / (1.0 - size * power) : 0;
    };
    return side(model.upProbability, model.upSize) + side(1 - model.upProbability, -model.downSize);
}

std::vector<JumpSource> sourcesOf(const Kou& model) {
    const auto side = [&](double share, double size) {
        const auto fill = [size](RandomStream& stream, Column& logSizes) {
            fillExponential(stream, logSizes);
            scale(logSizes, size);
        };
        return JumpSource{model.intensity * share, size / (1 - size), fill};
    };
    return {side(model.upProbability, model.upSize), side(1 - model.upProbability, -model.downSize)};
}

}  // namespace

void Kou::scaleVolatility(double factor) {
    volatility *= factor;
    upSize = std::min(upSize * factor, std::max(upSize, 0.5));
    downSize *= factor;
}

double Kou::logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
    const double meanSquare = 2 * (upProbability * upSize * upSize + (1 - upProbability) * downSize * downSize);
    return std::sqrt((volatility * volatility + intensity * meanSquare) * time);
}

Complex Kou::logMoment(Complex power, double time, std::size_t /*asset*/) const {
    const Complex diffusion = (power * power - power) * (volatility * volatility * time / 2);
    if (intensity == 0) return diffusion;
    const bool hasNoMoment =
        (upProbability > 0 && power.real() * upSize >= 1) || (upProbability < 1 && power.real() * downSize <= -1);
    if (power.imag() == 0 && hasNoMoment) return unbounded;
    return diffusion + intensity * time * (excessMoment(*this, power) - power * excessMoment(*this, 1));
}

Stepping Kou::stepping(double expiry) const { return withJumps({.isSmooth = true}, sourcesOf(*this), expiry); }

std::unique_ptr<PathStepper> Kou::stepper(const StepSetting& setting) const {
    return withJumps(BlackScholes{volatility}.stepper(setting), sourcesOf(*this), setting);
}

}  // namespace optionscope

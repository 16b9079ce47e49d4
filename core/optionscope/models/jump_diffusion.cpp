#include "optionscope/models/jump_diffusion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

JumpDiffusion withLognormalJumps(Model diffusion, const std::vector<JumpKind>& kinds) {
    JumpDiffusion parts{std::move(diffusion)};
    for (const JumpKind& kind : kinds) {
        parts.intensity += kind.intensity;
        parts.meanGain += kind.intensity * kind.meanJump;
        if (!kind.isRuin()) parts.blur = std::min(parts.blur, kind.jumpVolatility);
    }
    parts.excess = [kinds](double side, double level) {
        double sum = 0;
        for (const auto& [intensity, meanJump, deviation] : kinds) {
            const double mean = 1 + meanJump;
            const double d1 =
                deviation > 0 && mean > 0 ? std::log(mean / level) / deviation + deviation / 2 : unbounded;
            // Beyond nine deviations the time value is lost in rounding.
            sum +=
                intensity * (std::abs(d1) > 9 + deviation
                                 ? std::max(side * (mean - level), 0.0)
                                 : side * (mean * normalCdf(side * d1) - level * normalCdf(side * (d1 - deviation))));
        }
        return sum;
    };
    return parts;
}

JumpDiffusion withExponentialJumps(const Kou& model) {
    const double up = model.intensity * model.upProbability;
    const double down = model.intensity - up;
    const double rise = up * model.upSize / (1 - model.upSize);
    const double fall = down * model.downSize / (1 + model.downSize);
    const auto excess = [=](double side, double level) {
        // The side that is out of the money sees one kind of jump, and parity gives the other.
        const double outside = level >= 1 ? (rise > 0 ? rise * std::pow(level, 1 - 1 / model.upSize) : 0)
                                          : (fall > 0 ? fall * std::pow(level, 1 + 1 / model.downSize) : 0);
        return (side > 0) == (level >= 1) ? outside : outside + side * (rise - fall + model.intensity * (1 - level));
    };
    // The density has a step at 0, so it smooths less than a normal of its size.
    return {BlackScholes{model.volatility}, model.intensity, rise - fall, std::min(model.upSize, model.downSize) / 2,
            excess};
}

}  // namespace

std::optional<JumpDiffusion> jumpDiffusionOf(const Model& model) {
    if (!hasPoissonJumps(model)) return std::nullopt;
    if (const auto* kou = std::get_if<Kou>(&model)) return withExponentialJumps(*kou);
    if (const auto* merton = std::get_if<Merton>(&model))
        return withLognormalJumps(BlackScholes{merton->volatility}, merton->jumps);
    const auto* heston = std::get_if<Heston>(&model);
    if (heston == nullptr) return std::nullopt;
    Heston smooth = *heston;
    smooth.jumps.clear();
    return withLognormalJumps(std::move(smooth), heston->jumps);
}

}  // namespace optionscope

#include "optionscope/models/jumps.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/market/schedule.hpp"
#include "optionscope/random/gamma.hpp"
#include "optionscope/random/ziggurat.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

double totalIntensity(std::span<const JumpKind> kinds) {
    double sum = 0;
    for (const JumpKind& kind : kinds) sum += kind.intensity;
    return sum;
}

double meanGrowth(std::span<const JumpKind> kinds) {
    double sum = 0;
    for (const JumpKind& kind : kinds) sum += kind.intensity * kind.meanJump;
    return sum;
}

/// ln E[factor^power] for one jump.
Complex logFactorMoment(const JumpKind& kind, Complex power) {
    return power * (kind.meanLogSize() + power * (kind.jumpVolatility * kind.jumpVolatility / 2));
}

}  // namespace

void checkJumpCount(double expected, const Checker& field) {
    constexpr double most = 1e6;
    if (expected > most)
        field.refuse("Jumps a year × expiry is " + toText(expected, 4) + ", and may be at most " + toText(most) + '.',
                     ErrorCode::limit);
}

void checkJumps(std::span<const JumpKind> kinds, double horizon, const Checker& checker) {
    checkJumpCount(totalIntensity(kinds) * horizon, checker.at("jumps"));
}

double jumpVariance(std::span<const JumpKind> kinds) {
    double sum = 0;
    for (const JumpKind& kind : kinds) {
        if (!kind.isRuin())
            sum += kind.intensity * (std::pow(kind.meanLogSize(), 2) + std::pow(kind.jumpVolatility, 2));
    }
    return sum;
}

void scaleJumps(std::span<JumpKind> kinds, double factor) {
    for (JumpKind& kind : kinds) {
        kind.meanJump = std::pow(1 + kind.meanJump, factor) - 1;
        kind.jumpVolatility *= factor;
    }
}

Complex jumpLogMoment(std::span<const JumpKind> kinds, Complex power, double time) {
    Complex sum = -power * meanGrowth(kinds);
    for (const JumpKind& kind : kinds) {
        const Complex exponent = logFactorMoment(kind, power);
        sum += kind.intensity * (kind.isRuin() ? -1.0 : exponent * growthRatio(exponent));
    }
    return sum * time;
}

double jumpLogMomentBound(std::span<const JumpKind> kinds, Complex power, double time) {
    double sum = -power.real() * meanGrowth(kinds);
    for (const JumpKind& kind : kinds) sum += kind.intensity * std::expm1(logFactorMoment(kind, power).real());
    return sum * time;
}

std::vector<JumpSource> sourcesOf(std::span<const JumpKind> kinds) {
    std::vector<JumpSource> sources;
    for (const JumpKind& kind : kinds) {
        const auto fill = [mean = kind.meanLogSize(), deviation = kind.jumpVolatility](RandomStream& stream,
                                                                                       Column& logSizes) {
            fillByZiggurat(stream, logSizes);
            compute(
                logSizes, [=](Lanes z) { return mean + deviation * z; }, logSizes);
        };
        sources.push_back({kind.intensity, kind.meanJump, fill});
    }
    return sources;
}

}  // namespace optionscope

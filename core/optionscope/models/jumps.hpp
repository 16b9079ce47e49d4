#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/models/jump_stepper.hpp"
#include "optionscope/models/stepping.hpp"

namespace optionscope {

inline constexpr Field intensityField{.name = "intensity",
                                      .label = "Jumps a year",
                                      .help = "The expected number.",
                                      .required = true,
                                      .range = nonNegative,
                                      .limit = 1e6,
                                      .usual = {0, 10}};

/// One kind of Poisson jump, which multiplies the price by a lognormal factor (Merton 1976).
struct JumpKind {
    double intensity = 1;
    double meanJump = -0.1;
    double jumpVolatility = 0.1;

    static void fields(auto& self, auto&& field) {
        field(self.intensity, intensityField);
        field(self.meanJump, {.name = "meanJump",
                              .label = "Mean jump",
                              .help = "The expected change, as a share of the price. −1 (−100%) is ruin.",
                              .required = true,
                              .unit = Unit::fraction,
                              .range = {.least = -1},
                              .limit = 100,
                              .unlikely = 2,
                              .usual = {-0.5, 0.5}});
        field(self.jumpVolatility, {.name = "jumpVolatility",
                                    .label = "Jump volatility",
                                    .help = "The standard deviation of a jump's log return.",
                                    .required = true,
                                    .unit = Unit::fraction,
                                    .range = nonNegative,
                                    .limit = 10,
                                    .unlikely = 2,
                                    .usual = {0, 0.5}});
    }

    [[nodiscard]] bool isRuin() const { return meanJump == -1; }
    [[nodiscard]] double meanLogSize() const {
        return isRuin() ? ruinedLogReturn : std::log1p(meanJump) - jumpVolatility * jumpVolatility / 2;
    }
};

constexpr Field jumpsField(bool required) {
    return {.name = "jumps",
            .label = "Jumps",
            .help = "Independent kinds of jump.",
            .required = required,
            .longest = 100,
            .item = "Jump"};
}

// These give what jumps add to a model. The drift is lowered by their mean, so that the forward stays as it was.

void checkJumpCount(double expected, const Checker& field);
void checkJumps(std::span<const JumpKind> kinds, double horizon, const Checker& checker);
/// The variance that jumps add to a year's log return, ruin aside.
double jumpVariance(std::span<const JumpKind> kinds);
void scaleJumps(std::span<JumpKind> kinds, double factor);
/// The jumps' part of the log moment, for a power whose real part is positive.
Complex jumpLogMoment(std::span<const JumpKind> kinds, Complex power, double time);
/// The most that the real part of jumpLogMoment can be, at this power or farther from the real axis.
double jumpLogMomentBound(std::span<const JumpKind> kinds, Complex power, double time);
std::vector<JumpSource> sourcesOf(std::span<const JumpKind> kinds);

}  // namespace optionscope

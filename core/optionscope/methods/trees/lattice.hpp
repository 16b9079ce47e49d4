#pragma once

#include <array>
#include <cmath>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

enum class Tree { crr, forward, jarrowRudd, leisenReimer };

constexpr auto choices(Tree /*unused*/) {
    return std::array{
        Kind{"crr", "Cox-Ross-Rubinstein",
             "Up by exp(σ√h) or down by its inverse, so that the tree stays centred on the spot."},
        Kind{"forward", "Forward", "Up or down by σ√h around the forward price."},
        Kind{"jarrow-rudd", "Jarrow-Rudd", "Up or down by σ√h around the mean log return, each with probability ½."},
        Kind{"leisen-reimer", "Leisen-Reimer",
             "Centred on the strike, so that the price converges smoothly. Takes an odd number of steps."}};
}

/// A recombining binomial tree. After i steps, j of them up, the price is spot * exp(j logUp + (i - j) logDown).
struct Lattice {
    int steps = 0;
    double stepLength = 0;
    double logUp = 0;
    double logDown = 0;
    double upProbability = 0.5;

    /// The moves match the model's volatility. The probability is not checked.
    static Lattice of(const Problem& problem, Tree tree, int steps);

    /// The price at a node, over the spot.
    [[nodiscard]] double growthTo(int step, int ups) const { return std::exp(ups * logUp + (step - ups) * logDown); }

    /// A probability of 0 or 1 would let the asset beat the bond, or lose to it, for certain.
    [[nodiscard]] bool isFreeOfArbitrage() const { return upProbability > 0 && upProbability < 1 && logUp >= logDown; }
};

/// Black-Scholes d2 for the contract's first level: how many standard deviations the price is expected to end above it.
double strikeScore(const Problem& problem);

}  // namespace optionscope

#include "optionscope/methods/trees/lattice.hpp"

#include <cmath>
#include "optionscope/math/lognormal.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {
namespace {

/// The probability per step at which a majority of n steps is as likely as a normal below z (Peizer and Pratt's second
/// inversion, as in Leisen and Reimer 1996).
double majorityProbability(double z, double n) {
    const double scaled = z / (n + 1.0 / 3 + 0.1 / (n + 1));
    return 0.5 + std::copysign(std::sqrt(-std::expm1(-scaled * scaled * (n + 1.0 / 6))), z) / 2;
}

}  // namespace

double strikeScore(const Problem& problem) {
    const Lognormal law{problem.forward(0, problem.timeLeft()), problem.spread()};
    return -law.scoreOf(levelsOf(problem.contract).front().price);
}

Lattice Lattice::of(const Problem& problem, Tree tree, int steps) {
    const double length = problem.timeLeft() / steps;
    const double growth = flatMarketOf(problem).carry() * length;
    const double move = volatilityOf(problem.model, problem.market) * std::sqrt(length);
    // With no spread every tree is the one certain path.
    if (move == 0) return {steps, length, growth, growth, 0.5};

    switch (tree) {
        case Tree::crr: return {steps, length, move, -move, std::expm1(growth + move) / std::expm1(2 * move)};
        case Tree::forward: return {steps, length, growth + move, growth - move, 1 / (1 + std::exp(move))};
        case Tree::jarrowRudd: {
            const double drift = growth - move * move / 2;
            return {steps, length, drift + move, drift - move, 0.5};
        }
        case Tree::leisenReimer: {
            const double d2 = strikeScore(problem);
            const double up = majorityProbability(d2, steps);
            const double upInShares = majorityProbability(d2 + problem.spread(), steps);
            if (upInShares >= 1) return {steps, length, 0, 0, 1};
            return {steps, length, growth + std::log(upInShares / up), growth + std::log((1 - upInShares) / (1 - up)),
                    up};
        }
    }
    return {};
}

}  // namespace optionscope

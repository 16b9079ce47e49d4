#pragma once

#include <memory>
#include <vector>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// An option that resembles the contract and has an exact price.
struct Companion {
    std::unique_ptr<PathPayoff> payoff;
    double price = 0;
    double quantity = 1;
};

// Terms that depend on the market, such as a strike at the forward, are set in `unshifted`, so that the same option is
// valued in each of the Greeks' shifted problems.

/// For each leg, a vanilla with its right and strike where it has them, and otherwise a call at the forward. With
/// several assets, a call at the forward on each.
std::vector<Companion> europeanCompanions(const Problem& problem, const Problem& unshifted, const Timeline& timeline);

bool hasGeometricCompanion(const SingleContract& contract);

/// For each leg that has one. An average is priced on the simulation's own dates, so that its steps add no bias.
std::vector<Companion> geometricCompanions(const Problem& problem, const Problem& unshifted, const Timeline& timeline);

}  // namespace optionscope

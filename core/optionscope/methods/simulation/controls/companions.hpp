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

/// For each leg, a vanilla with its right and strike where it has them, and otherwise a call at the forward. With
/// several assets, a call at the forward on each.
std::vector<Companion> europeanCompanions(const Problem& problem, const Timeline& timeline);

bool hasGeometricCompanion(const SingleContract& contract);

/// For each leg that has one. An average is priced on the simulation's own dates, so that its steps add no bias.
std::vector<Companion> geometricCompanions(const Problem& problem, const Timeline& timeline);

}  // namespace optionscope

#pragma once

#include "optionscope/contracts/contract.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

/// A stage as a rollback carries it. A knock-in lies over the vanilla that it becomes, and a compound option over its
/// underlying option.
struct Layer : Stage {
    /// Its place among the description's stages, by which outcomes name it.
    std::size_t stage = 0;
    /// Where its payoff jumps, if the holder may exercise early. See withJumpLevels.
    std::vector<double> jumpLevels{};

    /// The power of the price with which a payoff of unknown shape grows, far up (`direction` +1) or, of its inverse,
    /// far down (-1); 0 if it grows no faster than a straight line. A lattice must reach the farther for it.
    [[nodiscard]] double growthPower(double spot, double logDeviation, double direction) const;
};

/// The stages of a contract on one asset whose value at a node does not depend on the path there, less any that the
/// model values on entry. The last layer is the contract's own.
using Claim = std::vector<Layer>;

/// For a problem with one leg. `method` begins the sentence.
Refusal whyNoClaim(const Problem& leg, const std::string& method);
/// For a method that has the model value any stage which is at the money on entry.
Refusal whyNoValuesOnEntry(const Problem& leg, const std::string& method);
Claim claimOf(const Contract& single);
/// The claim of a leg, with the jump levels that its paths may reach.
Claim withJumpLevels(const Problem& leg);
/// Whether a leg has a barrier, or a payoff that jumps within the reach of its paths.
bool valueJumps(const Problem& leg);

/// As startByLegs, but first settles any barrier that today's spot has touched. No leg's price is below its lower
/// bound.
JobPtr<Estimate> startByLiveLegs(const Problem& problem, WantedGreeks greeks, const Pricer& start);

/// Today, the horizon, and each time between at which something happens to a leg's claim, or its market or model
/// changes.
std::vector<double> gridDatesOf(const Problem& leg);

}  // namespace optionscope

#pragma once

#include "optionscope/contracts/payout.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

/// One value that a rollback carries. Most contracts are one layer. A knock-in lies over the vanilla that it becomes,
/// and a compound option over its underlying option.
struct Layer {
    double expiry = 0;
    Payout payout{};
    ExerciseRights rights{};
    /// If the payout is this option on the value of the layer below, in place of the asset's price.
    std::optional<Vanilla> onLayerBelow{};
    bool payoutVariesWithTime = false;
    bool payoutJumps = false;
    /// Where it does, if the holder may exercise early. See withJumpLevels.
    std::vector<double> jumpLevels{};
    /// The prices at which the payout bends or jumps, if they are known and it is straight between them.
    std::optional<std::vector<double>> breaks{};

    std::optional<double> lower{};
    std::optional<double> upper{};
    Schedule monitoring{};
    /// Paid at a touch. If there is none, a touch gives the layer below.
    std::optional<double> rebate{};

    /// The power of the price with which a typed payout grows, far up (`direction` +1) or, of its inverse, far down
    /// (-1); 0 if it grows no faster than a straight line. A lattice must reach the farther for it.
    [[nodiscard]] double growthPower(double spot, double spread, double direction) const;

    [[nodiscard]] bool hasBarrier() const { return lower || upper; }
    [[nodiscard]] bool hasContinuousBarrier() const { return hasBarrier() && monitoring.continuous(); }
    [[nodiscard]] bool isTouchedBy(double price) const {
        return (lower && price <= *lower) || (upper && price >= *upper);
    }
};

/// A contract on one asset whose value at a node does not depend on the path there. The last layer is the contract's.
using Claim = std::vector<Layer>;

/// For a problem with one leg. `method` begins the sentence.
Refusal whyNoClaim(const Problem& leg, const std::string& method);
Claim claimOf(const Contract& single);
/// The claim of a leg, with the jump levels that its paths may reach.
Claim withJumpLevels(const Problem& leg);
/// Whether a leg has a barrier, or a payoff that jumps within the reach of its paths.
bool valueJumps(const Problem& leg);

/// As startByLegs, but first settles any barrier that today's spot has touched. No leg's price is below its lower
/// bound.
JobPtr<Estimate> startByLiveLegs(const Problem& problem, bool greeks, const Pricer& start);

/// Today, the horizon, and each time between at which something happens to a leg's claim, or its market or model
/// changes.
std::vector<double> gridDatesOf(const Problem& leg);

}  // namespace optionscope

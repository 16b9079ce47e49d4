#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// A contract's delta and gamma in each asset, on one date, for a block of paths.
struct Holdings {
    std::vector<Column> delta;
    std::vector<Column> gamma;
};

/// Approximate Greeks for one contract along its paths, from the flat Black-Scholes market most like its own.
/// However rough they are, a hedge's gains have a mean of zero, so
/// a poor rule costs variance and never bias.
class HedgeRule {
public:
    virtual ~HedgeRule() = default;
    /// For a date before the contract's expiry. `memory` is its PathPayoff's.
    virtual void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
                       const Column* memory) = 0;
};

/// From the contract's formula, or the continuous one nearest to it. Null if there is none.
std::unique_ptr<HedgeRule> tabulatedRule(const Problem& leg, const Timeline& timeline);

/// For averages and several assets: as if what the option is written on were normal. Null for other contracts.
std::unique_ptr<HedgeRule> normalRule(const Problem& leg, const Timeline& timeline);

/// From whichever of the two has one. The rule must not outlive the timeline.
inline std::unique_ptr<HedgeRule> hedgeRuleOf(const Problem& leg, const Timeline& timeline) {
    std::unique_ptr<HedgeRule> rule = tabulatedRule(leg, timeline);
    return rule ? std::move(rule) : normalRule(leg, timeline);
}

}  // namespace optionscope

#pragma once

#include "optionscope/methods/trees/moves.hpp"

namespace optionscope {

/// What a tree's nodes do when an input is shifted for a Greek.
struct NodeLayout {
    /// Delta, gamma and theta are read from one tree's nodes, with no shift.
    bool givesGamma = false;
    /// The nodes stay put when the rate is shifted.
    bool ignoresRate = false;
    /// Whatever is shifted, the payoff's one jump stays midway between two nodes.
    bool straddlesJump = false;

    /// Of a binomial tree.
    static NodeLayout of(const Problem& leg, const TreeRule& rule, bool givesGamma);
};

/// As nodes slide across a barrier or a jump in the payoff, a tree's price moves in saw teeth, whose slope does not
/// tend to the true one however many the steps. This leaves out, with a warning, each Greek that is such a slope.
JobPtr<Estimate> withoutGreeksAtJumps(JobPtr<Estimate> job, const Problem& leg, NodeLayout layout);

}  // namespace optionscope

#pragma once

#include "optionscope/methods/rollback/rollback.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {

/// One finished time slice of a lattice. Under Heston, at the variance nearest today's.
struct SeenSlice {
    double time = 0;
    std::vector<double> prices;
    std::vector<double> values;
    std::vector<NodeState> states;
    bool mayExercise = false;
};

/// Rolls a leg back on a settled method's lattice, and keeps up to about 150 slices, from today. Those on the
/// contract's own dates come first.
JobPtr<std::vector<SeenSlice>> watchSlices(const Method& method, const Problem& leg);

/// Of one node, at one level of the model's second factor.
NodeState stateAt(const SliceView& slice, std::size_t level, std::size_t node);

/// The prices that a picture of the leg should hold.
Range pricesInView(const Problem& leg);

}  // namespace optionscope

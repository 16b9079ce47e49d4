#pragma once

#include "optionscope/valuation/problem.hpp"
#include "optionscope/workings/workings.hpp"

namespace optionscope {

/// Adds the steps from the market as it was quoted to the spot, rate and yield that `priced` is valued with. They come
/// first among the lines, or in a table where the lines are a tree's node's.
Workings withMarketWorkings(Workings workings, const Market& quoted, const Problem& priced);

}  // namespace optionscope

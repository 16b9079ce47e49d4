#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// What one unit of the underlying asset has become by some time: units, which a yield adds to, and cash dividends.
struct Holding {
    double units = 1;
    double cash = 0;
};

/// The cash earns no interest. A future has no income.
Holding holdingAt(const Market& quoted, double time);

/// For pictures that end at the last expiry: each leg that is the underlying asset becomes a forward that delivers all
/// that it has then become, with interest on its dividends.
Contract withAssetsHeld(const Request& request);

}  // namespace optionscope

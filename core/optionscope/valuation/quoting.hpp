#pragma once

#include "optionscope/market/market.hpp"
#include "optionscope/models/model.hpp"

namespace optionscope {

/// The plain market that prices as a quoted one does. Rates become continuous, and the drift of a future or a quanto
/// becomes a yield. A market that is plain already stays as it is.
Market plainMarket(const Market& quoted, const Model& model);

/// Refuses a way of quoting that no plain market stands for under this model.
void checkQuoting(const Market& quoted, const Model& model, const Checker& inMarket);

/// Refuses escrowed dividends up to `horizon` that are worth as much as the asset.
void checkEscrow(const Market& quoted, double horizon, const Checker& inMarket);

/// Whether a quanto's drift depends on the asset's volatility.
bool driftFollowsVolatility(const Market& quoted);

}  // namespace optionscope

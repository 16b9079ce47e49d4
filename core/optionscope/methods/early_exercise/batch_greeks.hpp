#pragma once

#include "optionscope/valuation/combination.hpp"

namespace optionscope {

/// Adds Greeks to an estimate, for a simulation whose paths do not stand alone. Each batch is a smaller, independent
/// copy of it, run whole on shifted inputs with the same draws, and the batches' scatter gives the standard errors.
JobPtr<Estimate> withBatchGreeks(JobPtr<Estimate> priced, const Problem& leg,
                                 std::function<JobPtr<Estimate>(const Problem&, int batch)> startBatch);

inline constexpr int greekBatches = 12;

}  // namespace optionscope

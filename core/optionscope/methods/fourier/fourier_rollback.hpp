#pragma once

#include "optionscope/methods/fourier/fourier.hpp"
#include "optionscope/methods/rollback/rollback.hpp"

namespace optionscope {

// The Fourier method for a leg that needs more than the law of its final price.

/// What happens at every moment, and so has its price extrapolated from rollbacks with fewer and fewer dates.
enum class Continuity { none, exercise, watching, averaging };
Continuity continuityOf(const Problem& leg);

Refusal whyNoFourierRollback(const Fourier& method, const Problem& leg);
/// How many rows of prices the rollback carries at once.
double fourierRowsOf(const Problem& leg, int points);
/// Empty if nothing is continuous.
std::optional<int> usualFourierDates(const Problem& leg);
/// Enough to resolve the shortest step between the leg's dates.
int usualFourierPoints(const Fourier& method, const Problem& leg);
/// Richardson's weights, for the rollback with the most dates first, and then for half as many each time. They
/// take off at most `mostTerms` of the error.
std::vector<double> extrapolationWeights(Continuity continuity, std::size_t mostTerms = 3);
/// One of those rollbacks, with its nodes laid out for `frame`.
JobPtr<Estimate> rollBackOnDates(const Problem& leg, const Problem& frame, int points, int dates, bool readsGreeks,
                                 std::function<void(const SliceView&)> watcher = {});
/// The method is settled.
JobPtr<Estimate> startFourierRollback(const Fourier& method, const Problem& leg, WantedGreeks greeks);

}  // namespace optionscope

#pragma once

#include <span>

#include "optionscope/methods/rollback/rollback.hpp"

// An American option as the limit of Bermudans, each with half the dates of the one before.

namespace optionscope {

/// How far in the log price the spot lies from where a Bermudan's value today meets the payoff: positive if waiting is
/// worth more, and infinite if they do not meet.
double distanceToExercise(const Problem& leg, const SliceView& today);

/// From the Bermudans, the finest first, and their distances. A Bermudan's slopes have an error of another form in a
/// layer along the exercise boundary, so the Greeks are extrapolated only from those whose layer the spot is clear of.
Estimate limitOfBermudans(const Problem& leg, std::span<const Estimate> bermudans, std::span<const double> distances);

/// Whether the payoff has a peak or a cap. The holder may exercise on that one price, which Bermudans nearly always
/// miss, so their error falls only as the root of the time between dates.
bool hasConcaveKink(const Problem& leg);

}  // namespace optionscope

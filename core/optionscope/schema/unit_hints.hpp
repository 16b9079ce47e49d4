#pragma once

#include "optionscope/schema/error.hpp"
#include "optionscope/schema/warning.hpp"

// A unit hint is the warning on a value so large that it was probably given in the wrong unit: 5 for 5%, or days for
// years. A refusal repeats them, since such a slip is its likeliest cause and it has no warnings of its own.

namespace optionscope {

/// Without repeats, and with only the first few unit hints: a list of quotes may give one for each.
Warnings withFewUnitHints(const Warnings& warnings);

/// The refusal, with the unit hints among these warnings added to its message.
Error withUnitHints(const Error& refusal, const Warnings& warnings);

}  // namespace optionscope

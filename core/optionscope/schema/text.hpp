#pragma once

#include <span>
#include <string>
#include <string_view>

// Wording shared by refusals and warnings.

namespace optionscope {

/// A number for a sentence: 0.25, 1,000,000, 1e-09.
std::string toText(double value, int significantDigits = 12);

/// In double quotes, cut short if long: the text may be anything that a user typed.
std::string quote(std::string_view text);

/// "a", "b" or "c"
std::string alternatives(std::span<const std::string_view> names);

/// The known name with the fewest edits from the given one, ignoring case. `known` is not empty.
std::string_view nearestName(std::string_view given, std::span<const std::string_view> known);

/// "contract" and "strike" give "contract.strike".
std::string childPath(std::string_view parent, std::string_view name);

}  // namespace optionscope

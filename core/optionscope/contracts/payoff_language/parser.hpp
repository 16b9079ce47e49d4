#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "optionscope/contracts/payoff_language/program.hpp"
#include "optionscope/contracts/payoff_language/scanner.hpp"

namespace optionscope::payoff_language {

/// Gives the instruction for a name, which starts at that byte, and is neither a price, the time nor a function.
using NameResolver = std::function<Instruction(std::string_view name, std::size_t start)>;

/// Reads one expression, and stops before whatever cannot go on with it. Prices are checked against the number of
/// assets if it is given.
Program parseExpression(Scanner& scanner, std::optional<std::size_t> assetCount, const NameResolver& resolve);

/// The names that every expression knows.
std::vector<std::string_view> builtInNames();
/// One of those, a word such as "and", or a numbered price.
bool isBuiltIn(std::string_view name);

/// Throws an Error, with no field, whose message points at the character.
Program parsePayoff(std::string_view text, std::optional<std::size_t> assetCount);

}  // namespace optionscope::payoff_language

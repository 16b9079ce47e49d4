#pragma once

#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/contracts/payoff_language/scanner.hpp"
#include "optionscope/schema/named_numbers.hpp"

namespace optionscope {

/// Reads the head of a block, such as "every 3m until 2y". The times are in years, in order. `earlier` is the number of
/// dates that the blocks before it have, which count towards the limit.
std::vector<double> parseBlockDates(payoff_language::Scanner& in, const NamedNumbers& terms, std::size_t earlier);

/// Merges the blocks' times, taking those that differ by rounding for one date.
std::vector<Agenda::Date> mergedDates(const std::vector<std::vector<double>>& timesByBlock);

/// The refusal of a name that nothing gives a value. The page offers to make it a term.
Error unknownNameAt(const payoff_language::Scanner& in, std::size_t start, std::string_view name,
                    const std::string& fault, std::span<const std::string_view> known);

}  // namespace optionscope

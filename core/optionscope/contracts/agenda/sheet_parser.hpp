#pragma once

#include <optional>
#include <string_view>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/schema/named_numbers.hpp"

namespace optionscope {

/// Throws an Error, with no field, whose message has the line and the column. The terms' values are written in. Prices
/// are checked against the number of assets if it is given.
Agenda parseTermSheet(std::string_view text, const NamedNumbers& terms, std::optional<std::size_t> assetCount);

/// Whether the language has its own meaning for a name, so that no term or variable may have it.
bool isReservedName(std::string_view name);

}  // namespace optionscope

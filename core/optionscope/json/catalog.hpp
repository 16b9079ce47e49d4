#pragma once

#include "optionscope/json/json.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope::json {

/// The market's fields, and every contract, model and method with its own.
Json catalog();

std::string_view unitName(Unit unit);

}  // namespace optionscope::json

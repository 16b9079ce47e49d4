#pragma once

#include "optionscope/json/json.hpp"

namespace optionscope::json {

/// The market's fields, and every contract, model and method with its own.
Json catalog();

}  // namespace optionscope::json

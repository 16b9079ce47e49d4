#pragma once

#include <nlohmann/json.hpp>

namespace optionscope::json {

using Json = nlohmann::json;

}  // namespace optionscope::json

#pragma once

#include "optionscope/json/call.hpp"
#include "optionscope/json/json.hpp"

namespace optionscope::test {

using json::Json;

/// The final state of a call, by the same route as the bindings take.
inline Json finalState(std::string_view name, const std::string& argument) {
    json::Call call(name, argument);
    while (call.step()) {
    }
    return Json::parse(call.state());
}

}  // namespace optionscope::test

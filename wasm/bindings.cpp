#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <cstddef>
#include <string>
#include <vector>

#include "optionscope/json/call.hpp"

namespace {

using emscripten::val;
using optionscope::json::Call;

val computeParts(Call& call, std::size_t first, std::size_t count) {
    const std::vector<double> summaries = call.computeParts(first, count);
    // The view points into the module's memory, so hand out a copy.
    return val(emscripten::typed_memory_view(summaries.size(), summaries.data())).call<val>("slice");
}

void absorbParts(Call& call, const val& summaries, std::size_t count) {
    call.absorbParts(emscripten::convertJSArrayToNumberVector<double>(summaries), count);
}

}  // namespace

EMSCRIPTEN_BINDINGS(optionscope) {
    emscripten::class_<Call>("Call")
        .constructor<std::string, std::string>()
        .function("step", &Call::step)
        .function("state", &Call::state)
        .function("computeParts", &computeParts)
        .function("absorbParts", &absorbParts);
}

#include <cstddef>
#include <string>
#include <vector>

#include <emscripten/bind.h>
#include <emscripten/val.h>

#include "optionscope/json/call.hpp"

namespace {

using emscripten::val;
using optionscope::json::Call;

/// A view would point into the module's memory.
val copyOf(const std::vector<double>& values) {
    return val(emscripten::typed_memory_view(values.size(), values.data())).call<val>("slice");
}

val computeParts(Call& call, std::size_t first, std::size_t count) { return copyOf(call.computeParts(first, count)); }

void absorbParts(Call& call, const val& summaries, std::size_t count) {
    call.absorbParts(emscripten::convertJSArrayToNumberVector<double>(summaries), count);
}

std::string finalState(Call&& call) {
    while (call.step()) {
    }
    return call.state();
}

/// With no handle to make and to free, which is a good part of a quick call.
std::string callToEnd(const std::string& name, const std::string& argument) { return finalState(Call(name, argument)); }

/// Gives the state, and the numbers that came back.
val callWithNumbers(const std::string& name, const std::string& argument, const val& numbers) {
    std::vector<double> attached = emscripten::convertJSArrayToNumberVector<double>(numbers);
    val outcome = val::object();
    outcome.set("state", finalState(Call(name, argument, &attached)));
    outcome.set("numbers", copyOf(attached));
    return outcome;
}

}  // namespace

EMSCRIPTEN_BINDINGS(optionscope) {
    emscripten::function("callToEnd", &callToEnd);
    emscripten::function("callWithNumbers", &callWithNumbers);
    emscripten::class_<Call>("Call")
        .constructor<std::string, std::string>()
        .function("step", &Call::step)
        .function("state", &Call::state)
        .function("computeParts", &computeParts)
        .function("absorbParts", &absorbParts);
}

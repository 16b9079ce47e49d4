// Any bytes, as a request: they must give a refusal or a start, and never a crash or a number that is not finite.

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "optionscope/json/call.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    optionscope::json::Call call("price", {reinterpret_cast<const char*>(data), size});
    // A valid request may rightly take minutes.
    for (int slices = 0; slices < 4 && call.step();) ++slices;
    if (call.state().find(R"("price":null)") != std::string::npos) std::abort();
    return 0;
}

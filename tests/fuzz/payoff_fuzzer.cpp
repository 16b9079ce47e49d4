// Any bytes, as a typed payoff: they must be refused at a position within them, or give a finite price.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "optionscope/optionscope.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace optionscope;
    const Custom typed{.payoff = {reinterpret_cast<const char*>(data), size}, .observations = 2};
    try {
        if (!std::isfinite(
                price({.market = {.spot = {100, 90}}, .contract = typed, .method = MonteCarlo{.paths = 4}}).price))
            std::abort();
    } catch (const Error& refusal) {
        if (refusal.field() != "contract.payoff" || refusal.position.value_or(0) > size) std::abort();
    }
    return 0;
}

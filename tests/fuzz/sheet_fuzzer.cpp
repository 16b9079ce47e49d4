// Any bytes, as a term sheet: they must be refused at a position within them, or give a finite price by each method.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "optionscope/optionscope.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace optionscope;
    const TermSheet sheet{.text = {reinterpret_cast<const char*>(data), size},
                          .terms = {{"strike", 100}, {"coupon", 4}, {"life", 0.5}}};
    for (const Method& method : {Method(MonteCarlo{.paths = 4}), Method(BinaryTree{3}), Method(Fourier{256})}) {
        try {
            if (!std::isfinite(price({.contract = sheet, .method = method}).price)) std::abort();
        } catch (const Error& refusal) {
            if (refusal.position.value_or(0) > size) std::abort();
            if (refusal.position) return 0;
            // A long life is refused for what it does to the market or the model.
            if (refusal.code() == ErrorCode::invalid && refusal.field().starts_with("contract") &&
                refusal.field() != "contract.text")
                std::abort();
        }
    }
    return 0;
}

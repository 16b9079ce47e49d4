#pragma once

#include "optionscope/valuation/method_capabilities.hpp"

// Like those of approximations.hpp, each warns that it is one, gives no error estimate, and is never chosen by auto.

namespace optionscope {

struct BaroneAdesiWhaley {
    static constexpr Kind kind{
        "barone-adesi-whaley", "Barone-Adesi and Whaley (approximation)",
        "Adds a power of the spot to the European price, as the premium for the right to exercise early."};
    static constexpr MethodCapabilities capabilities{.isForEarlyExercise = true};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

struct BjerksundStensland {
    static constexpr Kind kind{
        "bjerksund-stensland", "Bjerksund and Stensland (approximation)",
        "Values an American option as if it were exercised at one flat trigger price, by the formula of 1993."};
    static constexpr MethodCapabilities capabilities{.isForEarlyExercise = true};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

/// Why an American vanilla's exact value is known with no exercise boundary, as the end of a sentence. Null if it is
/// not.
const char* whyNoBoundaryIsNeeded(const Problem& problem);

}  // namespace optionscope

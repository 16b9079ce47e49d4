#pragma once

#include <functional>
#include <optional>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/problem.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct IntegralEquation {
    std::optional<double> tolerance{};

    static constexpr Kind kind{"integral-equation", "Integral equation",
                               "Solves for an American option's exercise boundary, and integrates what exercise earns "
                               "beyond it (Andersen, Lake and Offengenden)."};
    static constexpr MethodCapabilities capabilities{
        .hasOpenSettings = true, .hasDraft = true, .isForEarlyExercise = true};

    static void fields(auto& self, auto&& field) {
        field(self.tolerance,
              {.name = "tolerance",
               .label = "Tolerance",
               .help = "Nodes are added until the error is within this. If left out: a ten-millionth of the spot.",
               .range = positive});
    }

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] IntegralEquation settled(const Problem& problem) const {
        return {tolerance.value_or(1e-7 * problem.market.spot[0])};
    }
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, WantedGreeks greeks) const;
    [[nodiscard]] static IntegralEquation draft(const Problem& problem) { return {1e-5 * problem.market.spot[0]}; }
};

/// An option's value at any spot, and any time left above 0 and up to its own, from one exercise boundary.
using AmericanValues = std::function<double(double spot, double timeLeft)>;
/// Empty unless the method takes the option, and it has a boundary. The tolerance is a share of a put's strike, or of
/// a call's spot.
AmericanValues americanValuesOf(const Problem& leg, double relativeTolerance);

/// For one vanilla that the method takes: the critical price by the time from today. Empty if there is none.
std::function<double(double time)> criticalPriceOf(const Problem& leg);

}  // namespace optionscope

#pragma once

#include <memory>

#include "optionscope/methods/laws/exact_law.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct Fourier {
    std::optional<int> points{};
    std::optional<int> dates{};

    static constexpr int usualDates = 256;
    static constexpr Kind kind{"fourier", "Fourier",
                               "Inverts the characteristic function of the final price or, for exercise, barriers, "
                               "averages and extremes, of each step's return."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.points,
              {.name = "points",
               .label = "Points",
               .help = "Of a rollback's grid: a power of two. If left out: 4,096 or more, by the number of dates.",
               .range = {.least = 16},
               .limit = 1 << 20});
        field(self.dates,
              {.name = "dates",
               .label = "Dates to extrapolate",
               .help = "Whatever happens at every moment is extrapolated from this many dates, half as many, and so "
                       "on. If left out: 256 for exercise, and 32 for a barrier, an extreme or an average.",
               .range = {.least = 8},
               .limit = 16'384});
    }
    void check(const Checker& checker) const;

    /// Whether a leg needs more than the law of its final price.
    [[nodiscard]] static bool rollsBack(const Problem& problem) {
        return exercisesEarly(problem.contract) || !needsOnlyLaw(problem.contract) || problem.dropsDividends();
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] Fourier settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, WantedGreeks greeks) const;
    [[nodiscard]] static Fourier draft(const Problem& problem) {
        return rollsBack(problem) ? Fourier{512, 16} : Fourier{};
    }
};

}  // namespace optionscope

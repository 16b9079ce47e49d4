#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

enum class Scheme { crankNicolson, implicit, explicitSteps };

constexpr auto choices(Scheme /*unused*/) {
    return std::array{
        Kind{"crank-nicolson", "Crank-Nicolson",
             "Second order in time. Its first steps after each kink are implicit half steps, which damp the ripples. "
             "Under Heston or SABR: its alternating-direction form, modified Craig-Sneyd."},
        Kind{"implicit", "Implicit",
             "First order in time, and always stable. Under Heston or SABR: Douglas's alternating-direction form."},
        Kind{"explicit", "Explicit", "First order in time, and stable only with many steps."}};
}

struct FiniteDifference {
    std::optional<int> timeSteps{};
    std::optional<int> spaceSteps{};
    Scheme scheme = Scheme::crankNicolson;
    std::optional<int> varianceSteps{};
    bool extrapolate = false;

    static constexpr int timeStepLimit = 1'000'000;
    static constexpr Kind kind{
        "finite-difference", "Finite differences",
        "Solves the pricing equation backwards on a grid of one price or two and, under Heston or SABR, of variances."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.timeSteps,
              {.name = "timeSteps",
               .label = "Time steps",
               .help =
                   "Shared out between the dates of the contract and the market. If left out: 200, "
                   "or 100 under Heston or SABR or on two assets, or as many as the dates or the explicit scheme need.",
               .range = {.least = 1},
               .limit = timeStepLimit,
               .usual = {10, 2000}});
        field(
            self.spaceSteps,
            {.name = "spaceSteps",
             .label = "Price steps",
             .help = "If left out: 400, or 160 under Heston, SABR or the explicit scheme. On two assets: 160 each way.",
             .range = {.least = 8},
             .limit = 100'000,
             .usual = {10, 2000}});
        field(self.varianceSteps, {.name = "varianceSteps",
                                   .label = "Variance steps",
                                   .help = "If left out: a quarter of the price steps.",
                                   .range = {.least = 8},
                                   .limit = 1000,
                                   .randomVariance = true});
        field(self.scheme, {.name = "scheme", .label = "Scheme", .help = "How a step in time is taken."});
        field(self.extrapolate,
              {.name = "extrapolate",
               .label = "Extrapolate",
               .help =
                   "Also solves on a grid with twice the spacing, and takes off the error that the difference shows."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] FiniteDifference settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, WantedGreeks greeks) const;
    [[nodiscard]] FiniteDifference draft(const Problem& problem) const;
};

}  // namespace optionscope

#pragma once

#include <cstdint>
#include <optional>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct MonteCarlo {
    std::int64_t paths = 100'000;
    std::optional<int> steps{};
    std::int64_t seed = 1;
    bool antithetic = false;

    static constexpr Kind kind{"monte-carlo", "Monte Carlo", "The mean discounted payoff over random paths."};

    static void fields(auto& self, auto&& field) {
        field(self.paths, {.name = "paths",
                           .label = "Paths",
                           .help = "The number of paths; of pairs, when antithetic.",
                           .range = {.least = 2},
                           .limit = 1e10,
                           .usual = {100, 1e8}});
        field(self.steps, {.name = "steps",
                           .label = "Steps",
                           .help = "Equal time steps, merged with the contract's own dates. If left out: 100 for a "
                                   "contract that watches the price continuously, otherwise only its dates.",
                           .range = {.least = 1},
                           .limit = dateLimit});
        field(self.seed, {.name = "seed",
                          .label = "Seed",
                          .help = "The same seed gives the same paths.",
                          .range = nonNegative,
                          .limit = 0x1p53 - 1});
        field(self.antithetic, {.name = "antithetic",
                                .label = "Antithetic",
                                .help = "Pairs each path with its mirror image, and averages the two."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] MonteCarlo settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] MonteCarlo draft(const Problem& problem) const;

    [[nodiscard]] Timeline timeline(const Problem& problem) const;
    /// The steps that one path, or one antithetic pair, takes for all assets: the measure of work.
    [[nodiscard]] double stepsPerSample(const Problem& problem) const;
};

}  // namespace optionscope

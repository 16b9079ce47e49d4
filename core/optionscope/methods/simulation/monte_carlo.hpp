#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "optionscope/methods/simulation/choices.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct MonteCarlo {
    std::int64_t paths = 100'000;
    std::optional<int> steps{};
    std::int64_t seed = 1;
    bool antithetic = false;
    bool importance = false;
    Sampling sampling = Sampling::pseudo;
    std::vector<Control> controls{};
    std::optional<std::vector<double>> coefficients{};
    std::optional<Normals> normals{};
    Factorization factorization = Factorization::cholesky;
    std::optional<GreekEstimator> greekEstimator{};
    std::optional<VarianceScheme> scheme{};
    bool mixing = false;
    Matrix givenNormals{};

    static constexpr Kind kind{"monte-carlo", "Monte Carlo", "The mean discounted payoff over random paths."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true, .simulates = true};

    static void fields(auto& self, auto&& field) {
        field(self.paths, {.name = "paths",
                           .label = "Paths",
                           .help = "The number of paths; of pairs, when antithetic.",
                           .range = {.least = 2},
                           .limit = 1e10,
                           .usual = {100, 1e8}});
        field(self.steps, {.name = "steps",
                           .label = "Steps",
                           .help = "Equal time steps, merged with the dates of the contract, market and model. If left "
                                   "out: 100 or more where their length matters, and otherwise only those dates.",
                           .range = {.least = 1},
                           .limit = dateLimit});
        field(self.seed, {.name = "seed",
                          .label = "Seed",
                          .help = "The same seed gives the same paths.",
                          .range = nonNegative,
                          .limit = 0x1p53 - 1});
        field(self.sampling, {.name = "sampling", .label = "Sampling", .help = "How the paths are spread out."});
        field(self.antithetic,
              {.name = "antithetic",
               .label = "Antithetic",
               .help =
                   "Pairs each path with one on the opposite normals, and averages the two. Jumps are not mirrored."});
        field(self.importance,
              {.name = "importance",
               .label = "Importance sampling",
               .help = "Adds a drift, found on pilot paths, towards where the contract pays, and reweights."});
        field(self.controls,
              {.name = "controls", .label = "Controls", .help = "Control variates, in any combination."});
        field(self.coefficients,
              {.name = "coefficients",
               .label = "Coefficients",
               .help = "How much of each control to subtract, in the order of the controls. If left out: "
                       "by regression on separate pilot paths.",
               .limit = 1e15,
               .when = {"controls", "not empty"}});
        field(self.normals,
              {.name = "normals",
               .label = "Normals",
               .help = "How uniforms become normals. If left out: the ziggurat for pseudo-random sampling, and "
                       "the inverse CDF, the only one that keeps their spacing, for the rest."});
        field(self.givenNormals,
              {.name = "givenNormals",
               .label = "Given normals",
               .help = "A row of independent standard normals for each path, in place of random ones: one for each "
                       "random factor, step by step. The rows set the paths and, if left out, the steps.",
               .limit = 10});
        field(self.factorization, {.name = "factorization",
                                   .label = "Factorization",
                                   .help = "How independent normals are correlated.",
                                   .severalAssets = true});
        field(self.greekEstimator, {.name = "greekEstimator",
                                    .label = "Greeks by",
                                    .help = "If left out: pathwise, unless the payoff jumps. Then a term sheet is "
                                            "smoothed, and other contracts take the likelihood ratio if "
                                            "the model has one, and otherwise common random numbers."});
        field(self.scheme, {.name = "scheme",
                            .label = "Variance steps",
                            .help = "How a random variance is stepped. If left out: quadratic-exponential.",
                            .randomVariance = true});
        field(self.mixing,
              {.name = "mixing",
               .label = "Mixing",
               .help = "Simulates the variance alone, and averages Black-Scholes over its paths (Hull and White).",
               .randomVariance = true});
    }

    void check(const Checker& checker) const;

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] MonteCarlo settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] MonteCarlo draft(const Problem& problem) const;

    [[nodiscard]] bool uses(Control control) const;
    /// Paths, or antithetic pairs.
    [[nodiscard]] std::int64_t sampleCount() const { return givenNormals.empty() ? paths : std::ssize(givenNormals); }
    [[nodiscard]] PathStyle pathStyle() const {
        return {.scheme = scheme.value_or(VarianceScheme::quadraticExponential), .mixing = mixing};
    }
    [[nodiscard]] Timeline timeline(const Problem& problem) const;
    /// The steps and jumps that one path, or one antithetic pair, takes for all assets: the measure of work.
    [[nodiscard]] double stepsPerSample(const Problem& problem) const;
};

/// What stands in the way of the method's normals, for a price or a picture.
Refusal whyNoDraws(const MonteCarlo& method, const Problem& problem);

/// What stands in the way of any paths at all, for a price or a picture.
Refusal whyNoPaths(const Problem& problem);

}  // namespace optionscope

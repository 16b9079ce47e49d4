#pragma once

#include "optionscope/methods/early_exercise/regressed_continuation.hpp"
#include "optionscope/methods/early_exercise/rule_fit.hpp"

namespace optionscope {

struct ChoicePlan;

/// The settings shared by the methods that fit an exercise rule on some paths and then simulate it on others.
struct RuleSimulation {
    MonteCarlo simulation{};
    std::optional<int> fitPaths{};
    bool upperBound = false;
    std::optional<int> outerPaths{};
    std::optional<int> innerPaths{};
    Matrix givenPaths{};

    static void fields(auto& self, auto&& field) {
        MonteCarlo::fields(self.simulation, [&](auto& member, Field declared) {
            if (declared.name == "steps")
                declared.help =
                    "Equal time steps, merged with the dates of the contract, market and model. An American holder may "
                    "exercise on each. If left out: 50 or more where their length matters.";
            if (declared.name != "mixing" && declared.name != "greekEstimator" && declared.name != "givenNormals")
                field(member, declared);
        });
        field(self.fitPaths, {.name = "fitPaths",
                              .label = "Paths to fit on",
                              .help = "Apart from those priced, and always plain pseudo-random ones. If left out: a "
                                      "fifth as many, from 10,000 to 200,000, "
                                      "but no more than are priced or than memory holds.",
                              .range = {.least = 2},
                              .limit = 1e7,
                              .usual = {100, 1e6}});
        field(self.upperBound,
              {.name = "upperBound",
               .label = "Upper bound",
               .help = "Also bounds the price from above, by nested simulation (Andersen and Broadie)."});
        field(self.outerPaths,
              {.name = "outerPaths",
               .label = "Outer paths",
               .help = "For the upper bound. If left out: from 128 to 2,048, fewer where there are many dates.",
               .range = {.least = 2},
               .limit = 1e7,
               .when = {"upperBound", "true"}});
        field(self.innerPaths,
              {.name = "innerPaths",
               .label = "Inner paths",
               .help = "The most that value the choice to wait at one point of an outer path. If left out: 4,096.",
               .range = {.least = blockSize},
               .limit = 1e6,
               .when = {"upperBound", "true"}});
        field(self.givenPaths,
              {.name = "givenPaths",
               .label = "Given paths",
               .help = "Rows of prices: today, then each exercise date. The rule is fitted and priced on these alone.",
               .range = nonNegative,
               .limit = moneyLimit,
               .longest = 100'000});
    }
    void check(const Checker& checker) const { simulation.check(checker); }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    /// Each takes the settled form.
    [[nodiscard]] FitPlan planFor(const Problem& leg, ContinuationFitter fitter) const;
    [[nodiscard]] ChoicePlan planForChoices(const Problem& leg, RegressionTerms terms) const;
    /// The terms are for a term sheet's choices, and the fitter for any other contract's exercise.
    [[nodiscard]] JobPtr<Estimate> startWith(const ContinuationFitter& fitter, const Problem& problem, bool greeks,
                                             RegressionTerms terms = {}) const;

    void settle(const Problem& problem);
    void cutToDraft(const Problem& problem);
};

/// Whether it is a term sheet in which the holder or the issuer chooses. Only least squares fits a rule for those.
bool hasSheetChoices(const Problem& leg);
/// Empty unless some leg is.
Refusal refuseSheetChoices(const Problem& problem);

/// For a leg whose holder may exercise early. Empty if EarlyPayoff can follow it.
Refusal whyNoExercisePaths(const Problem& leg);

/// Lets the holder exercise today, given an estimate of waiting.
Estimate withChoiceToday(Estimate waiting, const Problem& leg);

}  // namespace optionscope

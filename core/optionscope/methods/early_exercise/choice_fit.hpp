#pragma once

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/decider.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

struct ChoicePlan {
    Problem leg;  ///< Its agenda has choices.
    Timeline timeline;
    MonteCarlo paths;
    RegressionTerms terms{};
};

struct FittedChoices {
    std::shared_ptr<const ChoiceRule> rule;
    Moments inSample;  ///< of the paths' present values under the rule
};

/// Draws and keeps the paths, on which random choices lead the variables through their states. Then each choice is
/// fitted, from the last to the first: every path runs on from it both ways, under the later choices' rules.
JobPtr<FittedChoices> fitChoices(const ChoicePlan& plan);

/// A rule that is quick to fit and good enough for a picture. `hooksFollowing` and `underChoices` take it. Throws the
/// refusal of `whyNoChoiceFit`.
JobPtr<FittedChoices> fitChoicesToDraw(const Problem& leg, const MonteCarlo& sampling);

/// What a fit needs for one path.
struct ChoiceFitCost {
    double bytes = 0;
    double steps = 0;  ///< as in MonteCarlo::stepsPerSample, at the worst

    static ChoiceFitCost of(const Problem& leg, const Timeline& timeline);
    /// In whole blocks.
    [[nodiscard]] double pathsWithin(double mostBytes, double mostSteps) const;
};

inline constexpr double fitByteLimit = 160e6;
/// Some minutes.
inline constexpr double choiceFitStepLimit = 5e10;

/// Empty if at least one block of paths can be fitted on.
Refusal whyNoChoiceFit(const Problem& leg);

}  // namespace optionscope

#pragma once

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/exercise_rule.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

struct GapPlan {
    Problem leg;
    MonteCarlo simulation;  ///< settled; the one whose timeline the rule is for
    ExerciseRule rule;
    int outerPaths = 0;
    int innerPaths = 0;
};

/// How much more than the rule any holder could get, at most, who waits today (Andersen and Broadie 2004): a sample of
/// it over the outer paths. Noise in the inner paths can only raise its mean.
JobPtr<Moments> startDualityGap(const GapPlan& plan);

}  // namespace optionscope

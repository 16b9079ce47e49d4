#pragma once

#include "optionscope/math/matrix.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/candidates.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

/// One date of a fit, once its continuation value is found.
struct FitView {
    std::size_t date = 0;
    const Candidates& candidates;
    std::span<const double> later;
    std::span<const double> continuations;
    const ContinuationValue* continuation = nullptr;
    /// By path, under the rule from this date on: the present value of what is paid, and its date.
    std::span<const double> paid;
    std::span<const std::uint32_t> paidOn;
};

struct FitPlan {
    Problem leg;
    Timeline timeline;
    MonteCarlo paths;  ///< settled
    /// If there are any, these rows are the paths: one price for each date of the timeline.
    Matrix given{};
    ContinuationFitter fitter{};
    std::function<void(const FitView&)> watcher{};
};

struct FittedRule {
    ExerciseRule rule;
    Moments inSample;  ///< of the paths' present values, if the holder waits today
};

/// Draws and keeps the paths, and then fits each date's continuation value from the last to the first.
JobPtr<FittedRule> fitRule(FitPlan plan);

/// The most that a fit keeps of one path.
double bytesPerFittedPath(const Problem& leg, const Timeline& timeline);

}  // namespace optionscope

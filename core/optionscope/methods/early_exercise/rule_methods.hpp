#pragma once

#include "optionscope/methods/early_exercise/critical_level.hpp"
#include "optionscope/methods/early_exercise/regressed_continuation.hpp"
#include "optionscope/methods/early_exercise/rule_simulation.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

/// What a method is asked, for one that derives from it and has a `fitter`.
template <class Self>
struct RuleMethod : RuleSimulation {
    [[nodiscard]] Self settled(const Problem& problem) const {
        Self method = static_cast<const Self&>(*this);
        method.settle(problem);
        return method;
    }
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const {
        const Self method = settled(problem);
        return method.startWith(method.fitter(), problem, greeks);
    }
    [[nodiscard]] Self draft(const Problem& problem) const {
        Self method = static_cast<const Self&>(*this);
        method.cutToDraft(problem);
        return method;
    }
};

struct LeastSquares : RuleMethod<LeastSquares> {
    int degree = 3;
    Basis basis = Basis::powersAndPayoff;

    static constexpr Kind kind{
        "least-squares", "Least squares",
        "Simulates early exercise, with the continuation value found by regression (Longstaff and Schwartz)."};
    static constexpr MethodCapabilities capabilities{
        .hasOpenSettings = true, .hasDraft = true, .simulates = true, .isForEarlyExercise = true};

    static void fields(auto& self, auto&& field) {
        field(self.degree, {.name = "degree",
                            .label = "Degree",
                            .help = "The highest power in the regression.",
                            .range = nonNegative,
                            .limit = 10,
                            .usual = {1, 6}});
        field(self.basis, {.name = "basis", .label = "Basis", .help = "What the continuation value is regressed on."});
        RuleSimulation::fields(self, field);
    }

    [[nodiscard]] ContinuationFitter fitter() const { return RegressedContinuation::fitter(basis, degree); }
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const {
        return settled(problem).startWith(fitter(), problem, greeks, {basis, degree});
    }
};

struct ExerciseBoundary : RuleMethod<ExerciseBoundary> {
    static constexpr Kind kind{
        "exercise-boundary", "Exercise boundary",
        "Simulates early exercise, with the best critical level found for each date (Andersen)."};
    static constexpr MethodCapabilities capabilities{
        .hasOpenSettings = true, .hasDraft = true, .simulates = true, .isForEarlyExercise = true};

    [[nodiscard]] static ContinuationFitter fitter() { return fitLevel; }
    [[nodiscard]] Refusal whyNot(const Problem& problem) const {
        if (Refusal refusal = refuseSheetChoices(problem)) return refusal;
        return RuleSimulation::whyNot(problem);
    }
};

}  // namespace optionscope

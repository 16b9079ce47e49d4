#pragma once

#include <concepts>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/problem.hpp"
#include "optionscope/valuation/refusal.hpp"
#include "optionscope/valuation/wanted_greeks.hpp"

namespace optionscope {

/// What a method declares beyond `whyNot` and `start`.
struct MethodCapabilities {
    /// Some of its settings may be left out, and `settled` fills them in to suit the problem.
    bool hasOpenSettings = false;
    /// `draft` cuts it down to about a millisecond, for a plot that needs hundreds of prices.
    bool hasDraft = false;
    /// Its price is the mean of a random sample.
    bool simulates = false;
    /// It exists to value early exercise. Where there is none, it only repeats a simpler method.
    bool isForEarlyExercise = false;
};

template <class T>
concept HasOpenSettings = requires(const T method, const Problem& problem) {
    { method.settled(problem) } -> std::same_as<T>;
};

template <class T>
concept HasDraft = requires(const T method, const Problem& problem) {
    { method.draft(problem) } -> std::same_as<T>;
};

template <class T>
concept Prices = requires(const T method, const Problem& problem, WantedGreeks greeks) {
    { T::kind } -> std::convertible_to<Kind>;
    { T::capabilities } -> std::convertible_to<MethodCapabilities>;
    { method.whyNot(problem) } -> std::same_as<Refusal>;
    { method.start(problem, greeks) } -> std::same_as<JobPtr<Estimate>>;
};

/// A capability and its member go together, so that leaving out or misspelling either fails to compile.
template <class T>
concept MethodType = Record<T> && Prices<T> && Iff<T::capabilities.hasOpenSettings, HasOpenSettings<T>> &&
    Iff<T::capabilities.hasDraft, HasDraft<T>>;

}  // namespace optionscope

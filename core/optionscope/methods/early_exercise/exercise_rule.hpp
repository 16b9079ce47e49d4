#pragma once

#include <memory>
#include <span>
#include <vector>

#include "optionscope/math/column.hpp"

namespace optionscope {

/// What the holder knows on one date, along a block of paths.
struct ExerciseState {
    Column amounts{};                 ///< what exercise pays then; 0 where it is not allowed, or pays nothing
    std::vector<Column> variables{};  ///< prices, averages, extremes and variances, the most telling first
};

/// When to exercise on one date: where the amount is not 0, and is at least the continuation value.
class ContinuationValue {
public:
    virtual ~ContinuationValue() = default;
    virtual void evaluate(const ExerciseState& state, Column& continuations) const = 0;
};

/// By the dates of a timeline; null where the holder always waits. Today's choice is made apart from it.
using ExerciseRule = std::vector<std::shared_ptr<const ContinuationValue>>;

inline bool clears(double amount, double continuation) { return amount != 0 && amount >= continuation; }

}  // namespace optionscope

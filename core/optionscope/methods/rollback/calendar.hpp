#pragma once

#include <functional>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// Places a contract's dates on the steps of a tree or a grid.
class Calendar {
public:
    /// `timeAt` never falls, from 0 at step 0.
    Calendar(const Problem& problem, int steps, std::function<double(int step)> timeAt);
    /// Equal steps, up to the contract's horizon.
    Calendar(const Problem& problem, int steps);

    [[nodiscard]] int steps() const { return steps_; }
    /// The time as the contract counts it.
    [[nodiscard]] double dateAt(int step) const { return std::max(timeAt_(step) - thetaShift_, 0.0); }

    /// The nearest step, which for a date after today is at least the first.
    int stepOf(double date);
    int expiryStepOf(double expiry) { return expiry >= horizon_ ? steps_ : stepOf(expiry); }
    /// For each step. Continuous means today and every step up to expiry.
    std::vector<bool> marks(const Schedule& schedule, double expiry);
    std::vector<bool> marks(const ExerciseRights& rights, double expiry);

    struct Drop {
        int step;
        double amount;
    };
    /// The first asset's cash dividends, one for each step that has any, in order. Escrowed ones are not moved to a
    /// step, and are listed only if they fall on one.
    std::vector<Drop> drops(const Market& market);

    /// If any date so far has missed its step.
    void warnOfMovedDates(Estimate& estimate) const;

private:
    int steps_;
    std::function<double(int)> timeAt_;
    double thetaShift_;
    double horizon_;
    double farthestMove_ = 0;
};

}  // namespace optionscope

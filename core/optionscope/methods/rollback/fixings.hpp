#pragma once

#include "optionscope/contracts/description.hpp"
#include "optionscope/methods/rollback/calendar.hpp"

namespace optionscope {

/// How one statistic of the path builds up over the steps. Its running value is an extreme or, for an
/// average, the mean of the fixings from today on: of their logarithms, if geometric.
class Fixings {
public:
    /// The variable follows a statistic.
    Fixings(const Variable& variable, double spot, Calendar& calendar, double expiry);

    [[nodiscard]] PathStatistic statistic() const { return statistic_; }
    [[nodiscard]] bool isAverage() const { return isAverage_; }
    /// The running value before today.
    [[nodiscard]] double start() const { return isAverage_ ? 0 : past_; }
    /// The number of fixings on a step, and up to and including it.
    [[nodiscard]] double countOn(int step) const { return countBy(step) - countBy(step - 1); }
    [[nodiscard]] double countBy(int step) const { return step < 0 ? 0 : counts_[step]; }
    /// Whether there is a statistic yet. Until there is, the holder cannot exercise.
    [[nodiscard]] bool exists(int step) const { return hasPast_ || countBy(step) > 0; }

    /// The running value after a step's fixings. `fixed` is the price, or its logarithm if geometric.
    template <class Number>
    [[nodiscard]] Number after(int step, Number running, Number fixed) const {
        if (shares_[step] == 0) return running;
        if (statistic_ == PathStatistic::maximum) return running < fixed ? fixed : running;
        if (statistic_ == PathStatistic::minimum) return fixed < running ? fixed : running;
        return running + (fixed - running) * shares_[step];
    }
    /// The statistics that the contract sees.
    void finish(int step, std::span<const double> running, std::span<double> statistics) const;

private:
    PathStatistic statistic_;
    bool isAverage_;
    bool hasPast_;
    double past_ = 0;
    double pastCount_ = 0;
    std::vector<double> counts_;
    std::vector<double> shares_;  ///< each step's fixings, among those so far
};

}  // namespace optionscope

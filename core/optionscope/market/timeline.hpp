#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "optionscope/market/schedule.hpp"

namespace optionscope {

/// The dates that a contract needs a simulation to visit.
struct Dates {
    double expiry = 0;
    std::vector<double> times{};
    bool needsSteps = false;  ///< More steps in between change its simulated value, as for a continuous average.

    bool watched = false;  ///< A barrier or an extreme depends on the path between the dates.
    // These bound the number of equal steps that the model can take.
    int leastSteps = 1;
    int mostSteps = std::numeric_limits<int>::max();
};

/// The dates that a simulation visits. Date 0 is time 0 and the last is expiry; step i leads from date i to date i + 1.
class Timeline {
public:
    /// The contract's dates merged with `evenSteps` equal steps. There is always a step, if only of no length.
    Timeline(const Dates& dates, int evenSteps);

    [[nodiscard]] std::span<const double> times() const { return times_; }
    [[nodiscard]] std::size_t steps() const { return times_.size() - 1; }
    [[nodiscard]] std::size_t dateOf(double time) const;
    /// The date of an expiry, which comes after at least one step. That is the step that theta lengthens.
    [[nodiscard]] std::size_t expiryDateOf(double expiry) const {
        return expiry == times_.back() ? steps() : dateOf(expiry);
    }

    /// Each date's share in the average over a schedule that ends at `expiry`. A continuous one uses the trapezoid
    /// rule.
    [[nodiscard]] std::vector<double> averagingWeights(const Schedule& schedule, double expiry) const;

    /// Whether each date is one on which a schedule that ends at `expiry` looks at the price.
    [[nodiscard]] std::vector<bool> watchedDates(const Schedule& schedule, double expiry) const;

private:
    std::vector<double> times_;
};

}  // namespace optionscope

#include "optionscope/market/timeline.hpp"

#include <algorithm>

namespace optionscope {

Timeline::Timeline(const Dates& dates, int evenSteps) : times_{0} {
    std::vector<double> wanted = Schedule(std::clamp(evenSteps, dates.leastSteps, dates.mostSteps)).times(dates.expiry);
    wanted.insert(wanted.end(), dates.times.begin(), dates.times.end());
    std::sort(wanted.begin(), wanted.end());
    const double tolerance = sameDateTolerance * dates.expiry;
    for (const double time : wanted) {
        if (time > times_.back() + tolerance && time < dates.expiry - tolerance) times_.push_back(time);
    }
    times_.push_back(dates.expiry);
}

std::size_t Timeline::dateOf(double time) const {
    const double earliest = time - sameDateTolerance * times_.back();
    return std::lower_bound(times_.begin(), times_.end() - 1, earliest) - times_.begin();
}

std::vector<double> Timeline::averagingWeights(const Schedule& schedule, double expiry) const {
    std::vector<double> weights(times_.size());
    const std::size_t last = dateOf(expiry);
    if (!schedule.continuous()) {
        const std::vector<double> fixings = schedule.times(expiry);
        for (const double time : fixings) weights[dateOf(time)] += 1 / static_cast<double>(fixings.size());
    } else if (last == 0) {
        weights[0] = 1;
    } else {
        for (std::size_t step = 0; step < last; ++step) {
            const double half = (times_[step + 1] - times_[step]) / (2 * expiry);
            weights[step] += half;
            weights[step + 1] += half;
        }
    }
    return weights;
}

std::vector<bool> Timeline::watchedDates(const Schedule& schedule, double expiry) const {
    std::vector<bool> watched(times_.size());
    if (schedule.continuous()) std::fill_n(watched.begin(), expiryDateOf(expiry) + 1, true);
    for (const double time : schedule.times(expiry)) watched[dateOf(time)] = true;
    return watched;
}

}  // namespace optionscope

#include "optionscope/methods/rollback/fixings.hpp"

#include <cmath>
#include <numeric>

namespace optionscope {

Fixings::Fixings(const Variable& variable, double spot, Calendar& calendar, double expiry)
    : statistic_(variable.statistic.value()),
      isAverage_(variable.isAverage()),
      hasPast_(variable.pastAt(spot).has_value()),
      counts_(calendar.steps() + 1, variable.dates.continuous() ? 1 : 0) {
    for (const double date : variable.dates.times(expiry)) ++counts_[calendar.stepOf(date)];
    if (variable.pastShare == 1) std::fill(counts_.begin(), counts_.end(), 0);
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (int step = 0; step <= calendar.steps(); ++step)
        shares_.push_back(countOn(step) > 0 ? countOn(step) / countBy(step) : 0);
    pastCount_ = variable.pastShare == 1 ? 1 : counts_.back() * variable.pastShare / (1 - variable.pastShare);
    past_ = variable.pastAt(spot).value_or(statistic_ == PathStatistic::minimum ? unbounded : 0);
    if (statistic_ == PathStatistic::geometricAverage && hasPast_) past_ = std::log(past_);
}

void Fixings::finish(int step, std::span<const double> running, std::span<double> statistics) const {
    const double pastShare = pastCount_ > 0 ? pastCount_ / (pastCount_ + countBy(step)) : 0;
    const double pastPart = pastShare > 0 ? pastShare * past_ : 0;
    lanes::transform(running, statistics, [=](Lanes value) { return pastPart + (1 - pastShare) * value; });
    if (statistic_ != PathStatistic::geometricAverage) return;
    for (double& statistic : statistics.first(running.size())) statistic = std::exp(statistic);
}

}  // namespace optionscope

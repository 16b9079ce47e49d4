#include "optionscope/methods/rollback/fixings.hpp"

#include <cmath>
#include <numeric>

namespace optionscope {

Fixings::Fixings(Figure figure, const History& history, Calendar& calendar, double expiry)
    : figure_(figure),
      hasPast_(history.past.has_value()),
      counts_(calendar.steps() + 1, history.dates.continuous() ? 1 : 0) {
    for (const double date : history.dates.times(expiry)) ++counts_[calendar.stepOf(date)];
    if (history.pastShare == 1) std::fill(counts_.begin(), counts_.end(), 0);
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (int step = 0; step <= calendar.steps(); ++step)
        shares_.push_back(countOn(step) > 0 ? countOn(step) / countBy(step) : 0);
    pastCount_ = history.pastShare == 1 ? 1 : counts_.back() * history.pastShare / (1 - history.pastShare);
    past_ = history.past.value_or(figure == Figure::minimum ? unbounded : 0);
    if (figure == Figure::geometricAverage && hasPast_) past_ = std::log(past_);
}

void Fixings::finish(int step, std::span<const double> running, std::span<double> figures) const {
    const double pastShare = pastCount_ > 0 ? pastCount_ / (pastCount_ + countBy(step)) : 0;
    const double pastPart = pastShare > 0 ? pastShare * past_ : 0;
    lanes::transform(running, figures, [=](Lanes value) { return pastPart + (1 - pastShare) * value; });
    if (figure_ != Figure::geometricAverage) return;
    for (double& figure : figures.first(running.size())) figure = std::exp(figure);
}

}  // namespace optionscope

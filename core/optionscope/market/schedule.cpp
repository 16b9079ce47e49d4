#include "optionscope/market/schedule.hpp"

#include <algorithm>
#include <string>

#include "optionscope/schema/text.hpp"

namespace optionscope {

std::vector<double> Schedule::times(double expiry) const {
    std::vector<double> times;
    if (const int* n = count()) {
        for (int i = 1; i <= *n; ++i) times.push_back(expiry * (static_cast<double>(i) / *n));
    } else if (const auto* listed = list()) {
        for (const double time : *listed) times.push_back(std::min(time, expiry));  // within sameDateTolerance
    }
    return times;
}

Schedule Schedule::stretched(double factor) const {
    if (list() == nullptr) return *this;
    std::vector<double> times = *list();
    for (double& time : times) time *= factor;
    return times;
}

void Schedule::checkAgainst(double expiry, const Checker& checker, bool mayBeEmpty) const {
    const auto* listed = list();
    if (listed == nullptr) return;
    if (listed->empty()) {
        if (!mayBeEmpty) checker.refuse("The list needs at least one time.");
    } else if (listed->back() > expiry * (1 + sameDateTolerance)) {
        checker.refuse("The time " + toText(listed->back()) + " is after the expiry, " + toText(expiry) +
                       ". Drop it, or move the expiry.");
    }
}

void checkValue(const Schedule& schedule, const Field& field, const Checker& checker) {
    if (schedule.continuous()) return;
    const std::string label(field.label);
    const auto* listed = schedule.list();
    if (listed == nullptr) {
        return checkValue(*schedule.count(), {.label = label, .range = {.least = 1}, .limit = dateLimit}, checker);
    }
    if (listed->size() > dateLimit) {
        checker.refuse(label + " may list at most " + toText(dateLimit) + " times.", ErrorCode::limit);
    }
    for (std::size_t i = 0; i < listed->size(); ++i) {
        const double time = (*listed)[i];
        checkValue(time, {.label = "A time", .unit = Unit::years, .range = nonNegative}, checker.at(i));
        if (i > 0 && time <= (*listed)[i - 1]) {
            checker.at(i).refuse(label + " must be in increasing order, but " + toText(time) + " follows " +
                                 toText((*listed)[i - 1]) + '.');
        }
    }
}

}  // namespace optionscope

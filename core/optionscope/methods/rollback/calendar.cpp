#include "optionscope/methods/rollback/calendar.hpp"

#include <cmath>

namespace optionscope {

Calendar::Calendar(const Problem& problem, int steps, std::function<double(int)> timeAt)
    : steps_(steps),
      timeAt_(std::move(timeAt)),
      thetaShift_(problem.thetaShift),
      horizon_(horizonOf(problem.contract)) {}

Calendar::Calendar(const Problem& problem, int steps)
    : Calendar(problem, steps, [length = (horizonOf(problem.contract) + problem.thetaShift) / steps](int step) {
          return length * step;
      }) {}

int Calendar::stepOf(double date) {
    if (date <= 0) return 0;
    const double time = date + thetaShift_;
    int before = 0;
    int after = steps_;
    while (after - before > 1) {
        const int middle = (before + after) / 2;
        (timeAt_(middle) < time ? before : after) = middle;
    }
    // A date midway goes to the later step, whichever way it was rounded.
    const bool isNearerBefore = time - timeAt_(before) < (timeAt_(after) - time) * (1 - 1e-6);
    const int step = before > 0 && isNearerBefore ? before : after;
    farthestMove_ = std::max(farthestMove_, std::abs(timeAt_(step) - time));
    return step;
}

std::vector<bool> Calendar::marks(const Schedule& schedule, double expiry) {
    std::vector<bool> marked(steps_ + 1);
    if (schedule.continuous()) std::fill_n(marked.begin(), expiryStepOf(expiry) + 1, true);
    for (const double date : schedule.times(expiry)) marked[stepOf(date)] = true;
    return marked;
}

std::vector<bool> Calendar::marks(const ExerciseRights& rights, double expiry) {
    return marks(rights.always ? Schedule() : Schedule(rights.dates), expiry);
}

std::vector<Calendar::Drop> Calendar::drops(const Market& market) {
    std::vector<Drop> all;
    for (const Dividend& dividend : market.dividendsBy(horizon_ + thetaShift_)) {
        const double farthestBefore = farthestMove_;
        const int step = stepOf(dividend.time - thetaShift_);
        if (market.isEscrowed()) {
            // It keeps its own date, and between two steps the prices at the nodes already allow for it.
            farthestMove_ = farthestBefore;
            if (std::abs(timeAt_(step) - dividend.time) >= sameDateTolerance * (horizon_ + thetaShift_)) continue;
        }
        if (all.empty() || all.back().step != step) all.push_back({step, 0});
        all.back().amount += dividend.amount;
    }
    return all;
}

void Calendar::warnOfMovedDates(Estimate& estimate) const {
    if (farthestMove_ <= 1e-9 * horizon_ + thetaShift_) return;
    estimate.warn(WarningCode::datesMoved, "Dates that fall between the tree's steps are moved to the nearest step.");
}

}  // namespace optionscope

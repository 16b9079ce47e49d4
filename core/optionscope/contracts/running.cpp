#include "optionscope/contracts/running.hpp"

#include <cmath>

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

RunningAverage::RunningAverage(bool geometric, const Schedule& schedule, double expiry, const Timeline& timeline)
    : weights_(timeline.averagingWeights(schedule, expiry)), geometric_(geometric) {}

void RunningAverage::observe(std::size_t date, const PathBlock& paths) {
    if (date == 0) sum_.fill(0);
    if (weights_[date] != 0) addScaled(sum_, weights_[date], geometric_ ? paths.logReturn() : paths.price());
}

void RunningAverage::finish(Column& average, double spot, double pastShare, double pastAverage) const {
    average.fill(pastShare * (geometric_ ? std::log(pastAverage / spot) : pastAverage));
    addScaled(average, 1 - pastShare, sum_);
    if (geometric_) exponentials(average, average, spot);
}

RunningExtreme::RunningExtreme(double direction, const Schedule& schedule, double expiry, const Timeline& timeline)
    : watched_(timeline.watchedDates(schedule, expiry)), direction_(direction), continuous_(schedule.continuous()) {}

void RunningExtreme::observe(std::size_t date, const PathBlock& paths, double soFar) {
    if (date == 0) reach_.fill(direction_ * std::log(soFar / paths.spot()));
    if (!watched_[date]) return;
    const double direction = direction_;
    if (continuous_ && date > 0) {
        Column logUniform;  // NOLINT(*-member-init): filled on the next line
        paths.noise().fillUniform(logUniform);
        logarithms(logUniform, logUniform);
        const auto farthest = [half = direction / 2, spread = paths.stepVariance() / 2](Lanes reach, Lanes from,
                                                                                        Lanes to, Lanes logU) {
            const Lanes halfMove = half * (to - from);
            return lanes::max(reach, half * (from + to) + lanes::sqrt(lanes::abs(halfMove * halfMove - spread * logU)));
        };
        compute(reach_, farthest, reach_, previous_, paths.logReturn(), logUniform);
    } else {
        compute(
            reach_, [direction](Lanes reach, Lanes x) { return lanes::max(reach, direction * x); }, reach_,
            paths.logReturn());
    }
    if (continuous_) copy(previous_, paths.logReturn());
}

void RunningExtreme::finish(Column& extreme, double spot) const {
    extreme = reach_;
    scale(extreme, direction_);
    exponentials(extreme, extreme, spot);
}

}  // namespace optionscope

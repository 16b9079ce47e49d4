#include "optionscope/methods/simulation/running.hpp"

#include <cmath>
#include <iterator>
#include <numeric>

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

RunningAverage::RunningAverage(bool geometric, const Schedule& schedule, double expiry, const Timeline& timeline)
    : weights_(timeline.averagingWeights(schedule, expiry)), geometric_(geometric) {
    std::partial_sum(weights_.begin(), weights_.end(), std::back_inserter(weightsBy_));
    if (!schedule.continuous()) return;
    const std::span<const double> times = timeline.times();
    earlierHalves_.resize(times.size());
    for (std::size_t date = 1; date <= timeline.dateOf(expiry); ++date)
        earlierHalves_[date] = (times[date] - times[date - 1]) / (2 * expiry);
}

void RunningAverage::observe(std::size_t date, const PathBlock& paths) {
    if (date == 0) sum_.fill(0);
    if (weights_[date] != 0) addScaled(sum_, weights_[date], geometric_ ? paths.logReturn() : paths.price());
    if (earlierHalves_.empty() || paths.logReturnBeforeDividend() == nullptr) return;

    // The step just ended ran up to the price before the drop.
    Column drop = *paths.logReturnBeforeDividend();
    if (!geometric_) exponentials(drop, drop, paths.spot());
    addScaled(drop, -1, geometric_ ? paths.logReturn() : paths.price());
    addScaled(sum_, earlierHalves_[date], drop);
}

void RunningAverage::finish(Column& average, double spot, double pastShare, double pastAverage) const {
    average.fill(pastShare * (geometric_ ? std::log(pastAverage / spot) : pastAverage));
    addScaled(average, 1 - pastShare, sum_);
    if (geometric_) exponentials(average, average, spot);
}

void RunningAverage::soFar(Column& average, std::size_t date, const PathBlock& paths, double pastShare,
                           double pastAverage) const {
    // The trapezoid rule has already counted this date's price for half of the step to come.
    const double early = date + 1 < earlierHalves_.size() && weights_[date] < 1 ? earlierHalves_[date + 1] : 0;
    const double total = pastShare + (1 - pastShare) * (weightsBy_[date] - early);
    if (total <= 0) return copy(average, paths.price());
    average.fill(pastShare / total * (geometric_ ? std::log(pastAverage / paths.spot()) : pastAverage));
    addScaled(average, (1 - pastShare) / total, sum_);
    if (early > 0) addScaled(average, -early * (1 - pastShare) / total, geometric_ ? paths.logReturn() : paths.price());
    if (geometric_) exponentials(average, average, paths.spot());
}

RunningExtreme::RunningExtreme(double direction, const Schedule& schedule, double expiry, const Timeline& timeline)
    : watched_(timeline.watchedDates(schedule, expiry)), direction_(direction), continuous_(schedule.continuous()) {}

void RunningExtreme::observe(std::size_t date, const PathBlock& paths, double soFar) {
    if (date == 0) reach_.fill(direction_ * std::log(soFar / paths.spot()));
    if (!watched_[date]) return;
    const double direction = direction_;
    if (continuous_ && date > 0) {
        RandomStream noise = paths.noise().branch();
        paths.followStep([&](const Column& to, const Column& variance, const Column* /*share*/) {
            Column logUniform;  // NOLINT(*-member-init): filled on the next line
            noise.fillUniform(logUniform);
            logarithms(logUniform, logUniform);
            const auto farthest = [direction](Lanes reach, Lanes from, Lanes end, Lanes v, Lanes logU) {
                const Lanes move = lanes::abs(end - from);
                const Lanes beyond = lanes::sqrt(lanes::abs(move * move - (v + v) * logU)) - move;
                return lanes::max(reach, lanes::max(direction * from, direction * end) + 0.5 * beyond);
            };
            compute(reach_, farthest, reach_, previous_, to, variance, logUniform);
            copy(previous_, to);
        });
    } else {
        compute(
            reach_, [direction](Lanes reach, Lanes x) { return lanes::max(reach, direction * x); }, reach_,
            paths.logReturn());
    }
    if (date == 0) previous_.fill(0);
}

void RunningExtreme::finish(Column& extreme, double spot) const {
    extreme = reach_;
    scale(extreme, direction_);
    exponentials(extreme, extreme, spot);
}

}  // namespace optionscope

#include "optionscope/methods/trees/statistic_lists.hpp"

#include <cmath>

namespace optionscope {

StatisticLists::StatisticLists(const Fixings& fixings, const TreeMoves& moves, double spot, const PathTree& method)
    : fixings_(fixings),
      moves_(moves),
      spot_(spot),
      points_(method.points.value()),
      spacing_(method.spacing),
      inLogs_(fixings.statistic() == PathStatistic::geometricAverage) {
    const auto kept = [this](double logarithm) { return inLogs_ ? logarithm : std::exp(std::min(logarithm, 600.0)); };
    for (int level = -moves.steps; level <= moves.steps; ++level) byLevel_.push_back(kept(level * moves.spacing() / 2));
    for (int step = 0; step <= moves.steps; ++step) {
        const double drift = step * (moves.logUp + moves.logDown) / 2;
        byStep_.push_back(inLogs_ ? std::log(spot) + drift : spot * std::exp(drift));
    }
}

double StatisticLists::fixedAt(int step, int ups) const {
    const double level = byLevel_[moves_.steps + 2 * ups - step];
    return inLogs_ ? byStep_[step] + level : byStep_[step] * level;
}

double StatisticLists::along(int ups, bool upsFirst) const {
    double running = fixings_.start();
    for (int step = 0; step <= step_; ++step)
        running = fixings_.after(step, running,
                                 fixedAt(step, upsFirst ? std::min(step, ups) : std::max(0, step - (step_ - ups))));
    return running;
}

// Given the node, a path is a Brownian bridge in the logarithm.
void StatisticLists::prepare(int step) {
    step_ = step;
    const double total = fixings_.countBy(step);
    if (!fixings_.isAverage() || total == 0 || step == 0) return;
    const double variance = std::pow(moves_.spacing() / 2, 2);
    double sum = 0;
    double squares = 0;
    weights_.clear();
    for (int k = 0; k <= step; ++k) {
        const double later = 1 - fixings_.countBy(k) / total;
        sum += later;
        squares += later * later;
        weights_.push_back(fixings_.countOn(k) / total *
                           (inLogs_ ? 1 : std::exp(variance * k * (step - k) / step / 2)));
    }
    deviation_ = std::sqrt(variance * std::max(squares - sum * sum / step, 0.0));
}

double StatisticLists::likeliestLog(int ups) const {
    const double slope = (ups * moves_.logUp + (step_ - ups) * moves_.logDown) / step_;
    const double ratio = std::exp(slope);
    double sum = 0;
    for (int k = step_; k >= 0; --k) sum = inLogs_ ? sum + weights_[k] * k * slope : sum * ratio + weights_[k];
    return std::log(spot_) + (inLogs_ ? sum : std::log(sum) - deviation_ * deviation_ / 2);
}

void StatisticLists::fill(int ups, std::vector<double>& list) const {
    double least = along(ups, false);
    double most = along(ups, true);
    list.assign(1, least);
    if (!(most - least > 1e-10 * (inLogs_ ? 1 : least))) return;
    if (!fixings_.isAverage()) {
        const double level = moves_.spacing() / 2;
        for (auto k = std::lround(std::floor(std::log(least / spot_) / level + 1e-6)) + 1; k <= step_; ++k) {
            const double price = spot_ * byLevel_[moves_.steps + k];
            if (price >= most * (1 - 1e-6 * level)) break;
            list.push_back(price);
        }
        list.push_back(most);
        return;
    }
    // Even in the average itself or in its logarithm.
    const bool isEven = spacing_ == Spacing::even;
    if (isEven == inLogs_) {
        least = isEven ? std::exp(least) : std::log(least);
        most = isEven ? std::exp(most) : std::log(most);
    }
    if (const double centre = isEven ? 0 : likeliestLog(ups), reach = 6 * deviation_;
        !isEven && reach > 0 && most - least > 2 * reach) {
        least = std::clamp(centre - reach, least, most - 2 * reach);
        most = least + 2 * reach;
    }
    list.resize(points_);
    const double gap = (most - least) / (points_ - 1);
    if (!isEven && !inLogs_) {
        list[0] = std::exp(least);
        const double ratio = std::exp(gap);
        for (int i = 1; i < points_; ++i) list[i] = list[i - 1] * ratio;
        return;
    }
    for (int i = 0; i < points_; ++i) list[i] = isEven && inLogs_ ? std::log(least + i * gap) : least + i * gap;
}

}  // namespace optionscope

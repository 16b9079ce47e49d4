#include "optionscope/methods/trees/band.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {
namespace {

double marginAt(int step) { return 4.6 * std::sqrt(step); }

}  // namespace

Band::Band(const Problem& problem, const TreeMoves& moves) : lowSlope_(moves.upProbability) {
    // A call's value comes from high prices, where paths count in proportion to the price: the share measure.
    const double spacing = moves.logUp - moves.logDown;
    highSlope_ = lowSlope_ / (lowSlope_ + (1 - lowSlope_) * std::exp(-spacing));

    const double farthest = 3 * marginAt(moves.steps);  // with the margin, probabilities beyond this underflow
    for (const Level& level : levelsOf(problem.contract)) {
        if (spacing == 0 || level.price <= 0) continue;
        for (const double step : {0, moves.steps}) {
            const double node = (std::log(level.price / problem.market.spot[0]) - step * moves.logDown) / spacing;
            reachDown_ = std::max(reachDown_, lowSlope_ * step - node);
            reachUp_ = std::max(reachUp_, node - highSlope_ * step);
        }
    }
    if (!isPortfolio(problem.contract) && describe(problem.contract).first().payoff.mayGrowFast &&
        problem.logDeviation() < 2)
        reachDown_ = reachUp_ = marginAt(moves.steps);
    reachDown_ = std::min(reachDown_, farthest);
    reachUp_ = std::min(reachUp_, farthest);
}

int Band::lowest(int step) const {
    return std::max(0, static_cast<int>(std::floor(lowSlope_ * step - reachDown_ - marginAt(step))));
}

int Band::highest(int step) const {
    return std::min(step, static_cast<int>(std::ceil(highSlope_ * step + reachUp_ + marginAt(step))));
}

}  // namespace optionscope

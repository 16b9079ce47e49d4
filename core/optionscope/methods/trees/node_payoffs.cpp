#include "optionscope/methods/trees/node_payoffs.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "optionscope/math/lanes.hpp"

namespace optionscope {

NodePayoffs::NodePayoffs(const Problem& problem, const Lattice& lattice, const Band& band)
    : contract_(problem.contract),
      lattice_(lattice),
      spot_(problem.market.spot[0]),
      repeats_(lattice.logUp == -lattice.logDown) {
    int widest = 0;
    int highestLevel = 0;
    for (int step = 0; step <= lattice.steps; ++step) {
        widest = std::max(widest, band.highest(step) - band.lowest(step) + 1);
        lowestLevel_ = std::min(lowestLevel_, 2 * band.lowest(step) - step);
        highestLevel = std::max(highestLevel, 2 * band.highest(step) - step);
    }
    if (!repeats_) {
        for (int node = 0; node < widest; ++node) ratios_.push_back(std::exp(node * (lattice.logUp - lattice.logDown)));
        prices_.resize(widest);
        rows_[0].resize(widest + laneCount);
        return;
    }
    for (int parity = 0; parity < 2; ++parity) {
        prices_.clear();
        for (int level = lowestLevel_ + parity; level <= highestLevel; level += 2) {
            prices_.push_back(spot_ * std::exp(level * lattice.logUp));
        }
        rows_.at(parity).resize(prices_.size() + laneCount);
        payoffOf(contract_, prices_, rows_.at(parity));
    }
}

const double* NodePayoffs::from(int step, int lowest, int count) {
    if (repeats_) {
        const int offset = 2 * lowest - step - lowestLevel_;
        return &rows_.at(offset % 2)[offset / 2];
    }
    const std::span<double> prices(prices_.data(), count);
    lanes::transform(
        {ratios_.data(), prices.size()}, prices,
        [lowestPrice = spot_ * lattice_.growthTo(step, lowest)](Lanes ratio) { return lowestPrice * ratio; });
    payoffOf(contract_, prices, rows_[0]);
    return rows_[0].data();
}

}  // namespace optionscope

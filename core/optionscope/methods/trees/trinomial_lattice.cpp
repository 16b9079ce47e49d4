#include "optionscope/methods/trees/trinomial_lattice.hpp"

#include <algorithm>

#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/escrow.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"

namespace optionscope {

namespace {

class TrinomialLattice final : public Lattice {
public:
    TrinomialLattice(const Problem& leg, const TrinomialRows& rows, int steps)
        : leg_(leg), steps_(steps), length_((horizonOf(leg.contract) + leg.thetaShift) / steps) {
        FlatMarket market = flatMarketOf(leg);
        market.time = length_ * steps;
        weights_ = trinomialChances(market, rows.spacing, length_);
        for (double& weight : weights_) weight *= leg.market.discount(length_);
        // Rows beyond ten deviations, under the risk-neutral or the share measure, add less than rounding.
        const double logDeviation = market.logDeviation();
        const auto rowsWithin = [&](double distance) {
            return static_cast<int>(std::min<double>(steps, distance / rows.spacing + 4)) + margin;
        };
        down_ = rowsWithin(10 * logDeviation + std::max(-market.drift(), 0.0));
        up_ = rowsWithin(10 * logDeviation + std::max(market.drift() + logDeviation * logDeviation, 0.0));
        for (int row = -down_; row <= up_; ++row) prices_.push_back(rows.priceOf(rows.root + row));
    }

    [[nodiscard]] int steps() const override { return steps_; }
    [[nodiscard]] double time(int step) const override { return step * length_; }
    [[nodiscard]] std::size_t width() const override { return steps_ + margin + up_ + 3 + laneCount; }

    /// A row's value sits one place further on at each step, so that a step can overwrite the one after it.
    Slice slice(int step) override {
        const int below = std::min(step + margin, down_);
        const int above = std::min(step + margin, up_);
        return {prices_, 0, static_cast<std::size_t>(down_ - below), static_cast<std::size_t>(below + above + 1),
                static_cast<std::size_t>(step + margin - below)};
    }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        const Slice now = slice(step);
        const Slice later = slice(step + 1);
        double* values = sheet.data + now.offset;
        if (later.offset > now.offset) values[0] = values[1];
        if (later.offset + later.count < now.offset + now.count + 2) values[now.count + 1] = values[now.count];
        const double* floor = constraints.floor.data;
        const std::array weights = weights_;
        for (std::size_t node = 0; node < now.count; node += laneCount) {
            const Lanes held = weights[0] * lanes::load(values + node) + weights[1] * lanes::load(values + node + 1) +
                               weights[2] * lanes::load(values + node + 2);
            lanes::store(values + node, floor != nullptr ? lanes::max(held, lanes::load(floor + node)) : held);
        }
    }

    Reading read(Sheet sheet, std::size_t first, std::size_t end) override {
        const Local local =
            interpolate(slice(0).prices().subspan(first, end - first), sheet.data + first, leg_.market.spot[0], 5);
        return {local.value, local.slope, local.curvature,
                thetaFromEquation(leg_, local.value, local.slope, local.curvature)};
    }

private:
    static constexpr int margin = 2;

    Problem leg_;
    int steps_;
    double length_;
    std::array<double, 3> weights_{};
    // The most rows on either side of the root.
    int down_ = 0;
    int up_ = 0;
    std::vector<double> prices_;
};

}  // namespace

std::array<double, 3> trinomialChances(const FlatMarket& market, double spacing, double length) {
    const double variance = market.volatility * market.volatility;
    const double moving = variance * length / (spacing * spacing);
    const double lean = (market.carry() - variance / 2) * length / spacing;
    return {(moving - lean) / 2, 1 - moving, (moving + lean) / 2};
}

std::unique_ptr<Lattice> trinomialLattice(const Problem& leg, const TrinomialRows& rows, int steps) {
    return withEscrow(leg, std::make_unique<TrinomialLattice>(leg.lessEscrow(), rows, steps));
}

}  // namespace optionscope

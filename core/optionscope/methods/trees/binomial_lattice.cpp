#include "optionscope/methods/trees/binomial_lattice.hpp"

#include <algorithm>
#include <numeric>

#include "optionscope/math/column.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/escrow.hpp"
#include "optionscope/methods/trees/band.hpp"

namespace optionscope {

namespace {

class BinomialLattice final : public Lattice {
public:
    BinomialLattice(const Problem& leg, const TreeMoves& moves)
        : moves_(moves),
          band_(leg, moves),
          spot_(leg.market.spot[0]),
          discount_(leg.market.discount(moves.stepLength)),
          extra_(static_cast<int>(nodesForDividends(leg, moves))),
          repeats_(moves.logUp == -moves.logDown) {
        int widest = 0;
        int highestLevel = 0;
        for (int step = 0; step <= moves.steps; step += step + 64 < moves.steps ? 64 : 1) {
            const Span span = spanAt(step);
            widest = std::max(widest, span.count());
            lowestLevel_ = std::min(lowestLevel_, 2 * span.lowest - step);
            highestLevel = std::max(highestLevel, 2 * span.highest - step);
        }
        // The steps between those tried reach at most this much farther.
        const int slack = moves.steps > 64 ? 64 : 0;
        lowestLevel_ -= slack;
        if (!repeats_) {
            for (int node = 0; node < widest + slack; ++node) ratios_.push_back(std::exp(node * moves.spacing()));
            rows_[0].resize(ratios_.size());
        }
        for (int level = lowestLevel_; repeats_ && level <= highestLevel + slack; ++level)
            rows_.at((level - lowestLevel_) % 2).push_back(spot_ * std::exp(level * moves.logUp));
    }

    [[nodiscard]] int steps() const override { return moves_.steps; }
    [[nodiscard]] double time(int step) const override { return step * moves_.stepLength; }
    [[nodiscard]] std::size_t width() const override { return moves_.steps + extra_ + 2 + laneCount; }

    Slice slice(int step) override {
        const Span span = moveTo(step);
        const auto count = static_cast<std::size_t>(span.count());
        const std::size_t offset = span.lowest + extra_;
        if (repeats_) {
            const int level = 2 * span.lowest - step - lowestLevel_;
            return {rows_.at(level % 2), level % 2, static_cast<std::size_t>(level / 2), count, offset};
        }
        const std::span<double> prices(rows_[0].data(), count);
        lanes::transform({ratios_.data(), count}, prices,
                         [lowest = priceAt(step, span.lowest)](Lanes ratio) { return lowest * ratio; });
        return {prices, 2 * step, 0, count, offset};
    }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        double* byUps = sheet.data + extra_;
        layer_ = constraints.layer;
        if (step < 2) early_.at(layer_).at(step).assign(byUps, byUps + step + 2);
        const Span span = moveTo(step);
        // A successor outside the band carries no weight that matters; its neighbour's value is of the right size.
        for (int ups = span.lowest; ups < later_.lowest; ++ups) byUps[ups] = byUps[later_.lowest];
        for (int ups = span.highest + 1; ups > later_.highest; --ups) byUps[ups] = byUps[later_.highest];

        const double up = discount_ * moves_.upProbability;
        const double down = discount_ * (1 - moves_.upProbability);
        const int count = span.count();
        double* values = byUps + span.lowest;
        const auto held = [=](const double* at) { return down * lanes::load(at) + up * lanes::load(at + 1); };
        const auto wait = [=](double* at) { lanes::store(at, held(at)); };
        const auto choose = [=](double* at, const double* floor) {
            lanes::store(at, lanes::max(held(at), lanes::load(floor)));
        };
        const int whole = count / 8 * 8;
        const double* floor = constraints.floor.data;
        floor != nullptr ? forEachVector(whole, choose, values, floor) : forEachVector(whole, wait, values);
        for (int node = whole; node < count; node += laneCount)
            floor != nullptr ? choose(values + node, floor + node) : wait(values + node);
    }

    /// To step 2, so that the Greeks still come from nodes: three expectations over the final prices.
    std::optional<int> skipBack(Sheet sheet) override {
        const int discontinuity = moves_.steps - 2;
        if (discontinuity < 2) return std::nullopt;
        const Span last = spanAt(moves_.steps);
        const int lowest = std::max(last.lowest - 2, 0);
        const std::vector<double> chances =
            binomialChances(discontinuity, moves_.upProbability, lowest, std::min(last.highest, discontinuity));
        std::array<double, 3> sums{};
        for (int ups = 0; ups < 3; ++ups) {
            for (std::size_t i = 0; i < chances.size(); ++i)
                sums.at(ups) +=
                    chances[i] * sheet.data[std::clamp(lowest + ups + static_cast<int>(i), last.lowest, last.highest)];
            sums.at(ups) *= std::pow(discount_, discontinuity);
        }
        std::copy(sums.begin(), sums.end(), sheet.data);
        return 2;
    }

    Reading read(Sheet sheet, std::size_t /*first*/, std::size_t /*end*/) override {
        Reading reading{.value = sheet.data[extra_], .isFromLaterNodes = true};
        const auto& [afterOne, afterTwo] = early_.at(layer_);
        if (moves_.spacing() == 0) return reading;
        reading.delta = (afterOne[1] - afterOne[0]) / (priceAt(1, 1) - priceAt(1, 0));
        if (afterTwo.empty()) return reading;
        // Only a CRR tree has a node at the spot after two steps, so read the value there off the parabola.
        const Local later =
            interpolate(std::array{priceAt(2, 0), priceAt(2, 1), priceAt(2, 2)}, afterTwo.data(), spot_, 3);
        reading.gamma = later.curvature;
        reading.theta = (later.value - reading.value) / (2 * moves_.stepLength);
        return reading;
    }

private:
    /// In up moves.
    struct Span {
        int lowest = 0;
        int highest = 0;
        [[nodiscard]] int count() const { return highest - lowest + 1; }
    };

    [[nodiscard]] double priceAt(int step, int ups) const { return spot_ * moves_.growthTo(step, ups); }
    [[nodiscard]] Span spanAt(int step) const { return {band_.lowest(step) - extra_, band_.highest(step)}; }

    Span moveTo(int step) {
        if (step == step_) return current_;
        later_ = step + 1 == step_ ? current_ : spanAt(std::min(step + 1, moves_.steps));
        step_ = step;
        return current_ = spanAt(step);
    }

    TreeMoves moves_;
    Band band_;
    double spot_;
    double discount_;
    int extra_;
    /// When up undoes down, every other step has the same prices, so two rows serve the whole tree. Otherwise the first
    /// is recomputed for each step.
    bool repeats_;
    std::array<std::vector<double>, 2> rows_;
    int lowestLevel_ = 0;         ///< of the repeating rows, in up moves less down moves
    std::vector<double> ratios_;  ///< of each price in a step to the lowest
    int step_ = -1;
    Span current_;
    Span later_;
    std::array<std::array<std::vector<double>, 2>, 2> early_;  ///< each layer's values after one step and after two
    std::size_t layer_ = 0;                                    ///< the last one moved
};

}  // namespace

std::unique_ptr<Lattice> binomialLattice(const Problem& leg, const TreeMoves& moves) {
    return withEscrow(leg, std::make_unique<BinomialLattice>(leg.lessEscrow(), moves));
}

double nodesForDividends(const Problem& leg, const TreeMoves& moves) {
    double total = 0;
    for (const Dividend& dividend : leg.market.dividendsBy(moves.steps * moves.stepLength)) total += dividend.amount;
    if (total == 0 || leg.market.isEscrowed()) return 0;
    // Below a fiftieth of a price two deviations down, a straight line serves.
    const double drift = moves.steps * (moves.logDown + moves.upProbability * moves.spacing());
    const double low = leg.market.spot[0] * std::exp(std::min(drift, 0.0) - moves.spacing() * std::sqrt(moves.steps));
    return std::ceil(-std::log(std::max(1 - total / low, 0.02)) / moves.spacing()) + 2;
}

std::vector<double> binomialChances(int steps, double upProbability, int lowest, int highest) {
    // Outwards from the likeliest count, by the ratio of neighbours, so that nothing overflows.
    const int mode = std::clamp(static_cast<int>(upProbability * (steps + 1)), lowest, highest);
    const double odds = upProbability / (1 - upProbability);
    std::vector<double> chances(highest - lowest + 1);
    chances[mode - lowest] = 1;
    for (int ups = mode; ups < highest; ++ups)
        chances[ups + 1 - lowest] = chances[ups - lowest] * odds * (steps - ups) / (ups + 1);
    for (int ups = mode; ups > lowest; --ups)
        chances[ups - 1 - lowest] = chances[ups - lowest] / odds * ups / (steps - ups + 1);
    const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
    for (double& chance : chances) chance /= total;
    return chances;
}

}  // namespace optionscope

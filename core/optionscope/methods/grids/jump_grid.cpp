#include <algorithm>
#include <cmath>
#include <map>

#include "optionscope/math/resampler.hpp"
#include "optionscope/methods/grids/grids.hpp"

namespace optionscope {
namespace {

/// The value after a jump is smoother than the value itself. So where nodes crowd, it is summed only at those that are
/// up to this many mean cells apart in the logarithm, and read between them.
constexpr double cellsBetweenSums = 2;
/// They are also no farther apart than this share of the distance over which a jump smooths.
constexpr double shareOfBlur = 0.3;

/// How fast jumps change a value: their intensity, times its mean after a jump less what it is now. The value is taken
/// to be straight between the nodes and beyond them, and its mean is then exact.
class JumpTerm {
public:
    JumpTerm(const JumpDiffusion& jumps, std::span<const double> prices)
        : intensity_(jumps.intensity), count_(prices.size()) {
        const double meanCell = std::log(prices.back() / prices.front()) / static_cast<double>(count_);
        const double widest = std::exp(std::min(cellsBetweenSums * meanCell, shareOfBlur * jumps.blur));
        std::vector<double> starts{prices.front()};
        for (std::size_t i = 1; i + 1 < count_; ++i) {
            if (i <= 2 || prices[i + 1] > widest * starts.back()) starts.push_back(prices[i]);
        }
        starts.push_back(prices.back());
        for (const double start : starts) addRow(jumps, prices, start);
        sums_.resize(starts.size());
        Resampler<4> between(starts);
        for (const double price : prices) readers_.push_back(between.at(price));
    }

    /// For one level of a sheet.
    void apply(const double* values, double* rates) {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const auto& [first, weights] = rows_[i];
            const double* from = values + first;
            // Two sums, so that neither waits for the other.
            Lanes even{};
            Lanes odd{};
            std::size_t j = 0;
            for (; j + 2 * laneCount <= weights.size(); j += 2 * laneCount) {
                even += lanes::load(&weights[j]) * lanes::load(from + j);
                odd += lanes::load(&weights[j + laneCount]) * lanes::load(from + j + laneCount);
            }
            sums_[i] = lanes::sum(even + odd);
            for (; j < weights.size(); ++j) sums_[i] += weights[j] * from[j];
        }
        for (std::size_t i = 0; i < count_; ++i) rates[i] = readers_[i].on(sums_.data()) - intensity_ * values[i];
    }

private:
    struct Row {
        std::size_t first = 0;
        std::vector<double> weights;
    };

    /// A value that is straight between nodes is a line and a sum of options struck at them. The line is that of the
    /// cell that the jump starts in, so that every option is out of the money and no large terms cancel.
    void addRow(const JumpDiffusion& jumps, std::span<const double> prices, double start) {
        std::vector<double> weights(count_);
        const auto addSlope = [&](std::size_t cell, double amount) {
            const double weight = amount / (prices[cell + 1] - prices[cell]);
            weights[cell + 1] += weight;
            weights[cell] -= weight;
        };
        const std::size_t own = std::upper_bound(prices.begin(), prices.end() - 1, start) - prices.begin() - 1;
        weights[own] = jumps.intensity;
        addSlope(own, (jumps.intensity + jumps.meanGain) * start - jumps.intensity * prices[own]);
        for (std::size_t node = 1; node + 1 < count_; ++node) {
            const double option = start * jumps.excess(node > own ? 1 : -1, prices[node] / start);
            addSlope(node, option);
            addSlope(node - 1, -option);
        }
        const auto matters = [](double weight) { return weight != 0; };
        const auto first = std::find_if(weights.begin(), weights.end(), matters);
        const auto end = std::max(first, std::find_if(weights.rbegin(), weights.rend(), matters).base());
        rows_.push_back({static_cast<std::size_t>(first - weights.begin()), {first, end}});
    }

    double intensity_;
    std::size_t count_;
    std::vector<Row> rows_;
    std::vector<double> sums_;
    std::vector<Resampler<4>::Weights> readers_;
};

/// Half of each step's jumps are added before the diffusion and half after, which is the trapezoid rule. The later half
/// is taken at a prediction, and serves the next step too, so a step sums the jumps only once.
class JumpGrid final : public WrappedLattice {
public:
    JumpGrid(const JumpDiffusion& jumps, std::unique_ptr<Lattice> diffusion)
        : WrappedLattice(std::move(diffusion)),
          count_(inner().slice(0).count),
          term_(jumps, inner().slice(0).prices()),
          floor_(width() * levels()),
          pinned_(floor_.size()),
          predicted_(floor_.size()) {}

    [[nodiscard]] double cost() const override { return inner().cost() + static_cast<double>(count_) / 8; }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        const double half = (time(step + 1) - time(step)) / 2;
        const std::span<double> values(sheet.data, floor_.size());
        Memory& memory = memories_[constraints.layer];
        // A date or a dividend may have changed the values since.
        if (!std::equal(values.begin(), values.end(), memory.values.begin(), memory.values.end()))
            findRates(values, memory.rates);
        const auto addHalf = [&](std::span<double> sums) {
            lanes::transform(values, memory.rates, sums,
                             [half](Lanes value, Lanes rate) { return value + half * rate; });
        };
        // The diffusion's bounds leave room for the half that is still to come.
        const auto lowered = [&](Sheet bound, std::vector<double>& room) {
            for (std::size_t level = 0; bound && level < levels(); ++level) {
                lanes::transform({bound[level], count_}, {&memory.rates[level * width()], count_},
                                 {&room[level * width()], count_},
                                 [half](Lanes value, Lanes rate) { return value - half * rate; });
            }
            return bound ? Sheet{room.data(), width()} : bound;
        };
        Constraints between = constraints;
        between.floor = lowered(constraints.floor, floor_);
        between.pinned = lowered(constraints.pinned, pinned_);

        addHalf(values);
        inner().stepBack(step, sheet, between);
        exercised_.clear();
        for (std::size_t level = 0; between.floor && level < levels(); ++level) {
            for (std::size_t i = 0; i < count_; ++i) {
                if (sheet[level][i] <= between.floor[level][i]) exercised_.emplace_back(level, i);
            }
        }
        addHalf(predicted_);
        constrain({predicted_.data(), width()}, constraints);
        findRates(predicted_, memory.rates);
        addHalf(values);
        // The two halves' rates differ a little, which would lift these nodes off the payoff.
        for (const auto& [level, i] : exercised_) sheet[level][i] = constraints.floor[level][i];
        constrain(sheet, constraints);
        memory.values.assign(values.begin(), values.end());
    }

    Reading read(Sheet values, std::size_t first, std::size_t end) override {
        Reading reading = inner().read(values, first, end);
        findRates({values.data, predicted_.size()}, predicted_);
        if (reading.theta) *reading.theta -= inner().read({predicted_.data(), width()}, first, end).value;
        return reading;
    }

private:
    /// A layer's sheet as its last step left it, and how fast jumps were changing that.
    struct Memory {
        std::vector<double> values;
        std::vector<double> rates;
    };

    void findRates(std::span<const double> values, std::vector<double>& rates) {
        rates.resize(values.size());
        for (std::size_t at = 0; at < values.size(); at += width()) term_.apply(&values[at], &rates[at]);
    }

    void constrain(Sheet sheet, const Constraints& constraints) const {
        const std::size_t end = count_ - constraints.above;
        for (std::size_t level = 0; level < levels(); ++level) {
            const std::span<double> row(sheet[level], count_);
            if (constraints.floor) lanes::transform(row, {constraints.floor[level], count_}, row, lanes::max);
            if (!constraints.pinned) continue;
            std::copy_n(constraints.pinned[level], constraints.below, sheet[level]);
            std::copy_n(constraints.pinned[level] + end, constraints.above, sheet[level] + end);
        }
    }

    std::size_t count_;
    JumpTerm term_;
    std::map<std::size_t, Memory> memories_;  ///< by layer
    // Whole sheets.
    std::vector<double> floor_;
    std::vector<double> pinned_;
    std::vector<double> predicted_;
    std::vector<std::pair<std::size_t, std::size_t>> exercised_;  ///< levels and nodes, on the present step
};

}  // namespace

std::unique_ptr<Lattice> withJumpTerm(const JumpDiffusion& jumps, std::unique_ptr<Lattice> diffusion) {
    return std::make_unique<JumpGrid>(jumps, std::move(diffusion));
}

}  // namespace optionscope

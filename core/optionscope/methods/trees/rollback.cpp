#include "optionscope/methods/trees/rollback.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/trees/band.hpp"
#include "optionscope/methods/trees/node_payoffs.hpp"

namespace optionscope {
namespace {

constexpr int nodesPerSlice = 1'000'000;

class Rollback final : public Job<Estimate> {
public:
    Rollback(const Problem& problem, const Lattice& lattice, bool nodeGreeks)
        : lattice_(lattice),
          band_(problem, lattice),
          payoffs_(problem, lattice, band_),
          spot_(problem.market.spot[0]),
          discount_(problem.market.discount(lattice.stepLength)),
          american_(exercisesEarly(problem.contract)),
          nodeGreeks_(nodeGreeks),
          step_(lattice.steps),
          values_(lattice.steps + 1 + laneCount) {
        const int lowest = band_.lowest(step_);
        const int count = band_.highest(step_) - lowest + 1;
        std::copy_n(payoffs_.from(step_, lowest, count), count, &values_[lowest]);
        keepEarlyNodes();
    }

    void step() override {
        for (int nodes = 0; nodes < nodesPerSlice && step_ > 0;) nodes += stepBack();
    }

    [[nodiscard]] bool done() const override { return step_ == 0; }
    [[nodiscard]] double progress() const override { return 1 - static_cast<double>(step_) / lattice_.steps; }

    [[nodiscard]] std::optional<Estimate> latest() const override {
        if (!done()) return std::nullopt;
        Estimate estimate{.price = values_[0]};
        if (nodeGreeks_) estimate.greeks = greeksFromNodes();
        if (nodeGreeks_ && lattice_.steps < 2) {
            estimate.warnings.emplace_back("Gamma and theta are left out: they need a tree of at least two steps.");
        }
        return estimate;
    }

private:
    [[nodiscard]] double priceAt(int step, int ups) const { return spot_ * lattice_.growthTo(step, ups); }

    /// Moves one step towards today, and returns the number of nodes valued.
    int stepBack() {
        const int laterLowest = band_.lowest(step_);
        const int laterHighest = band_.highest(step_);
        --step_;
        const int lowest = band_.lowest(step_);
        const int highest = band_.highest(step_);
        // A successor outside the band carries no weight that matters; its neighbour's value is of the right size.
        std::fill(&values_[std::min(lowest, laterLowest)], &values_[laterLowest], values_[laterLowest]);
        std::fill(&values_[laterHighest + 1], &values_[std::max(highest + 1, laterHighest) + 1], values_[laterHighest]);

        const double up = discount_ * lattice_.upProbability;
        const double down = discount_ * (1 - lattice_.upProbability);
        const int count = highest - lowest + 1;
        double* values = &values_[lowest];
        const auto held = [=](int node) {
            return down * lanes::load(values + node) + up * lanes::load(values + node + 1);
        };
        if (american_) {
            const double* exercised = payoffs_.from(step_, lowest, count);
#pragma GCC unroll 4
            for (int node = 0; node < count; node += laneCount) {
                lanes::store(values + node, lanes::max(held(node), lanes::load(exercised + node)));
            }
        } else {
#pragma GCC unroll 4
            for (int node = 0; node < count; node += laneCount) lanes::store(values + node, held(node));
        }

        // Values that fade towards zero would become denormal, which some processors handle a hundred times slower.
        if (step_ % 32 == 31) {
            std::replace_if(
                values, values + count, [](double value) { return std::abs(value) < 1e-290; }, 0.0);
        }
        keepEarlyNodes();
        return count;
    }

    void keepEarlyNodes() {
        if (step_ == 1) std::copy_n(values_.begin(), afterOne_.size(), afterOne_.begin());
        if (step_ == 2) std::copy_n(values_.begin(), afterTwo_.size(), afterTwo_.begin());
    }

    [[nodiscard]] Greeks greeksFromNodes() const {
        Greeks greeks{.delta = {(afterOne_[1] - afterOne_[0]) / (priceAt(1, 1) - priceAt(1, 0))}};
        if (lattice_.steps < 2) return greeks;
        const std::array prices{priceAt(2, 0), priceAt(2, 1), priceAt(2, 2)};
        const double lowSlope = (afterTwo_[1] - afterTwo_[0]) / (prices[1] - prices[0]);
        const double highSlope = (afterTwo_[2] - afterTwo_[1]) / (prices[2] - prices[1]);
        const double curvature = (highSlope - lowSlope) / (prices[2] - prices[0]);
        greeks.gamma = {2 * curvature};
        // Only a CRR tree has a node at the spot after two steps, so read the value there off the parabola.
        const double later = afterTwo_[1] + (spot_ - prices[1]) * (lowSlope + curvature * (spot_ - prices[0]));
        greeks.theta = (later - values_[0]) / (2 * lattice_.stepLength);
        return greeks;
    }

    Lattice lattice_;
    Band band_;
    NodePayoffs payoffs_;
    double spot_;
    double discount_;
    bool american_;
    bool nodeGreeks_;
    int step_;
    std::vector<double> values_;  ///< by the number of up moves, with room for a last partial vector
    std::array<double, 2> afterOne_{};
    std::array<double, 3> afterTwo_{};
};

}  // namespace

JobPtr<Estimate> rollBack(const Problem& problem, const Lattice& lattice, bool nodeGreeks) {
    return std::make_unique<Rollback>(problem, lattice, nodeGreeks);
}

}  // namespace optionscope

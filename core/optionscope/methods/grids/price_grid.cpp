#include <algorithm>
#include <map>

#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/grids/tridiagonal.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"

namespace optionscope {

namespace {

class PriceGrid final : public Lattice {
public:
    PriceGrid(const Problem& leg, const Problem& frame, const GridSize& size)
        : leg_(leg),
          frame_(frame),
          volatility_(localVolatilityOf(leg.model).value()),
          times_(GridTimes::of(frame, size)),
          layout_(GridPrices::of(frame, size, logDeviationOf(frame.model, frame.market, 0, times_.times.back()))),
          prices_(layout_.nodes),
          stencils_(prices_.size()),
          later_(prices_.size()) {
        // Where the mean price falls short of the forward, a value that kept rising at the top would count what is
        // lost.
        const Claim claim = claimOf(leg.contract);
        const Layer& bottom = claim.front();
        // A vanilla option is priced by parity, and so is one that a contract delivers at its value.
        const bool isByParity = asVanilla(leg.contract) || bottom.isSettledOnEntry;
        levelsOffAtTop_ = mayFallShort(leg.model) && !isByParity && !bottom.rights.always &&
                          prices_.back() > 1e6 * leg.market.spot[0];
    }

    [[nodiscard]] int steps() const override { return times_.steps(); }
    [[nodiscard]] double time(int step) const override { return times_.times[step]; }
    [[nodiscard]] std::size_t width() const override { return prices_.size() + laneCount; }
    [[nodiscard]] double cost() const override { return 30; }

    Slice slice(int step) override { return moved(step, false); }
    Slice sliceBeforeDrop(int step) override { return moved(step, true); }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        const double length = time(step + 1) - time(step);
        const double implicitness = times_.implicitness[step];
        const GridEnds ends = GridEnds::of(constraints, prices_.size());
        prepare(time(step) + length / 2);
        const double fitted = fittedLength(length, drift_, implicitness);
        const double discount = std::exp(-leg_.market.rate.integral(time(step), time(step + 1)));
        double* values = sheet.data;
        lanes::transform({values, later_.size()}, later_, [discount](Lanes value) { return discount * value; });

        const std::array endValues =
            ends.valuesBefore(layout_.nodes, later_.data(), std::expm1(drift_ * length), constraints, 0);
        values[ends.low] = endValues[0];
        values[ends.high] = levelsOffAtTop_ && constraints.above == 0 ? 0 : endValues[1];
        const double explicitWeight = (1 - implicitness) * fitted;
        for (std::size_t i = ends.low + 1; i < ends.high; ++i)
            values[i] = later_[i] + explicitWeight * stencils_[i].on(&later_[i]);

        Solver& solver = solvers_[constraints.layer];
        const double weight = implicitness * fitted;
        if (solver.version != version_ || std::abs(weight - solver.weight) > 1e-11 * weight) {
            solver.system.factor(stencils_, ends, weight);
            solver.version = version_;
            solver.weight = weight;
        }
        solver.system.solve(values, constraints.floor.data);
    }

    Reading read(Sheet sheet, std::size_t first, std::size_t end) override {
        const Local local =
            interpolate(std::span(prices_).subspan(first, end - first), sheet.data + first, leg_.market.spot[0], 5);
        return {local.value, local.slope, local.curvature,
                thetaFromEquation(leg_, local.value, local.slope, local.curvature)};
    }

    /// The largest share of its own value that a node gives up in a year.
    double stiffness() {
        double most = 0;
        const std::vector<double> dates = gridDatesOf(leg_);
        for (std::size_t i = 1; i < dates.size(); ++i) {
            for (const double share : {0.01, 0.5, 0.99}) {
                prepare(dates[i - 1] + share * (dates[i] - dates[i - 1]));
                for (const Stencil& stencil : stencils_) most = std::max(most, -stencil.middle);
            }
        }
        return most;
    }

private:
    Slice moved(int step, bool beforeDrop) {
        if (!layout_.followsForward) return {prices_, 0, 0, prices_.size()};
        lanes::transform(layout_.nodes, prices_, [growth = forwardGrowth(frame_, time(step), beforeDrop)](Lanes node) {
            return growth * node;
        });
        return {prices_, 2 * step + (beforeDrop ? 1 : 0), 0, prices_.size()};
    }

    void prepare(double time) {
        const auto carry = [time](const Market& market) {
            return market.rate.after(time) - market.dividendYield[0].after(time);
        };
        const double drift = carry(leg_.market) - (layout_.followsForward ? carry(frame_.market) : 0);
        const double growth = layout_.followsForward ? forwardGrowth(frame_, time) : 1;
        const double atSpot = volatility_.at(leg_.market.spot[0] * growth, time);
        if (version_ > 0 && drift == drift_ && atSpot == atSpot_ && !volatility_.driftsWithTime) return;
        ++version_;
        drift_ = drift;
        atSpot_ = atSpot;
        const std::vector<double>& nodes = layout_.nodes;
        for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
            const double move =
                nodes[i] *
                (volatility_.variesWithPrice ? std::min(volatility_.at(nodes[i] * growth, time), 1e6) : atSpot);
            const double below = nodes[i] - nodes[i - 1];
            const double above = nodes[i + 1] - nodes[i];
            // With less diffusion than this, a neighbour would get a negative weight, and the values would ripple.
            const double least = std::abs(drift) * nodes[i] * (drift > 0 ? above : below);
            stencils_[i] = Stencil::of(below, above, std::max(move * move, least) / 2, drift * nodes[i]);
        }
    }

    struct Solver {
        Tridiagonal system;
        int version = 0;
        double weight = 0;
    };

    Problem leg_;
    Problem frame_;
    VolatilityFunction volatility_;
    GridTimes times_;
    GridPrices layout_;
    std::vector<double> prices_;
    bool levelsOffAtTop_ = false;
    // What the stencils were last made for.
    int version_ = 0;
    double drift_ = 0;
    double atSpot_ = 0;
    std::vector<Stencil> stencils_;
    std::vector<double> later_;
    std::map<std::size_t, Solver> solvers_;  ///< by layer
};

}  // namespace

std::unique_ptr<Lattice> priceGrid(const Problem& leg, const Problem& frame, const GridSize& size) {
    return std::make_unique<PriceGrid>(leg, frame, size);
}

double stableTimeSteps(const Problem& leg, const GridSize& size) {
    GridSize oneStep = size;
    oneStep.timeSteps = 1;
    const double nesting = size.split * size.split;
    return nesting * std::ceil(PriceGrid(leg, leg, oneStep).stiffness() * horizonOf(leg.contract) / nesting);
}

}  // namespace optionscope

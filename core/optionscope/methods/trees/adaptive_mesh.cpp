#include "optionscope/methods/trees/adaptive_mesh.hpp"

#include <algorithm>

#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/rollback.hpp"

namespace optionscope {

namespace {

/// A level's middle row keeps at most 5/6 of its value from one step to the next, so it forgets all else within 192
/// steps. Each level therefore starts only this many steps from today, and its first 64 serve the next. That makes the
/// work linear in the levels, not exponential, and the price the same to rounding.
constexpr std::size_t meshSteps = 256;

class Mesh {
public:
    Mesh(const Problem& leg, const TrinomialPlan& plan)
        : market_(flatMarketOf(leg)),
          top_(claimOf(leg.contract).back()),
          spacing_(plan.rows.root * plan.rows.spacing) {}

    MeshLevel refine(const MeshLevel& coarse) {
        const double length = coarse.stepLength / 4;
        MeshLevel fine{length, {coarse.prices[0], coarse.prices[0] * std::exp(spacing_ / 2), coarse.prices[1]}};
        const std::array<double, 3> amounts{0, payOn(top_.payoff.payout, 0, fine.prices[1]),
                                            payOn(top_.payoff.payout, 0, fine.prices[2])};
        const std::size_t last = std::min(4 * (coarse.moments.size() - 1), meshSteps);
        fine.moments.resize(last + 1);
        for (std::size_t k = last + 1; k-- > 0;) {
            MeshLevel::Moment& now = fine.moments[k];
            const MeshLevel::Moment& before = coarse.moments[k / 4];
            const MeshLevel::Moment& after = coarse.moments[(k + 3) / 4];
            const auto quarters = static_cast<double>((4 - k % 4) % 4);
            now.mayExercise = top_.rights.always || (k % 4 == 0 && before.mayExercise);
            now.values[0] = after.values[0] + (before.values[0] - after.values[0]) * quarters / 4;
            // Between the coarse steps, the innermost row branches onto the coarse nodes over the time that is left.
            now.values[2] = expected(after, spacing_, quarters * length);
            if (k < last) {
                now.values[1] = expected(fine.moments[k + 1], spacing_ / 2, length);
            } else {
                const bool isExpiry = static_cast<double>(last) * length >= market_.time * (1 - 1e-9);
                now.values[1] = isExpiry ? amounts[1] : (now.values[0] + now.values[2]) / 2;
            }
            for (std::size_t row = 1; now.mayExercise && row < 3; ++row)
                now.values.at(row) = std::max(now.values.at(row), amounts.at(row));
        }
        spacing_ /= 2;
        return fine;
    }

private:
    [[nodiscard]] double expected(const MeshLevel::Moment& later, double spacing, double length) const {
        const std::array chances = trinomialChances(market_, spacing, length);
        return std::exp(-market_.rate * length) *
               (chances[0] * later.values[0] + chances[1] * later.values[1] + chances[2] * later.values[2]);
    }

    FlatMarket market_;
    Layer top_;
    double spacing_;  ///< of the last level; negative under an upper barrier
};

Local readMesh(MeshLevel level, double spot) {
    std::array values = level.moments[0].values;
    if (level.prices[0] > level.prices[2]) {
        std::swap(level.prices[0], level.prices[2]);
        std::swap(values[0], values[2]);
    }
    return interpolate(level.prices, values.data(), spot, 3);
}

}  // namespace

JobPtr<Estimate> rollBackMesh(const Problem& leg, const TrinomialPlan& plan, std::size_t part, int steps,
                              bool readsGreeks, const std::function<void(const MeshLevel&)>& watcher) {
    const TrinomialRows& rows = plan.rows;
    const auto coarse = std::make_shared<MeshLevel>(
        MeshLevel{leg.timeLeft() / steps, {rows.anchor, rows.priceOf(rows.root), rows.priceOf(2 * rows.root)}});
    coarse->moments.resize(std::min<std::size_t>(steps, meshSteps / 4) + 1);
    const auto keepRows = [coarse, steps](const SliceView& slice) {
        if (static_cast<std::size_t>(slice.step) >= coarse->moments.size()) return;
        MeshLevel::Moment& moment = coarse->moments[slice.step];
        moment.mayExercise = slice.exercise && slice.step < steps;
        for (std::size_t row = 0; row < 3; ++row) {
            const auto node =
                std::lower_bound(slice.prices.begin(), slice.prices.end(), coarse->prices.at(row) * (1 - 1e-12));
            moment.values.at(row) = slice.values.data[node - slice.prices.begin()];
        }
    };
    return convertedJob(
        rollBack(leg, trinomialLattice(leg, rows, steps), {plan.fidelity, false, keepRows, plan.parts[part].barriers}),
        [=](Estimate estimate) {
            const double spot = leg.market.spot[0];
            Mesh mesh(leg, plan);
            MeshLevel level = *coarse;
            Local slopes = readMesh(level, spot);
            for (int depth = 1; depth <= plan.meshLevels; ++depth) {
                level = mesh.refine(level);
                if (watcher) watcher(level);
                // Closer rows would leave gamma to rounding.
                if (std::abs(level.prices[1] / level.prices[0] - 1) > 1e-5) slopes = readMesh(level, spot);
            }
            estimate.price = level.moments[0].values[1];
            const bool isExercised =
                level.moments[0].mayExercise && estimate.price > 0 &&
                estimate.price == payOn(claimOf(leg.contract).back().payoff.payout, 0, level.prices[1]);
            if (readsGreeks)
                estimate.greeks =
                    Greeks{{slopes.slope},
                           {slopes.curvature},
                           {},
                           isExercised ? 0 : thetaFromEquation(leg, estimate.price, slopes.slope, slopes.curvature)};
            return estimate;
        });
}

}  // namespace optionscope

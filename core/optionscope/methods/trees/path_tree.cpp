#include "optionscope/methods/trees/path_tree.hpp"

#include <utility>

#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/methods/trees/band.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"
#include "optionscope/methods/trees/neighbouring_trees.hpp"
#include "optionscope/methods/trees/statistic_lists.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

namespace {

/// A node's values against its running statistic.
struct StatisticCurve {
    std::vector<double> running;
    std::vector<double> values;
    // Divided differences, from each point on.
    std::vector<double> slopes;
    std::vector<double> bends;

    void prepare(bool quadratic) {
        const std::size_t cells = running.size() - 1;
        slopes.resize(cells);
        bends.resize(quadratic && cells > 0 ? cells - 1 : 0);
        for (std::size_t i = 0; i < cells; ++i) slopes[i] = (values[i + 1] - values[i]) / (running[i + 1] - running[i]);
        for (std::size_t i = 0; i < bends.size(); ++i)
            bends[i] = (slopes[i + 1] - slopes[i]) / (running[i + 2] - running[i]);
    }

    /// Replaces increasing running statistics by their values: through the nearest points and, beyond the ends,
    /// straight on.
    void read(std::span<double> at) const {
        if (slopes.empty()) return std::fill(at.begin(), at.end(), values[0]);
        std::size_t cell = 0;
        for (double& x : at) {
            while (cell + 1 < slopes.size() && running[cell + 1] < x) ++cell;
            const double left = x - running[cell];
            const double right = x - running[cell + 1];
            const bool curves = !bends.empty() && left > 0 && right < 0;
            const double bend =
                curves ? bends[cell == bends.size() || (cell > 0 && left < -right) ? cell - 1 : cell] : 0;
            x = values[cell] + left * (slopes[cell] + right * bend);
        }
    }
};

class PathRollback final : public BackwardJob {
public:
    PathRollback(const Problem& leg, const PathTree& method, const TreeMoves& moves, const Description& description,
                 std::function<void(const PathNodeView&)> watcher)
        : BackwardJob(method.steps),
          moves_(moves),
          band_(leg, moves),
          spot_(leg.market.spot[0]),
          discount_(leg.market.discount(moves.stepLength)),
          calendar_(leg, method.steps),
          fixings_(description.variables.front(), spot_, calendar_, expiryOf(leg.contract)),
          lists_(fixings_, moves, spot_, method),
          payout_(description.first().payoff.payout),
          exercisable_(calendar_.marks(rightsOf(leg.contract), expiryOf(leg.contract))),
          quadratic_(method.interpolation == Interpolation::quadratic && fixings_.isAverage()),
          watcher_(std::move(watcher)) {}

private:
    double visit(int step) override {
        std::swap(current_, later_);
        const int lowest = band_.lowest(step);
        current_.resize(band_.highest(step) - lowest + 1);
        lists_.prepare(step);
        double work = 0;
        for (std::size_t i = 0; i < current_.size(); ++i) {
            value(step, lowest + static_cast<int>(i), current_[i]);
            work += 30.0 * static_cast<double>(current_[i].values.size()) + 10.0 * step;
        }
        return work;
    }

    void value(int step, int ups, StatisticCurve& node) {
        lists_.fill(ups, node.running);
        const std::size_t count = node.running.size();
        node.values.assign(count, 0);
        PathNodeView view{step, ups, spot_ * moves_.growthTo(step, ups), {}, node.values, {}};
        const bool isExpiry = step == moves_.steps;
        for (int up = 0; up < 2 && !isExpiry; ++up) {
            const double fixed = lists_.fixedAt(step + 1, ups + up);
            scratch_.resize(count);
            for (std::size_t i = 0; i < count; ++i) scratch_[i] = fixings_.after(step + 1, node.running[i], fixed);
            if (watcher_ && fixings_.exists(step + 1))
                fixings_.finish(step + 1, scratch_, view.nextStatistics.at(up) = scratch_);
            later_[std::clamp(ups + up - band_.lowest(step + 1), 0, static_cast<int>(later_.size()) - 1)].read(
                scratch_);
            if (watcher_) view.nextValues.at(up) = scratch_;
            const double weight = discount_ * (up == 1 ? moves_.upProbability : 1 - moves_.upProbability);
            lanes::transform(node.values, scratch_, node.values,
                             [weight](Lanes sum, Lanes later) { return sum + weight * later; });
        }
        const bool pays = isExpiry || (exercisable_[step] && fixings_.exists(step));
        if (pays || (watcher_ && fixings_.exists(step))) {
            statistics_.resize(count);
            fixings_.finish(step, node.running, statistics_);
            view.statistics = statistics_;
        }
        if (pays) {
            prices_.assign(count, view.price);
            scratch_.resize(count);
            const std::span<const double> prices = prices_;
            payout_({calendar_.dateAt(step), {&prices, 1}, {&view.statistics, 1}}, scratch_);
            lanes::transform(isExpiry ? scratch_ : node.values, scratch_, node.values, lanes::max);
            view.exercise = scratch_;
        }
        node.prepare(quadratic_);
        if (watcher_) watcher_(view);
    }

    [[nodiscard]] Estimate estimate() const override {
        Estimate estimate{.price = current_[0].values[0]};
        calendar_.warnOfMovedDates(estimate);
        return estimate;
    }

    TreeMoves moves_;
    Band band_;
    double spot_;
    double discount_;
    Calendar calendar_;
    Fixings fixings_;
    StatisticLists lists_;
    Payout payout_;
    std::vector<bool> exercisable_;
    bool quadratic_;
    std::function<void(const PathNodeView&)> watcher_;
    std::vector<StatisticCurve> current_;
    std::vector<StatisticCurve> later_;
    std::vector<double> scratch_;
    std::vector<double> statistics_;
    std::vector<double> prices_;
};

JobPtr<Estimate> startOneTree(const Problem& leg, const PathTree& method, bool readsGreeks) {
    const Pricer price = [method](const Problem& own) { return rollBackPathTree(own, method); };
    return readsGreeks ? startFromNeighbouringTrees(leg, TreeMoves::of(leg, {}, method.steps).spacing(), price)
                       : price(leg);
}

JobPtr<Estimate> startAnyExtrapolation(const Problem& leg, const PathTree& method, bool readsGreeks) {
    if (!method.extrapolate) return startOneTree(leg, method, readsGreeks);
    // A tree misses a continuous extreme by the root of its step.
    const Variable variable = describe(leg.contract).variables.front();
    const double order = variable.dates.continuous() && variable.isExtreme() ? 0.5 : 1;
    PathTree coarse = method;
    coarse.steps /= 2;
    const double weight = 1 / (std::pow(static_cast<double>(method.steps) / coarse.steps, order) - 1);
    return withLowerBound(
        startExtrapolated(
            weight, [=](std::size_t index) { return startOneTree(leg, index == 0 ? method : coarse, readsGreeks); }),
        leg);
}

JobPtr<Estimate> startWithPathGreeks(const Problem& leg, const PathTree& method) {
    const Pricer price = [method](const Problem& own) { return startAnyExtrapolation(own, method, false); };
    // The nodes beside the spot are of no use if they all but coincide with it, or lie very far off.
    const double spacing = TreeMoves::of(leg, {}, method.steps).spacing();
    if (leg.logDeviation() < 1e-4 || spacing > 0.25) return startWithNodeSizedBumps(leg, method.steps, price);
    constexpr double bumpSize = 0.04;
    // The first scenario is the unshifted one.
    return priceWithBumps(Bumps(leg, {Greek::vega, Greek::rho}, bumpSize),
                          [method, isFirst = true](const Problem& own) mutable {
                              return startAnyExtrapolation(own, method, std::exchange(isFirst, false));
                          });
}

}  // namespace

JobPtr<Estimate> rollBackPathTree(const Problem& leg, const PathTree& method,
                                  std::function<void(const PathNodeView&)> watcher) {
    TreeMoves moves = TreeMoves::of(leg, {}, method.steps);
    // A shift for the Greeks, from no volatility, leaves too little for the drift. Then the one certain path is priced.
    if (!moves.isFreeOfArbitrage())
        moves = TreeMoves::of({leg.market, BlackScholes{0}, leg.contract, leg.thetaShift}, {}, method.steps);
    return std::make_unique<PathRollback>(leg, method.settled(leg), moves, describe(leg.contract), std::move(watcher));
}

Refusal PathTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (Refusal refusal = refuseForTree(leg, "The path tree")) return refusal;
        const Description description = describe(leg.contract);
        if (leg.market.assetCount() > 1 || !description.isPlain() || description.variables.size() != 1)
            return unsupported("The path tree takes contracts on one average or one extreme of one asset.");
        if (extrapolate && steps < 2)
            return Error(ErrorCode::invalid, "method.steps", "Extrapolation needs at least 2 steps.");
        return refuseMoves(leg, {}, steps, stepLimit, "a simulation",
                           extrapolate ? +[](int count) { return count / 2; } : nullptr);
    });
}

PathTree PathTree::settled(const Problem& /*problem*/) const {
    return {steps, points.value_or(20 + static_cast<int>(8 * std::sqrt(steps))), interpolation, spacing, extrapolate};
}

JobPtr<Estimate> PathTree::start(const Problem& problem, bool greeks) const {
    return startByLegs(problem, [greeks, method = *this](const Problem& leg) {
        if (!greeks) return withLowerBound(startAnyExtrapolation(leg, method, false), leg);
        return withoutGreeksAtJumps(withLowerBound(startWithPathGreeks(leg, method), leg), leg, {.ignoresRate = true});
    });
}

PathTree PathTree::draft(const Problem& /*problem*/) const {
    return {std::min(steps, 36), steps > 36 ? std::nullopt : points, interpolation, spacing, extrapolate};
}

}  // namespace optionscope

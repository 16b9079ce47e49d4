#include "optionscope/methods/trees/binary_tree.hpp"

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/fixings.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"

namespace optionscope {

namespace {

/// Walks the tree depth first, so it holds one level for each step. A level is a block of nodes: the first 8 moves
/// are those spelt by the bits of a node's place in the block, and each later move is taken by the whole block.
class AllPaths final : public Job<Estimate> {
public:
    AllPaths(const Problem& leg, const TreeMoves& moves, std::function<void(const BinaryStepView&)> watcher)
        : moves_(moves),
          discount_(leg.market.discount(moves.stepLength)),
          calendar_(leg, moves.steps),
          payout_(payoutOf(leg.contract)),
          exercisable_(calendar_.marks(rightsOf(leg.contract), expiryOf(leg.contract))),
          watcher_(std::move(watcher)),
          levels_(moves.steps + 1) {
        const History history = historyOf(leg.contract, leg.market.spot[0]);
        for (const PathStatistic statistic : history.statistics)
            fixings_.emplace_back(statistic, history, calendar_, expiryOf(leg.contract));
        for (const Calendar::Drop& drop : calendar_.drops(leg.market)) levels_[drop.step].dividend = drop.amount;
        if (const auto* barrier = std::get_if<Barrier>(&leg.contract)) {
            barrier_ = *barrier;
            watched_ = calendar_.marks(barrier->monitoring, barrier->expiry);
        }
        Level before;
        for (std::size_t i = 0; i < fixings_.size(); ++i) before.running.at(i).fill(fixings_[i].start());
        levels_[0].price.fill(leg.market.spot[0]);
        arrive(before);
    }

    void step() override {
        for (int blocks = 0; blocks < 1024 && !done(); ++blocks)
            depth_ < moves_.steps&& levels_[depth_].branchesDone < (depth_ < blockBits ? 1 : 2) ? descend() : ascend();
    }
    [[nodiscard]] bool done() const override { return depth_ < 0; }
    [[nodiscard]] double progress() const override {
        return leavesDone_ / std::exp2(std::max(moves_.steps - blockBits, 0));
    }
    [[nodiscard]] std::optional<Estimate> latest() const override {
        if (!done()) return std::nullopt;
        Estimate estimate{.price = levels_[0].values[0]};
        calendar_.warnOfMovedDates(estimate);
        return estimate;
    }

private:
    static constexpr int blockBits = 8;

    struct Level {
        Column price{};
        Column values{};
        Column touched{};
        std::array<Column, statisticCount> running{};
        double dividend = 0;
        int branchesDone = 0;
    };

    void descend() {
        const Level& from = levels_[depth_];
        Level& to = levels_[++depth_];
        const std::array factors{std::exp(moves_.logDown), std::exp(moves_.logUp)};
        if (depth_ <= blockBits) {
            for (std::size_t node = 0; node < blockSize; ++node)
                to.price[node] = from.price[node] * factors.at(node >> (depth_ - 1) & 1);
        } else {
            compute(
                to.price, [factor = factors.at(from.branchesDone)](Lanes price) { return factor * price; }, from.price);
        }
        if (to.dividend > 0)
            compute(
                to.price, [amount = to.dividend](Lanes price) { return lanes::positivePart(price - amount); },
                to.price);
        arrive(from);
    }

    void arrive(const Level& from) {
        Level& level = levels_[depth_];
        level.branchesDone = 0;
        for (std::size_t i = 0; i < fixings_.size(); ++i) {
            const Fixings& fixings = fixings_[i];
            const bool inLogs = fixings.statistic() == PathStatistic::geometricAverage;
            if (inLogs) {
                compute(
                    amounts_, [](Lanes price) { return lanes::max(price, lanes::all(1e-300)); }, level.price);
                logarithms(amounts_, amounts_);
            }
            compute(
                level.running.at(i),
                [&fixings, step = depth_](Lanes running, Lanes fixed) { return fixings.after(step, running, fixed); },
                from.running.at(i), inLogs ? amounts_ : level.price);
        }
        if (!barrier_) return;
        for (std::size_t node = 0; node < blockSize; ++node)
            level.touched[node] = watched_[depth_] && barrier_->isTouchedBy(level.price[node]) ? 1 : from.touched[node];
    }

    void ascend() {
        settle();
        if (depth_ == moves_.steps) ++leavesDone_;
        if (--depth_ < 0) return;
        Level& level = levels_[depth_];
        const Column& later = levels_[depth_ + 1].values;
        const std::array weights{discount_ * (1 - moves_.upProbability), discount_ * moves_.upProbability};
        if (depth_ < blockBits) {
            const std::size_t bit = std::size_t{1} << depth_;
            for (std::size_t node = 0; node < blockSize; ++node)
                level.values[node] = weights[0] * later[node & ~bit] + weights[1] * later[node | bit];
        } else if (level.branchesDone == 0) {
            compute(
                level.values, [weight = weights[0]](Lanes value) { return weight * value; }, later);
        } else {
            addScaled(level.values, weights[1], later);
        }
        ++level.branchesDone;
    }

    /// Lets the holder choose, on a level whose values are those of holding on.
    void settle() {
        Level& level = levels_[depth_];
        const bool isExpiry = depth_ == moves_.steps;
        const auto exists = [this](const Fixings& fixings) { return fixings.exists(depth_); };
        const bool pays = isExpiry || (exercisable_[depth_] && std::all_of(fixings_.begin(), fixings_.end(), exists));
        const std::span<const double> prices = level.price;
        Observed seen{calendar_.dateAt(depth_), {&prices, 1}};
        for (std::size_t i = 0; (pays || watcher_) && i < fixings_.size(); ++i) {
            if (!exists(fixings_[i])) continue;
            fixings_[i].finish(depth_, level.running.at(i), statistics_.at(i));
            seen.set(fixings_[i].statistic(), statistics_.at(i));
        }
        if (pays) payout_(seen, amounts_);
        for (std::size_t node = 0; pays && barrier_ && barrier_->knock == Knock::in && node < blockSize; ++node) {
            if (level.touched[node] == 0) amounts_[node] = isExpiry ? barrier_->rebate : 0;
        }
        if (pays) isExpiry ? copy(level.values, amounts_) : compute(level.values, lanes::max, level.values, amounts_);
        for (std::size_t node = 0; barrier_ && barrier_->knock == Knock::out && node < blockSize; ++node) {
            if (level.touched[node] != 0) level.values[node] = barrier_->rebate;
        }
        const auto shown = [](bool is, const Column& column) {
            return is ? std::span<const double>(column) : std::span<const double>{};
        };
        if (watcher_)
            watcher_({depth_, seen, level.values, shown(pays, amounts_), shown(barrier_.has_value(), level.touched)});
    }

    Column amounts_{};
    std::array<Column, statisticCount> statistics_{};
    TreeMoves moves_;
    double discount_;
    Calendar calendar_;
    Payout payout_;
    std::vector<bool> exercisable_;
    std::vector<Fixings> fixings_;
    std::optional<Barrier> barrier_;
    std::vector<bool> watched_;
    std::function<void(const BinaryStepView&)> watcher_;
    std::vector<Level> levels_;
    int depth_ = 0;
    double leavesDone_ = 0;
};

}  // namespace

JobPtr<Estimate> walkAllPaths(const Problem& leg, const TreeMoves& moves,
                              std::function<void(const BinaryStepView&)> watcher) {
    return withForwardCheck(std::make_unique<AllPaths>(leg, moves, std::move(watcher)), leg, 0, moves.meanGrowth(),
                            moves.steps);
}

Refusal BinaryTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (Refusal refusal = refuseForTree(leg, "This tree", true)) return refusal;
        if (leg.market.assetCount() > 1) return unsupported("This tree follows one asset.");
        if (std::holds_alternative<Compound>(leg.contract))
            return unsupported("A compound option does not depend on the path, so it needs no tree of all paths.");
        return refuseMoves(leg, rule(), settled(leg).steps, stepLimit);
    });
}

BinaryTree BinaryTree::settled(const Problem& /*problem*/) const {
    return {settledSteps(tree, steps, BinaryTree{}.steps), tree, up, down};
}

JobPtr<Estimate> BinaryTree::start(const Problem& problem, bool greeks) const {
    const auto startLeg = [greeks, method = settled(problem)](const Problem& leg) {
        const Pricer price = [method](const Problem& own) {
            // A shift for the Greeks can tip a tree into arbitrage. The forward tree never is.
            const TreeMoves moves = TreeMoves::of(own, method.rule(), method.steps);
            return walkAllPaths(own, moves.isFreeOfArbitrage() || method.tree == Tree::custom
                                         ? moves
                                         : TreeMoves::of(own, {Tree::forward}, method.steps));
        };
        if (!greeks) return price(leg);
        // Theta comes from the pricing equation, at the volatility that the tree's own moves have.
        Problem asPriced = leg;
        const TreeMoves moves = TreeMoves::of(leg, method.rule(), method.steps);
        if (method.tree == Tree::custom && moves.stepLength > 0)
            asPriced.model = BlackScholes{
                moves.spacing() * std::sqrt(moves.upProbability * (1 - moves.upProbability) / moves.stepLength)};
        return withoutGreeksAtJumps(startWithNodeSizedBumps(asPriced, method.steps, price), leg,
                                    NodeLayout::of(leg, method.rule(), false));
    };
    return withoutVegaIfCustom(startByLiveLegs(problem, greeks, startLeg), rule());
}

BinaryTree BinaryTree::draft(const Problem& /*problem*/) const {
    return {tree == Tree::custom ? steps : std::min(steps, 13), tree, up, down};
}

}  // namespace optionscope

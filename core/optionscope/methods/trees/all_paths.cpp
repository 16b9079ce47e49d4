#include <algorithm>
#include <map>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/laws/later_values.hpp"
#include "optionscope/methods/rollback/fixings.hpp"
#include "optionscope/methods/trees/binary_tree.hpp"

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
          leg_(leg),
          description_(describe(leg.contract)),
          variables_(description_.variables.size()),
          watcher_(std::move(watcher)),
          levels_(moves.steps + 1, Level{.values = std::vector<Column>(description_.stages.size()),
                                         .running = std::vector<Column>(variables_.size())}) {
        for (std::size_t stage = 0; stage < description_.stages.size(); ++stage) {
            const Stage& own = description_.stages[stage];
            if (own.onEntry) continue;
            StagePlan& plan = plans_.emplace_back(
                StagePlan{stage, calendar_.expiryStepOf(own.expiry), calendar_.marks(own.rights, own.expiry)});
            if (own.barriers.any()) plan.watched = calendar_.marks(own.barriers.monitoring, own.expiry);
            for (const Event& event : own.events) plan.eventSteps.push_back(calendar_.expiryStepOf(event.time));
        }
        Level before = levels_[0];
        for (const Variable& variable : description_.variables) {
            std::optional<Fixings>& fixings = fixings_.emplace_back();
            if (variable.statistic) fixings.emplace(variable, leg.market.spot[0], calendar_, description_.expiry);
            before.running[fixings_.size() - 1].fill(fixings ? fixings->start() : 0);
        }
        for (int step = 0; step <= moves.steps; ++step) levels_[step].escrow = leg.escrow(0, step * moves.stepLength);
        if (!leg.hasEscrow()) {
            for (const Calendar::Drop& drop : calendar_.drops(leg.market)) levels_[drop.step].dividend = drop.amount;
        }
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
        Estimate estimate{.price = levels_[0].values.back()[0]};
        calendar_.warnOfMovedDates(estimate);
        return estimate;
    }

private:
    static constexpr int blockBits = 8;

    struct Level {
        Column price{};
        Column touched{};               ///< kept only for a watcher
        std::vector<Column> values{};   ///< by stage
        std::vector<Column> running{};  ///< by variable
        double dividend = 0;
        double escrow = 0;  ///< the part of the price that does not move
        int branchesDone = 0;
    };

    /// The steps on which something happens to a stage that the tree values itself.
    struct StagePlan {
        std::size_t stage = 0;
        int expiryStep = 0;
        std::vector<bool> exercisable{};
        std::vector<bool> watched{};
        std::vector<int> eventSteps{};
    };

    void descend() {
        const Level& from = levels_[depth_];
        Level& to = levels_[++depth_];
        const std::array factors{std::exp(moves_.logDown), std::exp(moves_.logUp)};
        if (depth_ <= blockBits) {
            for (std::size_t node = 0; node < blockSize; ++node)
                to.price[node] = (from.price[node] - from.escrow) * factors.at(node >> (depth_ - 1) & 1) + to.escrow;
        } else {
            const double factor = factors.at(from.branchesDone);
            compute(
                to.price,
                [factor, rest = to.escrow - factor * from.escrow](Lanes price) { return factor * price + rest; },
                from.price);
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
            if (!fixings_[i]) {
                copy(level.running[i], from.running[i]);
                continue;
            }
            const Fixings& fixings = *fixings_[i];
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
        const StagePlan& plan = plans_.back();
        const Stage& first = description_.first();
        for (std::size_t i = 0; i < plan.eventSteps.size(); ++i) {
            if (plan.eventSteps[i] != depth_) continue;
            for (const Assignment& set : first.events[i].outcome.sets) {
                set.value(observed(), amounts_);
                copy(level.running[set.variable], amounts_);
            }
        }
        for (std::size_t node = 0; watcher_ && !plan.watched.empty() && node < blockSize; ++node) {
            level.touched[node] =
                plan.watched[depth_] && first.barriers.isTouchedBy(level.price[node]) ? 1 : from.touched[node];
        }
    }

    void ascend() {
        for (const StagePlan& plan : plans_) {
            if (depth_ <= plan.expiryStep) settle(plan);
        }
        if (depth_ == moves_.steps) ++leavesDone_;
        if (--depth_ < 0) return;
        Level& level = levels_[depth_];
        for (const StagePlan& plan : plans_) {
            if (depth_ < plan.expiryStep) addBranch(level.values[plan.stage], levels_[depth_ + 1].values[plan.stage]);
        }
        ++level.branchesDone;
    }

    void addBranch(Column& values, const Column& later) const {
        const std::array weights{discount_ * (1 - moves_.upProbability), discount_ * moves_.upProbability};
        if (depth_ < blockBits) {
            const std::size_t bit = std::size_t{1} << depth_;
            for (std::size_t node = 0; node < blockSize; ++node)
                values[node] = weights[0] * later[node & ~bit] + weights[1] * later[node | bit];
        } else if (levels_[depth_].branchesDone == 0) {
            compute(
                values, [weight = weights[0]](Lanes value) { return weight * value; }, later);
        } else {
            addScaled(values, weights[1], later);
        }
    }

    /// The current level. A statistic is left empty before its first fixing.
    Observed observed() {
        const Level& level = levels_[depth_];
        prices_ = level.price;
        seenVariables_.assign(fixings_.size(), {});
        for (std::size_t i = 0; i < fixings_.size(); ++i) {
            if (!fixings_[i]) seenVariables_[i] = level.running[i];
            if (!fixings_[i] || !fixings_[i]->exists(depth_)) continue;
            fixings_[i]->finish(depth_, level.running[i], variables_[i]);
            seenVariables_[i] = variables_[i];
        }
        return {calendar_.dateAt(depth_), {&prices_, 1}, seenVariables_};
    }

    void findAmounts(const Outcome& outcome) {
        if (outcome.enters && description_.stages[*outcome.enters].onEntry) {
            const auto [entry, isNew] = byModel_.try_emplace({&outcome, depth_}, leg_, description_, outcome,
                                                             leg_.timeOf(calendar_.dateAt(depth_)));
            return entry->second.fill(observed(), {}, amounts_);
        }
        outcome.flow.payout(observed(), amounts_);
        if (outcome.enters) addScaled(amounts_, outcome.units, levels_[depth_].values[*outcome.enters]);
    }

    /// Undoes one date for a stage, on a level whose values are those of holding on.
    void settle(const StagePlan& plan) {
        const Stage& stage = description_.stages[plan.stage];
        Level& level = levels_[depth_];
        Column& values = level.values[plan.stage];
        const auto exists = [this](const std::optional<Fixings>& own) { return !own || own->exists(depth_); };
        bool pays = depth_ == plan.expiryStep;
        if (pays) {
            stage.payoff.payout(observed(), values);
        } else if (plan.exercisable[depth_] && std::all_of(fixings_.begin(), fixings_.end(), exists)) {
            pays = true;
            stage.onExercise ? findAmounts(*stage.onExercise) : stage.payoff.payout(observed(), amounts_);
            compute(values, lanes::max, values, amounts_);
        }
        for (std::size_t i = plan.eventSteps.size(); i-- > 0;) {
            if (plan.eventSteps[i] != depth_) continue;
            findAmounts(stage.events[i].outcome);
            const bool chooses = stage.events[i].trigger == Trigger::holdersChoice;
            chooses ? compute(values, lanes::max, values, amounts_) : copy(values, amounts_);
            pays |= chooses;
        }
        if (watcher_ && depth_ == plan.expiryStep) copy(amounts_, values);
        for (std::size_t node = 0; !plan.watched.empty() && plan.watched[depth_] && node < blockSize; ++node) {
            if (stage.barriers.isTouchedBy(level.price[node])) values[node] = afterTouch(stage, node);
        }
        if (watcher_) show(plan, pays);
    }

    [[nodiscard]] double afterTouch(const Stage& stage, std::size_t node) const {
        return stage.onTouchEnters ? levels_[depth_].values[*stage.onTouchEnters][node] : stage.rebate;
    }

    /// Each node is shown in the stage that its path has led to.
    void show(const StagePlan& plan, bool pays) {
        const Stage& first = description_.first();
        if (plan.stage == first.onTouchEnters) {
            enteredPays_ = pays;
            enteredAmounts_ = amounts_;
        }
        if (&plan != &plans_.back()) return;
        const Level& level = levels_[depth_];
        Column values = level.values.back();
        if (!pays) amounts_.fill(0);
        for (std::size_t node = 0; node < blockSize; ++node) {
            if (level.touched[node] == 0) continue;
            values[node] = afterTouch(first, node);
            if (enteredPays_) amounts_[node] = enteredAmounts_[node];
        }
        const auto shown = [](bool is, const Column& column) {
            return is ? std::span<const double>(column) : std::span<const double>{};
        };
        watcher_({depth_, observed(), values, shown(pays || enteredPays_, amounts_),
                  shown(first.barriers.any(), level.touched)});
    }

    Column amounts_{};
    Column enteredAmounts_{};  ///< for a watcher: those of the stage that a touch leads to
    bool enteredPays_ = false;
    TreeMoves moves_;
    double discount_;
    Calendar calendar_;
    Problem leg_;
    Description description_;
    std::vector<StagePlan> plans_;
    std::vector<std::optional<Fixings>> fixings_;  ///< by variable
    std::vector<Column> variables_;
    std::span<const double> prices_;
    std::vector<std::span<const double>> seenVariables_;
    std::map<std::pair<const Outcome*, int>, OutcomeValues> byModel_;  ///< by outcome and step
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

}  // namespace optionscope

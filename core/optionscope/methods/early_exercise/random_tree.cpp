#include "optionscope/methods/early_exercise/random_tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/batch_greeks.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/early_exercise/random_tree_nodes.hpp"
#include "optionscope/methods/early_exercise/rule_simulation.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/simulation.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// In path steps: some minutes.
constexpr double forestWorkLimit = 2e10;

double levelCount(const Problem& leg) {
    const ExerciseRights rights = rightsOf(leg.contract);
    return static_cast<double>(rights.dates.size()) + (rights.today() ? 0 : 1);
}

double stepsPerLevel(const Problem& leg) { return MonteCarlo{}.stepsPerSample(leg) / levelCount(leg); }

/// The trees, walked depth first with a block of nodes at each level. Level 0 is the roots.
class Forest final : public Job<Estimate> {
public:
    /// The watcher sees each finished node. Their places count on from one tree to the next.
    Forest(const RandomTree& method, const Problem& leg, const Timeline& timeline, std::size_t number,
           std::function<void(const RandomNode&)> watcher = {})
        : scenario_(EarlyPayoff::under(leg), timeline),
          draws_(MonteCarlo{.seed = method.seed}, leg, timeline),
          branches_(method.branches),
          trees_(method.trees),
          levels_(1),
          watcher_(std::move(watcher)) {
        scenario_.restart(draws_.startBlock(number));
        scenario_.save(levels_[0].past);
        levels_[0].prices.fill(leg.market.spot[0]);
        for (std::size_t date = 1; date <= timeline.steps(); ++date) {
            if (date == timeline.steps() || EarlyPayoff::of(scenario_).mayExercise(date)) {
                levels_.emplace_back().date = date;
                levels_.back().time = timeline.times()[date];
            }
        }
        open(levels_[0], std::min(blockSize, trees_));
    }

    void step() override {
        for (work_ = 0; work_ < 300 && !done(); ++work_)
            levels_[depth_].high.size() < levels_[depth_].count* branches_ ? descend() : ascend();
    }
    [[nodiscard]] bool done() const override { return middle_.count >= static_cast<double>(trees_); }
    [[nodiscard]] double progress() const override {
        return std::min(1.0, leaves_ / std::pow(branches_, levels_.size() - 1) / static_cast<double>(trees_));
    }
    [[nodiscard]] std::optional<Estimate> latest() const override {
        if (!done()) return std::nullopt;
        return Estimate{.price = middle_.mean,
                        .standardError = middle_.standardError(),
                        .bounds = Bounds{low_.mean, high_.mean, low_.standardError(), high_.standardError()}};
    }

private:
    struct Level {
        Column amounts{};
        Column discounts{};
        Column prices{};  ///< kept only for a watcher
        std::vector<Column> past;
        std::size_t date = 0;
        double time = 0;
        std::size_t count = 0;
        std::uint64_t shown = 0;  ///< nodes that the watcher has seen
        // The two estimates at the branches done so far, in today's money.
        std::vector<double> high;
        std::vector<double> low;
    };

    static void open(Level& level, std::size_t count) {
        level.count = count;
        level.high.clear();
        level.low.clear();
    }

    void show(std::size_t depth, std::size_t node, double taken, double high, double low) {
        Level& level = levels_[depth];
        watcher_({depth, level.shown++, level.time, level.prices[node],
                  taken > -unbounded ? std::optional(taken) : std::nullopt, high, low});
    }

    void descend() {
        Level& from = levels_[depth_];
        Level& to = levels_[depth_ + 1];
        const std::size_t first = from.high.size();
        const std::size_t count = std::min(blockSize, from.count * branches_ - first);
        scenario_.branch(from.past, [&](std::size_t path) { return (first + std::min(path, count - 1)) / branches_; });
        for (std::size_t step = from.date; step < to.date; ++step, ++work_) scenario_.step(step, draws_.nextStep());
        const EarlyPayoff& payoff = EarlyPayoff::of(scenario_);
        if (watcher_) to.prices = scenario_.paths().price();
        if (depth_ + 2 == levels_.size()) {
            for (std::size_t leaf = 0; watcher_ && leaf < count; ++leaf)
                show(depth_ + 1, leaf, -unbounded, payoff.presentValue()[leaf], payoff.presentValue()[leaf]);
            for (std::vector<double>* values : {&from.high, &from.low})
                values->insert(values->end(), payoff.presentValue().begin(), payoff.presentValue().begin() + count);
            leaves_ += static_cast<double>(count);
            return;
        }
        to.amounts = payoff.state().amounts;
        to.discounts = scenario_.paths().discount();
        scenario_.save(to.past);
        open(to, count);
        ++depth_;
    }

    void ascend() {
        Level& level = levels_[depth_];
        const auto branches = static_cast<double>(branches_);
        for (std::size_t node = 0; node < level.count; ++node) {
            const double taken = level.amounts[node] != 0 ? level.amounts[node] * level.discounts[node] : -unbounded;
            const std::span<const double> highs(&level.high[node * branches_], branches_);
            const std::span<const double> lows(&level.low[node * branches_], branches_);
            const double high = std::max(taken, std::accumulate(highs.begin(), highs.end(), 0.0) / branches);
            // Each branch is valued under the choice that the others suggest.
            const double total = std::accumulate(lows.begin(), lows.end(), 0.0);
            double low = 0;
            for (const double own : lows)
                low += (othersSuggestExercise(taken, total - own, branches) ? taken : own) / branches;
            if (watcher_) show(depth_, node, taken, high, low);
            if (depth_ > 0) {
                levels_[depth_ - 1].high.push_back(high);
                levels_[depth_ - 1].low.push_back(low);
            } else {
                high_.merge({1, high, 0});
                low_.merge({1, low, 0});
                middle_.merge({1, (high + low) / 2, 0});
            }
        }
        depth_ > 0 ? void(--depth_)
                   : open(level, std::min(blockSize, trees_ - static_cast<std::size_t>(middle_.count)));
    }

    Scenario scenario_;
    Draws draws_;
    std::size_t branches_;
    std::size_t trees_;
    std::vector<Level> levels_;
    std::function<void(const RandomNode&)> watcher_;
    std::size_t depth_ = 0;
    double leaves_ = 0;
    int work_ = 0;
    Moments high_;
    Moments low_;
    Moments middle_;
};

JobPtr<Estimate> growForest(const RandomTree& method, const Problem& leg, int stream) {
    JobPtr<Estimate> waiting = std::make_unique<Forest>(method, leg, MonteCarlo{}.timeline(leg), stream);
    return convertedJob(std::move(waiting), [leg, method](Estimate estimate) {
        warnOfWideDistribution(estimate, leg, static_cast<double>(method.trees) * method.branches);
        if (estimate.standardError == 0.0 && leg.widestLogDeviation() > 0)
            estimate.warn(WarningCode::identicalPayoffs,
                          "Every path paid the same, so the standard error says nothing of rarer paths that might pay "
                          "otherwise.");
        return estimate;
    });
}

}  // namespace

JobPtr<std::vector<RandomNode>> growFirstTree(const RandomTree& method, const Problem& leg, NodeFilter isWanted) {
    // The roots of one block share their draws, and later blocks do not change them.
    const RandomTree firstBlock{method.branches, std::min<int>(method.trees, blockSize), method.seed};
    const auto nodes = std::make_shared<std::vector<RandomNode>>();
    const Timeline timeline = MonteCarlo{}.timeline(leg);
    // How many nodes each level of one tree has. There is at most a level to a step.
    std::vector<double> widths{1};
    while (widths.size() <= timeline.steps()) widths.push_back(widths.back() * method.branches);
    const auto keep = [nodes, widths, isWanted = std::move(isWanted)](const RandomNode& node) {
        if (static_cast<double>(node.place) < widths.at(node.level) && isWanted(node.level, node.place))
            nodes->push_back(node);
    };
    JobPtr<Estimate> forest = std::make_unique<Forest>(firstBlock, leg, timeline, 0, keep);
    return convertedJob(std::move(forest), [nodes](const Estimate& /*priced*/) { return *nodes; });
}

Refusal RandomTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (rightsOf(leg.contract).always)
            return unsupported("A random tree branches on each exercise date, so it needs Bermudan exercise on a few.");
        if (Refusal refusal = whyNoExercisePaths(leg)) return refusal;
        const double levels = levelCount(leg);
        const double leaves = forestWorkLimit / stepsPerLevel(leg);
        if (trees * std::pow(branches, levels) <= leaves) return std::nullopt;
        const double most = std::floor(std::pow(leaves / trees, 1 / levels));
        return Error(ErrorCode::limit, "method.branches",
                     "Trees × branches^dates may be at most " + toText(leaves, 3) + " here. With " + toText(levels) +
                         " dates, use " + (most >= 2 ? "at most " + toText(most) + " branches." : "least squares."));
    });
}

JobPtr<Estimate> RandomTree::start(const Problem& problem, bool greeks) const {
    return startByLegs(problem, [method = *this, greeks](const Problem& leg) {
        JobPtr<Estimate> priced = growForest(method, leg, 0);
        const RandomTree batch{method.branches, std::max(method.trees / greekBatches, 2), method.seed};
        if (greeks)
            priced = withBatchGreeks(std::move(priced), leg, [batch](const Problem& shifted, int number) {
                return growForest(batch, shifted, 1 + number);
            });
        return convertedJob(std::move(priced), [leg](const Estimate& waiting) {
            Estimate estimate = withChoiceToday(waiting, leg);
            estimate.price = (estimate.bounds->lower + estimate.bounds->upper) / 2;
            return estimate;
        });
    });
}

RandomTree RandomTree::draft(const Problem& problem) const {
    const Problem leg = problem.with(legsOf(problem.contract).front());
    const double affordable = std::pow(1e4 / stepsPerLevel(leg), 1 / levelCount(leg));
    return {static_cast<int>(std::clamp<double>(affordable, 2, branches)), std::min(trees, 16), seed};
}

}  // namespace optionscope

#include "optionscope/methods/early_exercise/random_tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/batch_greeks.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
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
    Forest(const RandomTree& method, const Problem& leg, const Timeline& timeline, std::size_t number)
        : scenario_(EarlyPayoff::under(leg), timeline),
          draws_(MonteCarlo{.seed = method.seed}, leg, timeline),
          branches_(method.branches),
          trees_(method.trees),
          levels_(1) {
        scenario_.restart(draws_.startBlock(number));
        scenario_.save(levels_[0].past);
        for (std::size_t date = 1; date <= timeline.steps(); ++date) {
            if (date == timeline.steps() || EarlyPayoff::of(scenario_).mayExercise(date))
                levels_.emplace_back().date = date;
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
        std::vector<Column> past;
        std::size_t date = 0;
        std::size_t count = 0;
        // The two estimates at the branches done so far, in today's money.
        std::vector<double> high;
        std::vector<double> low;
    };

    static void open(Level& level, std::size_t count) {
        level.count = count;
        level.high.clear();
        level.low.clear();
    }

    void descend() {
        Level& from = levels_[depth_];
        Level& to = levels_[depth_ + 1];
        const std::size_t first = from.high.size();
        const std::size_t count = std::min(blockSize, from.count * branches_ - first);
        scenario_.branch(from.past, [&](std::size_t path) { return (first + std::min(path, count - 1)) / branches_; });
        for (std::size_t step = from.date; step < to.date; ++step, ++work_) scenario_.step(step, draws_.nextStep());
        const EarlyPayoff& payoff = EarlyPayoff::of(scenario_);
        if (depth_ + 2 == levels_.size()) {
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
            for (const double own : lows) low += (taken * (branches - 1) >= total - own ? taken : own) / branches;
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
        warnOfWideSpread(estimate, leg, static_cast<double>(method.trees) * method.branches);
        if (estimate.standardError == 0.0 && leg.widestSpread() > 0)
            estimate.warn(
                "Every path paid the same, so the standard error says nothing of rarer paths that might pay "
                "otherwise.");
        return estimate;
    });
}

}  // namespace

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
    const Problem leg = problem.with(legsOf(problem.contract).front().contract);
    const double affordable = std::pow(1e4 / stepsPerLevel(leg), 1 / levelCount(leg));
    return {static_cast<int>(std::clamp<double>(affordable, 2, branches)), std::min(trees, 16), seed};
}

}  // namespace optionscope

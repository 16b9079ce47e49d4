#include "optionscope/methods/early_exercise/rule_fit.hpp"

#include <algorithm>

#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/simulation/draws.hpp"

namespace optionscope {
namespace {

class RuleFit final : public Job<FittedRule> {
public:
    explicit RuleFit(FitPlan plan)
        : plan_(std::move(plan)),
          pathCount_(plan_.given.empty() ? plan_.paths.paths : plan_.given.size()),
          candidates_(plan_.timeline.steps()),
          rule_(plan_.timeline.steps()),
          date_(plan_.timeline.steps() - 1) {
        if (!plan_.given.empty()) return;
        scenario_.emplace(EarlyPayoff::under(plan_.leg), plan_.timeline, plan_.paths.pathStyle());
        draws_.emplace(plan_.paths, plan_.leg, plan_.timeline);
    }

    void step() override {
        if (paid_.size() == pathCount_) return fitDate(date_--);
        scenario_ ? drawBlock() : readBlock();
    }
    [[nodiscard]] bool done() const override { return paid_.size() == pathCount_ && date_ == 0; }
    [[nodiscard]] double progress() const override {
        return (static_cast<double>(paid_.size()) / static_cast<double>(pathCount_) + 1 -
                static_cast<double>(date_) / static_cast<double>(rule_.size())) /
               2;
    }
    [[nodiscard]] std::optional<FittedRule> latest() const override {
        return done() ? std::optional(FittedRule{rule_, Moments::of(paid_)}) : std::nullopt;
    }

private:
    void keep(std::size_t date, const EarlyPayoff& payoff, const PathBlock& paths) {
        const std::size_t count = std::min(blockSize, pathCount_ - paid_.size());
        if (payoff.mayExercise(date)) {
            if (paid_.empty()) candidates_[date].reserve(pathCount_);
            candidates_[date].add(payoff.state(), paths, paid_.size(), count);
        }
        if (date < plan_.timeline.steps()) return;
        paid_.insert(paid_.end(), payoff.presentValue().begin(), payoff.presentValue().begin() + count);
        paidOn_.resize(paid_.size(), date);
    }

    void drawBlock() {
        scenario_->restart(draws_->startBlock(paid_.size() / blockSize));
        for (std::size_t date = 1; date <= plan_.timeline.steps(); ++date) {
            scenario_->step(date - 1, draws_->nextStep());
            keep(date, EarlyPayoff::of(*scenario_), scenario_->paths());
        }
    }

    void readBlock() {
        EarlyPayoff payoff(plan_.leg, plan_.timeline, {});
        PathBlock paths(plan_.leg.market, true);
        paths.restart({0, 0});
        payoff.observe(0, paths);
        for (std::size_t date = 1; date <= plan_.timeline.steps(); ++date) {
            Column prices{};
            for (std::size_t path = 0; path < blockSize; ++path)
                prices[path] = plan_.given[std::min(paid_.size() + path, pathCount_ - 1)][date];
            paths.setPrices(prices);
            paths.setDiscount(plan_.leg.discount(plan_.timeline.times()[date]));
            payoff.observe(date, paths);
            keep(date, payoff, paths);
        }
    }

    void fitDate(std::size_t date) {
        const Candidates candidates = std::move(candidates_[date]);
        if (candidates.size() == 0) return;
        later_.resize(candidates.size());
        for (std::size_t i = 0; i < later_.size(); ++i) later_[i] = paid_[candidates.paths[i]] / candidates.discount(i);
        rule_[date] = plan_.fitter(candidates, later_);

        continuations_.clear();
        for (std::size_t first = 0; first < later_.size(); first += blockSize) {
            const ExerciseState& block = candidates.blocks[first / blockSize];
            Column continuations;  // NOLINT(*-member-init): filled on the next line
            rule_[date] ? rule_[date]->evaluate(block, continuations) : continuations.fill(unbounded);
            if (plan_.watcher) continuations_.insert(continuations_.end(), continuations.begin(), continuations.end());
            // Without a branch, as in Candidates.
            std::array<std::uint32_t, blockSize> exercised;  // NOLINT(*-member-init): only what is found is read
            std::size_t found = 0;
            for (std::size_t i = 0, count = std::min(blockSize, later_.size() - first); i < count; ++i) {
                exercised[found] = i;
                found += block.amounts[i] >= continuations[i] ? 1 : 0;
            }
            for (const std::uint32_t i : std::span(exercised).first(found)) {
                paid_[candidates.paths[first + i]] = block.amounts[i] * candidates.discount(first + i);
                paidOn_[candidates.paths[first + i]] = date;
            }
        }
        if (plan_.watcher) plan_.watcher({date, candidates, later_, continuations_, rule_[date].get(), paid_, paidOn_});
    }

    std::optional<Scenario> scenario_;
    std::optional<Draws> draws_;
    FitPlan plan_;
    std::size_t pathCount_;
    std::vector<Candidates> candidates_;
    ExerciseRule rule_;
    std::size_t date_;  ///< the next to fit
    std::vector<double> paid_;
    std::vector<std::uint32_t> paidOn_;
    std::vector<double> later_;
    std::vector<double> continuations_;
};

}  // namespace

JobPtr<FittedRule> fitRule(FitPlan plan) { return std::make_unique<RuleFit>(std::move(plan)); }

double bytesPerFittedPath(const Problem& leg, const Timeline& timeline) {
    const EarlyPayoff payoff(leg, timeline, {});
    double dates = 0;
    for (std::size_t date = 1; date < timeline.steps(); ++date) dates += payoff.mayExercise(date) ? 1 : 0;
    // The variables, the amount, the path's number and any discount of its own; and then the fit's lists.
    return dates * (8 * static_cast<double>(payoff.names().size() + 1) +
                    (stateOf(leg.model) == StateVariable::shortRate ? 20 : 4)) +
           96;
}

}  // namespace optionscope

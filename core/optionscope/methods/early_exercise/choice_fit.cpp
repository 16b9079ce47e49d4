#include "optionscope/methods/early_exercise/choice_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "optionscope/contracts/agenda/always_stops.hpp"
#include "optionscope/methods/early_exercise/explored_paths.hpp"
#include "optionscope/methods/simulation/streams.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// For one path under a rule. A block of paths then takes about a second.
constexpr double mostRuledSteps = 3e5;

class ChoiceFit final : public Job<FittedChoices> {
public:
    explicit ChoiceFit(const ChoicePlan& plan)
        : agenda_(agendaOf(plan.leg.contract)),
          rule_(std::make_shared<ChoiceRule>(ChoiceRule{ChoiceRegressors(plan.leg)})),
          decider_(agenda_, rule_),
          paths_(plan.leg, plan.timeline, plan.paths, decider_),
          terms_(plan.terms),
          allRegressors_(rule_->regressors.count()) {
        std::iota(allRegressors_.begin(), allRegressors_.end(), 0);
        for (std::size_t date = 0; date < agenda_->dates.size(); ++date) {
            const std::size_t count = rule_->fits.emplace_back(agenda_->choicesOn(date).size()).size();
            if (count > 0) tasks_.push_back({date, std::nullopt});
            for (std::size_t choice = 0; choice < count; ++choice) tasks_.push_back({date, choice});
        }
        taskCount_ = tasks_.size();
    }

    void step() override {
        if (!paths_.areDrawn()) return paths_.drawBlock();
        const auto [date, choice] = tasks_.back();
        if (block_ < paths_.blockCount())
            return choice ? sampleGains(block_++, date, *choice) : paths_.keepValues(block_++, date);
        if (choice) rule_->fits[date][*choice] = GainFit(std::exchange(sample_, {}), terms_, workspace_);
        tasks_.pop_back();
        block_ = 0;
    }
    [[nodiscard]] bool done() const override { return tasks_.empty(); }
    [[nodiscard]] double progress() const override {
        return 0.1 * paths_.shareDrawn() +
               0.9 * (1 - static_cast<double>(tasks_.size()) / static_cast<double>(taskCount_));
    }
    [[nodiscard]] std::optional<FittedChoices> latest() const override {
        return done() ? std::optional(FittedChoices{rule_, paths_.presentValues()}) : std::nullopt;
    }

private:
    void sampleGains(std::size_t block, std::size_t date, std::size_t choice) {
        const Situation situation = paths_.approach(block, date, choice);
        if (!decider_.lookAt(situation, choice)) return;
        const Column reached = decider_.reached();
        const auto append = [&](std::vector<double>& list, const Column& values) {
            list.reserve(paths_.blockCount() * blockSize);
            for (std::size_t path = 0; path < blockSize; ++path) {
                if (reached[path] != 0) list.push_back(values[path]);
            }
        };
        sample_.variableCount = agenda_->variables.size();
        sample_.regressors.resize(allRegressors_.size());
        const std::vector<Column>& columns = decider_.regressors(situation, allRegressors_);
        for (const std::size_t which : allRegressors_) append(sample_.regressors[which], columns[which]);
        append(sample_.paidAtOnce, decider_.paidAtOnce());

        const auto valueIf = [&](bool takes) {
            paths_.approach(block, date, choice);
            decider_.taken(choice).fill(takes ? 1 : 0);
            return paths_.runOn(block, date, choice + 1, reached);
        };
        const auto gainOf = [side = decider_.sideOf(date, choice)](Lanes taken, Lanes skipped, Lanes discount) {
            // Sums in another order must not pass for a gain or a loss.
            const LaneMask differs = lanes::abs(taken - skipped) > 1e-12 * lanes::abs(taken);
            return lanes::where(differs & (discount > 0), side * (taken - skipped) / discount);
        };
        Column gains = valueIf(true);
        compute(gains, gainOf, gains, valueIf(false), paths_.discount(block, date));
        append(sample_.gains, gains);
    }

    /// To fit a choice or, once all of a date's are fitted, to value the paths from that date on.
    struct Task {
        std::size_t date = 0;
        std::optional<std::size_t> choice{};
    };

    std::shared_ptr<const Agenda> agenda_;
    std::shared_ptr<ChoiceRule> rule_;
    Decider decider_;
    ExploredPaths paths_;
    RegressionTerms terms_;
    std::vector<std::size_t> allRegressors_;
    std::vector<Task> tasks_;  ///< the next is last
    std::size_t taskCount_ = 0;
    std::size_t block_ = 0;
    GainSample sample_;
    RegressedContinuation::Workspace workspace_ = std::make_shared<std::vector<Column>>();
};

/// Whether some choice can leave a path running with other variables, so that its two options may never meet again.
bool choicesLinger(const Agenda& agenda) {
    bool lingers = false;
    for (const Block& block : agenda.blocks) {
        forEachStatement(block.statements, [&](const Statement& choice) {
            if (!choice.isChoice() || alwaysStops(choice.body)) return;
            forEachStatement(choice.body,
                             [&](const Statement& inner) { lingers |= inner.type == Statement::Type::set; });
        });
    }
    return lingers;
}

}  // namespace

JobPtr<FittedChoices> fitChoices(const ChoicePlan& plan) { return std::make_unique<ChoiceFit>(plan); }

JobPtr<FittedChoices> fitChoicesToDraw(const Problem& leg, const MonteCarlo& sampling) {
    if (Refusal refusal = whyNoChoiceFit(leg)) throw Error(*refusal);
    MonteCarlo drawn{.seed = pilotSeed(sampling.seed, 0), .scheme = sampling.scheme};
    const Timeline timeline = drawn.timeline(leg);
    const double paths = ChoiceFitCost::of(leg, timeline).pathsWithin(fitByteLimit / 4, 5e7);
    drawn.paths = static_cast<std::int64_t>(std::clamp<double>(paths, blockSize, 16'384));
    return fitChoices({leg, timeline, drawn});
}

ChoiceFitCost ChoiceFitCost::of(const Problem& leg, const Timeline& timeline) {
    const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
    const bool lingers = choicesLinger(*agenda);
    double steps = static_cast<double>(timeline.steps() * leg.market.assetCount()) + leg.stepping().jumpsPerPath;
    double ahead = 0;  // from a date until a run is sure to be over
    for (std::size_t date = agenda->dates.size(); date-- > 0;) {
        const auto choices = static_cast<double>(agenda->choicesOn(date).size());
        const double own = agendaStepsOn(*agenda, date);
        ahead += own;
        // A regression costs about as much as this many steps.
        constexpr double regressionSteps = 30;
        steps += own + (choices > 0 ? (2 * choices + 1) * ahead + choices * regressionSteps : 0);
        if (choices > 0 && !lingers) ahead = 0;
    }
    // One choice's sample is kept too, with the lists that its regressions make.
    const auto sampled = static_cast<double>(ChoiceRegressors(leg).count() + 16);
    return {8 * (ExploredPaths::columnsKept(leg) + sampled), steps};
}

double ChoiceFitCost::pathsWithin(double mostBytes, double mostSteps) const {
    return std::floor(std::min(mostBytes / bytes, mostSteps / steps) / blockSize) * blockSize;
}

Refusal whyNoChoiceFit(const Problem& leg) {
    if (Refusal refusal = whyNoPaths(leg)) return refusal;
    if (agendaStepsOf(*agendaOf(leg.contract)) <= mostRuledSteps &&
        ChoiceFitCost::of(leg, MonteCarlo{}.timeline(leg)).pathsWithin(fitByteLimit, choiceFitStepLimit / 20) > 0)
        return std::nullopt;
    return Error(ErrorCode::limit, "contract.text",
                 "A rule for this many choices and dates would take too long, or too much memory, to fit even on " +
                     toText(blockSize) + " paths. Use fewer.");
}

}  // namespace optionscope

#include "optionscope/analysis/cash_flows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/methods/early_exercise/choice_fit.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/simulation/streams.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// Where the moment of exercise or of a touch matters. An American put then loses about 0.2% of its value to the dates.
constexpr int timingSteps = 100;
/// The most that the paths to fit one leg's rule on may take.
constexpr double fitBytes = 6e7;
constexpr double mostFitPaths = 16'384;

/// How the holder of one leg acts.
struct Holder {
    ExerciseRule rule{};                          ///< empty if the leg is held to expiry
    std::optional<double> paidToday{};            ///< if it is exercised at once
    std::shared_ptr<const ChoiceRule> choices{};  ///< those of a term sheet
};

class PaidToday final : public PathPayoff {
public:
    explicit PaidToday(double amount) { value_.fill(amount); }
    void observe(std::size_t /*date*/, const PathBlock& /*paths*/) override {}
    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    Column value_{};
};

Timeline timelineFor(const Problem& problem, const MonteCarlo& sampling) {
    const std::vector<Leg> legs = legsOf(problem.contract);
    const bool timingMatters =
        datesOf(problem.contract).watched ||
        std::any_of(legs.begin(), legs.end(), [](const Leg& leg) { return rightsOf(asContract(leg.contract)).always; });
    // A model that moves in many periods has dates enough.
    if (!timingMatters || problem.stepping().periodsPerYear * problem.timeLeft() > timingSteps / 2.0)
        return sampling.timeline(problem);
    return {problem.dates(), std::max(timingSteps, sampling.settled(problem).steps.value())};
}

JobPtr<Holder> fitHolder(const Problem& leg, const Timeline& whole, const MonteCarlo& sampling) {
    if (hasSheetChoices(leg)) {
        return convertedJob(fitChoicesToDraw(leg, sampling),
                            [](const FittedChoices& fitted) { return Holder{.choices = fitted.rule}; });
    }
    if (!exercisesEarly(leg.contract) || leg.timeLeft() == 0) return finishedJob(Holder{});
    const Timeline timeline({leg.timeLeft(), {whole.times().begin(), whole.times().end()}}, 1);
    const double paths = std::min(fitBytes / bytesPerFittedPath(leg, timeline), mostFitPaths);
    if (paths < blockSize) {
        throw Error(ErrorCode::limit, "contract.exerciseDates",
                    "Early exercise cannot be followed over " + toText(static_cast<double>(timeline.steps())) +
                        " dates. Use fewer.");
    }
    const MonteCarlo drawn{
        .paths = static_cast<std::int64_t>(paths), .seed = pilotSeed(sampling.seed, 0), .scheme = sampling.scheme};
    return convertedJob(fitRule({leg, timeline, drawn, {}, RegressedContinuation::fitter(Basis::powersAndPayoff, 4)}),
                        [today = amountToday(leg)](const FittedRule& fitted) {
                            return Holder{fitted.rule, today >= fitted.inSample.mean ? today : std::nullopt};
                        });
}

/// Adds a holder for each leg that has none yet.
JobPtr<std::vector<Holder>> fitHolders(const Problem& problem, const Timeline& timeline, const MonteCarlo& sampling,
                                       const std::vector<Holder>& holders = {}) {
    const std::vector<Leg> legs = legsOf(problem.contract);
    if (holders.size() == legs.size()) return finishedJob(holders);
    return chainedJob(fitHolder(problem.with(legs[holders.size()]), timeline, sampling),
                      1 / static_cast<double>(legs.size() - holders.size()), [=](const Holder& holder) {
                          std::vector<Holder> more = holders;
                          more.push_back(holder);
                          return fitHolders(problem, timeline, sampling, more);
                      });
}

Problem heldBy(Problem problem, std::vector<Holder> holders) {
    problem.payoffUnderRule = [holders = std::move(holders)](const Problem& whole, const Timeline& timeline,
                                                             std::size_t index) -> std::unique_ptr<PathPayoff> {
        const SingleContract leg = legsOf(whole.contract)[index].contract;
        const Holder& holder = holders[index];
        if (holder.paidToday) return std::make_unique<PaidToday>(*holder.paidToday);
        if (holder.choices) return sheetPayoff(whole.with(leg), timeline, holder.choices);
        if (holder.rule.empty()) return payoffFor(leg, whole, timeline, {.isLiteral = true});
        return std::make_unique<EarlyPayoff>(whole.with(leg), timeline, holder.rule, EarlyPayoff::Paths::literal);
    };
    return problem;
}

/// Systematic resampling, which keeps the order and leaves equal weights alone.
std::vector<double> inProportion(const std::vector<double>& values, const std::vector<double>& weights) {
    const double stride = std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(values.size());
    std::vector<double> drawn;
    double passed = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        passed += weights[i];
        while ((static_cast<double>(drawn.size()) + 0.5) * stride < passed) drawn.push_back(values[i]);
    }
    return drawn;
}

std::size_t exerciseDatesOf(const Problem& problem, const Timeline& timeline) {
    std::size_t most = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Contract own = asContract(leg.contract);
        const ExerciseRights rights = rightsOf(own);
        most = std::max(most, rights.always ? timeline.dateOf(expiryOf(own)) : rights.dates.size());
    }
    return most;
}

}  // namespace

JobPtr<SampledCashFlows> sampleCashFlows(const Problem& problem, const MonteCarlo& sampling,
                                         std::optional<double> drift) {
    const auto whyNotFollowed = [](const Problem& leg) {
        return hasSheetChoices(leg) ? whyNoPaths(leg) : whyNoExercisePaths(leg);
    };
    if (Refusal refusal = refuseAnyLeg(problem, whyNotFollowed)) {
        throw refusal->field().starts_with("method") ? Error(refusal->code(), "contract.type", refusal->what())
                                                     : *refusal;
    }
    const auto timeline = std::make_shared<const Timeline>(timelineFor(problem, sampling));
    const auto keep = [timeline, legs = legsOf(problem.contract)](std::size_t date, const Scenario& scenario,
                                                                  Samples& kept) {
        if (date < timeline->steps()) return;
        append(kept[0], totalAtEnd(scenario, legs));
        append(kept[1], scenario.paths().discount());
    };
    const SamplePlan plan{.timeline = timeline, .style = {true, drift}, .series = 2, .work = 32'768, .keep = keep};
    return chainedJob(fitHolders(problem, *timeline, sampling), 0.4, [=](std::vector<Holder> holders) {
        return convertedJob(
            samplePaths(heldBy(problem, std::move(holders)), sampling, plan),
            [=, dates = exerciseDatesOf(problem, *timeline)](const Samples& samples) {
                return SampledCashFlows{drift ? samples[0] : inProportion(samples[0], samples[1]), dates};
            });
    });
}

}  // namespace optionscope

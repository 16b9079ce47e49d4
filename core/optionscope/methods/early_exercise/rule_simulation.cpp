#include "optionscope/methods/early_exercise/rule_simulation.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/early_exercise/batch_greeks.hpp"
#include "optionscope/methods/early_exercise/choice_fit.hpp"
#include "optionscope/methods/early_exercise/duality_gap.hpp"
#include "optionscope/methods/early_exercise/early_payoff.hpp"
#include "optionscope/methods/simulation/simulation.hpp"
#include "optionscope/methods/simulation/streams.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// What a fit of a term sheet's choices takes if `fitPaths` is left out, in path steps: a few seconds.
constexpr double usualChoiceFitSteps = 1e9;
/// In inner path steps, if every outer path pays on every date: some minutes.
constexpr double nestedWorkLimit = 2e11;

bool isAmerican(const Problem& problem) {
    const std::vector<Leg> legs = legsOf(problem.contract);
    return std::any_of(legs.begin(), legs.end(),
                       [](const Leg& leg) { return rightsOf(asContract(leg.contract)).always; });
}

int usualSteps(const Problem& problem) {
    const int plain = MonteCarlo{}.settled(problem).steps.value();
    Dates dates = datesOf(problem.contract);
    // Which of two barriers a step has touched is known only while steps are short.
    if (plain > 1 || problem.stepping().periodsPerYear > 0 || !(isAmerican(problem) || dates.watched)) return plain;
    std::erase(dates.times, 0.0);
    const int count = std::max(static_cast<int>(dates.times.size()), 1);
    const bool areEven = Timeline(dates, count).steps() == static_cast<std::size_t>(count);
    return areEven ? (49 / count + 1) * count : 50;
}

/// Within the limit of memory and, for a term sheet's choices, within so many path steps.
double mostFitPaths(const MonteCarlo& simulation, const Problem& problem, double steps = unbounded) {
    double most = unbounded;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg);
        const Timeline timeline = simulation.timeline(own);
        const ChoiceFitCost cost = hasSheetChoices(own) ? ChoiceFitCost::of(own, timeline)
                                                        : ChoiceFitCost{bytesPerFittedPath(own, timeline), 1};
        most = std::min(most, cost.pathsWithin(fitByteLimit, std::max(steps, blockSize * cost.steps)));
    }
    return most;
}

/// Beside those priced, and always plain.
MonteCarlo pathsToFitOn(const RuleSimulation& method) {
    return {.paths = method.fitPaths.value(),
            .seed = pilotSeed(method.simulation.seed, 100),
            .scheme = method.simulation.scheme};
}

/// For one outer path and one inner path.
double nestedSteps(const MonteCarlo& simulation, const Problem& problem) {
    double choices = 1;
    for (const Leg& leg : legsOf(problem.contract)) {
        const ExerciseRights rights = rightsOf(asContract(leg.contract));
        choices += static_cast<double>(rights.always ? simulation.timeline(problem).steps() : rights.dates.size());
    }
    return choices * simulation.stepsPerSample(problem) / (simulation.antithetic ? 4 : 2);
}

Timeline timelineOfGiven(const Matrix& rows, const Problem& leg) {
    const ExerciseRights rights = rightsOf(leg.contract);
    return {{expiryOf(leg.contract), rights.dates}, rights.always ? static_cast<int>(rows.front().size()) - 1 : 1};
}

bool needsModelValues(const Description& description) {
    const auto isChoice = [&](const Event& event) { return needsGain(description, event); };
    return std::any_of(description.stages.begin(), description.stages.end(), [&](const Stage& stage) {
        return (stage.onExercise && stage.onExercise->enters) ||
               std::any_of(stage.events.begin(), stage.events.end(), isChoice);
    });
}

Refusal refuseGiven(const RuleSimulation& method, const Problem& problem) {
    const auto refuse = [](ErrorCode code, const std::string& place, const std::string& reason) {
        return Error(code, "method.givenPaths" + place, reason);
    };
    if (problem.market.assetCount() > 1 || isPortfolio(problem.contract) ||
        needsModelValues(describe(problem.contract)))
        return refuse(ErrorCode::unsupported, "", "Given paths are for one option on one asset's price.");
    if (hasSheetChoices(problem))
        return refuse(ErrorCode::unsupported, "", "Given paths cannot be used for the choices of a term sheet.");
    if (method.upperBound)
        return Error(ErrorCode::unsupported, "method.upperBound",
                     "The upper bound needs new paths from each point, which given paths do not supply.");
    if (method.givenPaths.size() < 2) return refuse(ErrorCode::invalid, "", "Given paths needs at least two rows.");
    const Timeline timeline = timelineOfGiven(method.givenPaths, problem);
    for (std::size_t i = 0; i < method.givenPaths.size(); ++i) {
        const std::vector<double>& row = method.givenPaths[i];
        const std::string name = "Path " + std::to_string(i + 1);
        if (row.size() != timeline.times().size())
            return refuse(ErrorCode::invalid, '.' + std::to_string(i),
                          name + " has " + std::to_string(row.size()) + " prices, and needs " +
                              std::to_string(timeline.times().size()) + ": today's, and one for each exercise date.");
        if (std::abs(row[0] / problem.market.spot[0] - 1) > 1e-9)
            return refuse(ErrorCode::invalid, '.' + std::to_string(i),
                          name + " must start at the spot, " + toText(problem.market.spot[0]) + ", but starts at " +
                              toText(row[0]) + '.');
    }
    for (const double time : datesOf(problem.contract).times) {
        if (std::abs(timeline.times()[timeline.dateOf(time)] - time) > 1e-9 * problem.timeLeft())
            return refuse(ErrorCode::unsupported, "",
                          "The contract needs the price at " + toText(time, 6) + ", which is not an exercise date.");
    }
    if (timeline.steps() <= 2000) return std::nullopt;
    return refuse(ErrorCode::limit, "", "Given paths may have at most 2,000 dates.");
}

JobPtr<Estimate> withUpperBound(JobPtr<Estimate> lower, GapPlan plan) {
    return chainedJob(std::move(lower), 0.2, [plan = std::move(plan)](const Estimate& waiting) {
        return convertedJob(startDualityGap(plan), [waiting](const Moments& gap) {
            Estimate estimate = waiting;
            const double noise = estimate.standardError.value();
            estimate.bounds =
                Bounds{estimate.price, estimate.price + gap.mean, noise, std::hypot(noise, gap.standardError())};
            return estimate;
        });
    });
}

JobPtr<Estimate> priceOnFreshPaths(const RuleSimulation& method, const Problem& leg, const FittedRule& fitted) {
    JobPtr<Estimate> job = method.simulation.start(EarlyPayoff::under(leg, fitted.rule), false);
    if (method.upperBound)
        job = withUpperBound(std::move(job), {leg, method.simulation, fitted.rule, method.outerPaths.value(),
                                              method.innerPaths.value()});
    return convertedJob(
        std::move(job), [leg, inSample = fitted.inSample.mean, steps = fitted.rule.size()](Estimate estimate) {
            estimate.inSamplePrice = inSample;
            if (estimate.bounds && rightsOf(leg.contract).always)
                estimate.warn(WarningCode::bermudanBounds, "The bounds are for exercise today and on " +
                                                               toText(static_cast<double>(steps)) +
                                                               " dates. Exercise at any time is worth a little more.");
            return estimate;
        });
}

JobPtr<Estimate> priceOnFreshPaths(const RuleSimulation& method, const Problem& leg, const FittedChoices& fitted) {
    return convertedJob(method.simulation.start(underChoices(leg, fitted.rule), false),
                        [inSample = fitted.inSample.mean](Estimate estimate) {
                            estimate.inSamplePrice = inSample;
                            return estimate;
                        });
}

/// `leg` is `unshifted`, or a copy of it that is shifted for a Greek.
JobPtr<Estimate> fitAndPrice(const RuleSimulation& method, const ContinuationFitter& fitter, RegressionTerms terms,
                             const Problem& leg, const Problem& unshifted) {
    const auto price = [=](const auto& fitted) { return priceOnFreshPaths(method, leg, fitted); };
    if (hasSheetChoices(leg)) {
        // More time before the first date changes no later choice, and a fresh fit's noise would swamp theta.
        const Problem& fitted = leg.thetaShift == unshifted.thetaShift ? leg : unshifted;
        return chainedJob(fitChoices(method.planForChoices(fitted, terms)), 0.6, price);
    }
    const double share =
        2.0 * *method.fitPaths / (2.0 * *method.fitPaths + static_cast<double>(method.simulation.paths));
    return chainedJob(fitRule(method.planFor(leg, fitter)), method.upperBound ? share / 5 : share, price);
}

/// The rule is fitted afresh for each shift. One that is held may be far astray on the first dates, and holding each
/// path's date of exercise turns the rule's error into a bias of first order.
RuleSimulation batchOf(RuleSimulation method, int batch) {
    method.simulation.seed = (method.simulation.seed + 1'000'003 * (batch + 1)) % (std::int64_t{1} << 53);
    method.simulation.paths = std::max<std::int64_t>(method.simulation.paths / greekBatches, 2);
    method.simulation.sampling = Sampling::pseudo;
    // A rule from few paths loses much, and more at a higher volatility, which biases vega.
    method.fitPaths = std::max(*method.fitPaths / 4, std::min(*method.fitPaths, 1024));
    method.upperBound = false;
    return method;
}

/// How far out the Greeks are if the choice today is the wrong one. A rule undervalues waiting, so exercise is sure
/// only where nearly every path would be exercised on the next date too, and waiting then has the payoff's delta.
Greeks doubtOfChoice(const Estimate& waiting, const Greeks& exercised, bool exercises) {
    const Greeks found = waiting.greeks.value();
    const auto noiseOf = [&](Greek greek, std::size_t asset) {
        return 3 * waiting.greekStandardErrors.value_or(Greeks{}).of(greek, asset).value_or(0);
    };
    bool isSure = true;
    for (std::size_t asset = 0; asset < std::min(found.delta.size(), exercised.delta.size()); ++asset) {
        isSure &= std::abs(found.delta[asset] - exercised.delta[asset]) <=
                  0.005 * std::abs(exercised.delta[asset]) + noiseOf(Greek::delta, asset);
    }
    Greeks doubts;
    forEachValue(exercised, [&](Greek greek, std::size_t asset, double value) {
        const double difference = std::abs(found.of(greek, asset).value_or(value) - value);
        // Those of waiting are only estimates, and a shift across the boundary finds half of gamma's jump.
        const double doubt = exercises ? 2 * difference + noiseOf(greek, asset) : difference;
        doubts.set(greek, asset, isSure ? 0 : doubt);
    });
    return doubts;
}

}  // namespace

Estimate withChoiceToday(Estimate waiting, const Problem& leg) {
    const std::optional<double> amount = amountToday(leg);
    if (!amount) return waiting;
    if (waiting.inSamplePrice) waiting.inSamplePrice = std::max(*waiting.inSamplePrice, *amount);
    if (waiting.bounds) {
        waiting.bounds->lower = std::max(waiting.bounds->lower, *amount);
        waiting.bounds->upper = std::max(waiting.bounds->upper, *amount);
    }
    const bool exercises = waiting.price < *amount;
    if (waiting.greeks && waiting.price < *amount + 4 * waiting.standardError.value_or(0)) {
        const auto paid = [](const Problem& shifted) { return Estimate{amountToday(shifted).value_or(0)}; };
        const Greeks exact = startSmooth(leg, true, paid)->finish().greeks.value();
        waiting.unseenGreekErrors = doubtOfChoice(waiting, exact, exercises);
        if (exercises) {
            waiting.greeks = exact;
            waiting.greekStandardErrors.reset();
            waiting.isExercisedToday = true;
        }
    }
    // The standard error stays, since noise may have tipped the choice.
    if (exercises) waiting.price = *amount;
    return waiting;
}

bool hasSheetChoices(const Problem& leg) { return agendaOf(leg.contract) && exercisesEarly(leg.contract); }

Refusal refuseSheetChoices(const Problem& problem) {
    return refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        if (!hasSheetChoices(leg)) return std::nullopt;
        return unsupported("This method has no rule for the choices of a term sheet. Least squares has.");
    });
}

Refusal whyNoExercisePaths(const Problem& leg) {
    if (Refusal refusal = whyNoPaths(leg)) return refusal;
    if (Refusal refusal = refuseSheetChoices(leg)) return refusal;
    const Description description = describe(leg.contract);
    const Stage& exercised = description.stages[description.exercisedStage()];
    for (const Stage& stage : description.stages) {
        if (&stage != &exercised && stage.rights.any())
            return unsupported(
                "A simulation needs an exact value for the underlying option, so that must be European.");
    }
    if (!exercised.rights.any() || !exercised.onExercise || !exercised.onExercise->enters ||
        LaterValues::exist(leg, description.stages[*exercised.onExercise->enters], 0))
        return std::nullopt;
    return unsupported(
        "A simulation needs an exact value on each date for the option that exercise gives, and this model or these "
        "dividends give none.");
}

Refusal RuleSimulation::whyNot(const Problem& problem) const {
    if (!givenPaths.empty()) return refuseGiven(*this, problem);
    const auto whyNoRule = [this](const Problem& leg) -> Refusal {
        if (!hasSheetChoices(leg)) return whyNoExercisePaths(leg);
        if (!upperBound) return whyNoChoiceFit(leg);
        return Error(ErrorCode::unsupported, "method.upperBound",
                     "The upper bound is for one holder's one exercise, and not for the choices of a term sheet.");
    };
    if (Refusal refusal = refuseAnyLeg(problem, whyNoRule)) return refusal;
    RuleSimulation method = *this;
    method.settle(problem);
    if (Refusal refusal = refuseAnyLeg(
            problem, [&](const Problem& leg) { return method.simulation.whyNot(EarlyPayoff::under(leg)); }))
        return refusal;
    if (const double most = mostFitPaths(method.simulation, problem); *method.fitPaths > most) {
        if (most == 0)
            return Error(ErrorCode::limit, "method.steps",
                         "There are too many exercise dates to keep even " + toText(blockSize) + " paths in " +
                             toText(fitByteLimit / 1e6) + " MB. Use fewer.");
        return Error(ErrorCode::limit, "method.fitPaths",
                     "The paths to fit on are kept in memory, up to " + toText(fitByteLimit / 1e6) +
                         " MB. Here, use at most " + toText(most) + '.');
    }
    if (const double most = mostFitPaths(method.simulation, problem, choiceFitStepLimit); *method.fitPaths > most) {
        return Error(ErrorCode::limit, "method.fitPaths",
                     "The fit runs each path on from each choice, and may take at most " + toText(choiceFitStepLimit) +
                         " steps. Here, use at most " + toText(most) + " paths.");
    }
    if (!upperBound) return std::nullopt;
    const double most = std::floor(nestedWorkLimit / nestedSteps(method.simulation, problem) / *method.innerPaths);
    if (*method.outerPaths <= most) return std::nullopt;
    return Error(ErrorCode::limit, "method.outerPaths",
                 "The nested simulation may take at most " + toText(nestedWorkLimit) + " steps. Here, use " +
                     (most >= 2 ? "at most " + toText(most) + " outer paths, or " : "") +
                     "fewer inner paths or dates.");
}

void RuleSimulation::settle(const Problem& problem) {
    if (!givenPaths.empty()) return;
    if (!simulation.steps) simulation.steps = usualSteps(problem);
    simulation = simulation.settled(problem);
    simulation.greekEstimator.reset();
    if (!fitPaths) {
        const auto priced = static_cast<double>(simulation.paths);
        fitPaths = static_cast<int>(std::max(2.0, std::min({priced, std::clamp(priced / 5, 1e4, 2e5),
                                                            mostFitPaths(simulation, problem, usualChoiceFitSteps)})));
    }
    if (!upperBound) return;
    if (!innerPaths) innerPaths = 4096;
    if (!outerPaths)
        outerPaths = 128 * static_cast<int>(std::clamp(3000 / nestedSteps(simulation, problem), 1.0, 16.0));
}

void RuleSimulation::cutToDraft(const Problem& problem) {
    if (!givenPaths.empty()) return;
    simulation = simulation.draft(problem);
    if (isAmerican(problem) && problem.stepping().periodsPerYear == 0)
        simulation.steps = std::max(*simulation.steps, 12);
    simulation.paths = std::min<std::int64_t>(simulation.paths, 2048);
    fitPaths = static_cast<int>(std::clamp(mostFitPaths(simulation, problem, usualChoiceFitSteps / 100), 2.0,
                                           static_cast<double>(simulation.paths)));
    upperBound = false;
}

FitPlan RuleSimulation::planFor(const Problem& leg, ContinuationFitter fitter) const {
    if (!givenPaths.empty()) return {leg, timelineOfGiven(givenPaths, leg), {}, givenPaths, std::move(fitter)};
    return {leg, simulation.timeline(leg), pathsToFitOn(*this), {}, std::move(fitter)};
}

ChoicePlan RuleSimulation::planForChoices(const Problem& leg, RegressionTerms terms) const {
    return {leg, simulation.timeline(leg), pathsToFitOn(*this), terms};
}

JobPtr<Estimate> RuleSimulation::startWith(const ContinuationFitter& fitter, const Problem& problem, bool greeks,
                                           RegressionTerms terms) const {
    if (!givenPaths.empty()) {
        return convertedJob(fitRule(planFor(problem, fitter)), [problem, greeks](const FittedRule& fitted) {
            Estimate estimate{.price = fitted.inSample.mean,
                              .standardError = fitted.inSample.standardError(),
                              .inSamplePrice = fitted.inSample.mean};
            if (greeks)
                estimate.warn(WarningCode::greeksLeftOut,
                              "The Greeks are left out: given paths do not move with the inputs.");
            return withChoiceToday(estimate, problem);
        });
    }
    return startByLegs(problem, [method = *this, fitter, terms, greeks](const Problem& leg) {
        JobPtr<Estimate> priced = fitAndPrice(method, fitter, terms, leg, leg);
        if (greeks)
            priced = withBatchGreeks(std::move(priced), leg, [=](const Problem& shifted, int batch) {
                return fitAndPrice(batchOf(method, batch), fitter, terms, shifted, leg);
            });
        return convertedJob(std::move(priced),
                            [leg](const Estimate& waiting) { return withChoiceToday(waiting, leg); });
    });
}

}  // namespace optionscope

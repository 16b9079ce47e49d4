#include "optionscope/methods/simulation/monte_carlo.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/methods/formulas/price_law.hpp"
#include "optionscope/methods/simulation/choice_gain.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"
#include "optionscope/methods/simulation/controls/controls.hpp"
#include "optionscope/methods/simulation/given_normals.hpp"
#include "optionscope/methods/simulation/simulation.hpp"
#include "optionscope/methods/simulation/smoothed_sheets.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Some minutes on one core.
constexpr double workLimit = 1e11;
/// Of steps × factors, for sampling that holds whole paths: 20 MB.
constexpr double dimensionLimit = 10'000;
/// A hedge keeps a table for each.
constexpr double hedgeDateLimit = 2'000;

bool hedges(const MonteCarlo& method) { return std::any_of(method.controls.begin(), method.controls.end(), isHedge); }

int evenSteps(const MonteCarlo& method, const Problem& problem) {
    const Stepping needs = problem.stepping();
    if (method.steps || !needs.takesMoreSteps) return method.steps.value_or(1);
    if (!method.givenNormals.empty()) return stepsOfGivenNormals(method, problem);
    const Dates dates = datesOf(problem.contract);
    const bool lengthMatters =
        dates.needsSteps || problem.modelNeedsSteps() || (hedges(method) && dates.times.size() < 2);
    const int wanted = std::max({lengthMatters ? 100 : 1, needs.usualSteps, needs.leastSteps});
    // A multiple of evenly spaced dates falls on all of them, and so adds no odd steps.
    const auto count = static_cast<int>(dates.times.size());
    const bool areEven = wanted > 1 && count > 1 && dates.times == Schedule(count).times(dates.expiry);
    return areEven ? (wanted + count - 1) / count * count : wanted;
}

/// A path has a likelihood only if every direction carries some chance, at every step.
bool hasLikelihood(const Problem& problem) {
    if (!problem.isLognormal()) return false;
    for (const Curve& curve : volatilityCurvesOf(problem.model).values()) {
        for (const double time : piecesOf({&curve}, problem.timeLeft())) {
            if (curve.after(time) * std::sqrt(problem.timeLeft()) < 1e-3) return false;
        }
    }
    return problem.market.assetCount() == 1 ||
           smallestEigenvalue(factorCorrelationOf(problem.model, problem.market.assetCount())) > 1e-2;
}

/// A path that a shift saves from absorption lands well above zero.
bool isOftenAbsorbed(const Problem& problem) {
    const std::optional<double> threshold = absorptionThresholdOf(problem.model);
    return threshold && (problem.paysDividends() || problem.logDeviation() > *threshold);
}

/// A choice between stages that are both simulated switches a path from one payoff to another.
bool switchesPayoff(const Description& description) {
    for (const Stage& stage : description.stages) {
        for (const Event& event : stage.events) {
            const std::optional<std::size_t> entered = event.outcome.enters;
            if (event.trigger != Trigger::always && entered && !description.stages[*entered].isSettledOnEntry)
                return true;
        }
    }
    return false;
}

/// A continuous barrier's value falls smoothly to zero only along a bridge, and not where the price gaps past it.
bool pathValueJumps(const Problem& problem) {
    const bool priceGaps = !problem.stepping().isSmooth || problem.paysDividends();
    const std::vector<Leg> legs = legsOf(problem.contract);
    return isOftenAbsorbed(problem) || std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
               const Description description = describe(asContract(leg.contract));
               return description.jumps() || switchesPayoff(description) ||
                      (priceGaps && description.first().barriers.any());
           });
}

/// A lognormal volatility has one exact step, and given its path the price need not be lognormal.
bool varianceDiffuses(const Problem& problem) {
    return problem.stepping().usualSteps > 0 && stateOf(problem.model) == StateVariable::variance &&
           capabilitiesOf(problem.model).varianceDiffusion != VarianceDiffusion::lognormal;
}

Refusal refuseStepping(const MonteCarlo& method, const Problem& problem) {
    const Stepping needs = problem.stepping();
    if (!needs.takesMoreSteps && method.steps.value_or(1) > 1) {
        return Error(ErrorCode::unsupported, "method.steps",
                     "This model steps a period at a time. Leave the steps out.");
    }
    if (evenSteps(method, problem) < needs.leastSteps &&
        (method.scheme != VarianceScheme::euler || needs.jumpsPerPath > 0)) {
        return Error(ErrorCode::unsupported, "method.steps",
                     "Steps this long are beyond the model's scheme. Use at least " + toText(needs.leastSteps) + '.');
    }
    if (!method.mixing) return std::nullopt;
    const auto refuse = [](const char* reason) { return Error(ErrorCode::unsupported, "method.mixing", reason); };
    if (!varianceDiffuses(problem))
        return refuse("Mixing is for Heston and the other stochastic volatility models, apart from SABR.");
    if (!needsOnlyLaw(problem.contract) || problem.paysDividends())
        return refuse("Mixing takes vanillas, digitals, gaps and forwards, with no cash dividends.");
    if (!method.controls.empty())
        return refuse("Mixing draws no prices for a control to use. Choose one or the other.");
    return std::nullopt;
}

Refusal refuseEstimator(std::optional<GreekEstimator> estimator, const Problem& problem) {
    if (estimator == GreekEstimator::pathwise && pathValueJumps(problem)) {
        return Error(ErrorCode::unsupported, "method.greekEstimator",
                     "Pathwise Greeks miss a payoff's jumps. The other estimators do not.");
    }
    if (estimator == GreekEstimator::smoothed && !hasSheetConditions(problem)) {
        return Error(ErrorCode::unsupported, "method.greekEstimator",
                     "Smoothing is for the conditions of a term sheet, and this contract has none.");
    }
    if (estimator == GreekEstimator::likelihoodRatio && !hasLikelihood(problem)) {
        return Error(ErrorCode::unsupported, "method.greekEstimator",
                     "The likelihood ratio needs Black-Scholes with no cash dividends, some volatility, some time and "
                     "correlations short of perfect. Common random numbers do not.");
    }
    return std::nullopt;
}

Refusal refuseSize(const MonteCarlo& method, const Problem& problem) {
    const auto steps = static_cast<double>(method.timeline(problem).steps());
    const double hedgeDates = steps * static_cast<double>(legsOf(problem.contract).size());
    if (hedges(method) && hedgeDates > hedgeDateLimit) {
        return Error(ErrorCode::limit, "method.controls",
                     "A hedge takes at most " + toText(hedgeDateLimit) + " steps × legs, and there are " +
                         toText(hedgeDates) + '.');
    }
    const double mostPaths = std::floor(workLimit / method.stepsPerSample(problem));
    if (static_cast<double>(method.sampleCount()) <= mostPaths) return std::nullopt;
    return Error(ErrorCode::limit, "method.paths",
                 "Paths × steps × assets may be at most " + toText(workLimit) + ". Here, use at most " +
                     toText(mostPaths) + " paths.");
}

}  // namespace

bool MonteCarlo::uses(Control control) const {
    return std::find(controls.begin(), controls.end(), control) != controls.end();
}

void MonteCarlo::check(const Checker& checker) const {
    for (const Control control : controls) {
        if (std::count(controls.begin(), controls.end(), control) == 1) continue;
        checker.at("controls").refuse("Controls lists " + quote(kindOf(control).name) + " more than once.");
    }
    if (coefficients && !controls.empty() && coefficients->size() != controls.size()) {
        checker.at("coefficients")
            .refuse("Coefficients needs one number for each control: " + std::to_string(controls.size()) + ", not " +
                    std::to_string(coefficients->size()) + '.');
    }
    if (normals == Normals::twelveUniforms) {
        checker.warn(
            WarningCode::biasedNormals,
            "Twelve uniforms are a bad example: their sum has thin tails, which biases the price in a way that the "
            "standard error does not show.");
    }
}

Timeline MonteCarlo::timeline(const Problem& problem) const {
    Dates dates = problem.dates();
    dates.leastSteps = 1;  // too few are refused, not raised
    return {dates, evenSteps(*this, problem)};
}

double MonteCarlo::stepsPerSample(const Problem& problem) const {
    const double moves = static_cast<double>(timeline(problem).steps()) + problem.stepping().jumpsPerPath;
    double statements = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        if (const std::shared_ptr<const Agenda> agenda = agendaOf(asContract(leg.contract)))
            statements += agendaStepsOf(*agenda);
    }
    return (moves * static_cast<double>(problem.market.assetCount()) + statements) * (antithetic ? 2 : 1);
}

Refusal whyNoDraws(const MonteCarlo& method, const Problem& problem) {
    if (!method.givenNormals.empty()) return refuseGivenNormals(method, problem);
    if (method.sampling == Sampling::pseudo) return std::nullopt;
    const auto dimensions = static_cast<double>(method.timeline(problem).steps()) *
                            static_cast<double>(factorCorrelationOf(problem.model, problem.market.assetCount()).size());
    if (dimensions <= dimensionLimit) return std::nullopt;
    return Error(ErrorCode::limit, "method.sampling",
                 "This sampling takes at most " + toText(dimensionLimit) + " steps × random factors, and there are " +
                     toText(dimensions) + ". Pseudo-random sampling takes more.");
}

Refusal whyNoPaths(const Problem& problem) {
    if (Refusal refusal = refuseWideDistribution(problem)) return refusal;
    const Stepping needs = problem.stepping();
    if (needs.leastSteps > dateLimit || needs.jumpsPerPath > dateLimit) {
        return Error(ErrorCode::limit, "model", "One path would take over " + toText(dateLimit) + " steps or jumps.");
    }
    for (const Leg& leg : legsOf(problem.contract)) {
        if (Refusal refusal = whyNoChoices(problem.with(leg))) return refusal;
    }
    return std::nullopt;
}

Refusal MonteCarlo::whyNot(const Problem& problem) const {
    if (exercisesEarly(problem.contract) && !problem.payoffUnderRule) {
        return unsupported("Plain simulation runs forwards in time, so it cannot tell when to exercise early.");
    }
    if (sampling != Sampling::pseudo && normals && normals != Normals::inverseCdf) {
        return Error(ErrorCode::unsupported, "method.normals",
                     "Only the inverse CDF keeps the even spacing of this sampling.");
    }
    for (const Control control : controls) {
        if (Refusal refusal = whyNotControl(control, problem)) return refusal;
    }
    if (Refusal refusal = refuseEstimator(greekEstimator, problem)) return refusal;
    if (Refusal refusal = whyNoPaths(problem)) return refusal;
    if (Refusal refusal = refuseStepping(*this, problem)) return refusal;
    if (Refusal refusal = whyNoDraws(*this, problem)) return refusal;
    if (Refusal refusal = refuseSize(*this, problem)) return refusal;
    return givenNormals.empty() ? std::nullopt : refuseOtherRandomness(*this, problem);
}

MonteCarlo MonteCarlo::settled(const Problem& problem) const {
    MonteCarlo method = *this;
    method.steps = evenSteps(*this, problem);
    if (varianceDiffuses(problem)) method.scheme = pathStyle().scheme;
    method.paths = std::max<std::int64_t>(sampleCount(), 2);  // the least that the field takes
    if (!normals && givenNormals.empty())
        method.normals = sampling == Sampling::pseudo ? Normals::ziggurat : Normals::inverseCdf;
    if (!greekEstimator) {
        method.greekEstimator = !pathValueJumps(problem)      ? GreekEstimator::pathwise
                                : hasSheetConditions(problem) ? GreekEstimator::smoothed
                                : hasLikelihood(problem)      ? GreekEstimator::likelihoodRatio
                                                              : GreekEstimator::commonRandomNumbers;
    }
    return method;
}

JobPtr<Estimate> MonteCarlo::start(const Problem& problem, bool greeks) const {
    return simulate(settled(problem), problem, greeks);
}

MonteCarlo MonteCarlo::draft(const Problem& problem) const {
    MonteCarlo method{.seed = seed, .antithetic = true, .scheme = scheme, .mixing = mixing};
    const bool lengthMatters = datesOf(problem.contract).needsSteps || problem.modelNeedsSteps();
    method.steps = std::max(lengthMatters ? std::min(evenSteps(*this, problem), 24) : 1, problem.stepping().leastSteps);
    const double affordable = std::clamp(2e5 / method.stepsPerSample(problem), 128.0, 1e4);
    method.paths = std::min(paths, static_cast<std::int64_t>(affordable / 128) * 128);
    return method;
}

}  // namespace optionscope

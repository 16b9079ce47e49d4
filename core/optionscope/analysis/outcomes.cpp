#include "optionscope/analysis/outcomes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/cash_flows.hpp"
#include "optionscope/analysis/final_price.hpp"
#include "optionscope/analysis/given_factors.hpp"
#include "optionscope/analysis/piecewise_law.hpp"
#include "optionscope/analysis/positions/price_on_date.hpp"
#include "optionscope/analysis/sampling_errors.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/net_sum.hpp"

namespace optionscope {
namespace {

constexpr std::array confidences{0.95, 0.99};

/// What was paid, with any interest, and its standard error.
struct Cost {
    double value = 0;
    double error = 0;
};

std::string labelOf(const std::optional<Cost>& cost) { return cost ? "Profit" : "Payoff"; }

std::optional<PiecewiseLaw> lawOfAmount(const RealFunction& amount, const FinalPrice& final, const Contract& contract) {
    if (final.law() == nullptr) return std::nullopt;
    try {
        return PiecewiseLaw::of(amount, *final.law(), final.logDeviation(), pricesOf(levelsOf(contract)));
    } catch (const Error&) {
        // A typed payoff may fail only in tails that no path reaches. If a path does, the simulation says so.
        return std::nullopt;
    }
}

std::optional<PiecewiseLaw> exactLawOfAmount(const DistributionRequest& request, const RealFunction& amount) {
    const Problem problem = request.problem();
    if (const std::optional<TreeMoves> moves = givenFactorsOf(request)) {
        std::vector<PiecewiseLaw::Piece> pieces;
        for (const Atom& node : finalNodesOf(problem, *moves, request.drift))
            pieces.push_back({amount(node.value), amount(node.value), node.probability});
        return PiecewiseLaw(std::move(pieces));
    }
    return lawOfAmount(amount, FinalPrice(request, !request.drift), request.contract);
}

Distribution outcomesOfLaw(const PiecewiseLaw& law, const RealFunction& amount, const Contract& contract,
                           const std::optional<Cost>& cost) {
    std::vector<double> breaks;
    for (const double level : pricesOf(levelsOf(contract)))
        breaks.insert(breaks.end(), {amount(level * (1 - 1e-13)), amount(level * (1 + 1e-13))});
    Distribution result{law.density(labelOf(cost), breaks), {}, {}, law.chanceAbove(0), law.chanceBelow(0)};
    Density& subject = result.subject;
    for (std::size_t i = 0; i < subject.x.size(); ++i) {
        // Of two points at 0, the first ends the losses and the second begins the gains.
        const bool gains = subject.x[std::min(i + (subject.x[i] == 0 ? 1 : 0), subject.x.size() - 1)] > 0;
        subject.paying.push_back(gains ? subject.density[i] : 0);
        subject.owing.push_back(gains ? 0 : subject.density[i]);
    }
    if (!cost) return result;
    for (const double confidence : confidences)
        result.risks.push_back({confidence, 0 - law.quantile(1 - confidence), 0 - law.meanOfLowest(1 - confidence)});
    return result;
}

std::optional<Distribution> exactOutcomes(const DistributionRequest& request, const std::optional<Cost>& cost) {
    const RealFunction payoff = exercisesEarly(request.contract) ? nullptr : finalPayoffOf(request.problem());
    if (!payoff) return std::nullopt;
    const RealFunction amount = [&](double price) {
        NetSum sum;
        sum.add(payoff(price));
        sum.add(-cost.value_or(Cost{}).value);
        return sum.value();
    };
    const std::optional<PiecewiseLaw> law = exactLawOfAmount(request, amount);
    if (!law) return std::nullopt;
    return outcomesOfLaw(*law, amount, request.contract, cost);
}

/// The value at risk and the expected shortfall, at each confidence in turn.
std::vector<double> risksOf(std::span<const double> sample) {
    std::vector<double> profits(sample.begin(), sample.end());
    std::vector<double> risks;
    for (const double confidence : confidences) {
        const auto worst = static_cast<std::size_t>((1 - confidence) * static_cast<double>(profits.size()));
        std::nth_element(profits.begin(), profits.begin() + static_cast<std::ptrdiff_t>(worst), profits.end());
        risks.insert(risks.end(), {0 - profits[worst], 0 - Moments::of({profits.data(), worst + 1}).mean});
    }
    return risks;
}

Distribution sampledOutcomes(SampledCashFlows flows, const std::optional<Cost>& cost) {
    for (double& total : flows.totals) total -= cost.value_or(Cost{}).value;
    Distribution result = sampledDistribution(labelOf(cost), flows.totals, flows.totals);
    result.exerciseDates = flows.exerciseDates;
    if (!cost) return result;
    SamplingErrors& errors = *result.standardErrors;
    errors.mean = std::hypot(*errors.mean, cost->error);
    for (double& error : errors.quantiles) error = std::hypot(error, cost->error);
    const std::vector<double> risks = risksOf(flows.totals);
    const std::vector<double> noise = standardErrorsOf(risks, sectionsOf(flows.totals), risksOf);
    for (std::size_t i = 0; i < confidences.size(); ++i) {
        result.risks.push_back({confidences.at(i), risks[2 * i], risks[2 * i + 1]});
        errors.risks.push_back(
            {confidences.at(i), std::hypot(noise[2 * i], cost->error), std::hypot(noise[2 * i + 1], cost->error)});
    }
    return result;
}

JobPtr<Distribution> startWithCost(const DistributionRequest& request, const std::optional<Cost>& cost) {
    if (std::optional<Distribution> exact = exactOutcomes(request, cost)) return finishedJob(std::move(*exact));
    if (givenFactorsOf(request)) {
        throw Error(ErrorCode::unsupported, "method.tree",
                    "With given up and down factors, a payoff's distribution is drawn only if it depends on the final "
                    "price alone. Workings shows the whole tree.");
    }
    return convertedJob(sampleCashFlows(request.problem(), samplingOf(request), request.drift),
                        [cost](SampledCashFlows flows) { return sampledOutcomes(std::move(flows), cost); });
}

JobPtr<Cost> startCostOf(const DistributionRequest& request) {
    const Problem problem = request.problem();
    // A horizon's cost is that of the profit call.
    const bool usesMethod = givenFactorsOf(request) || request.horizon;
    return convertedJob(startCost(request, usesMethod ? request.method : premiumMethodOf(problem)),
                        [discount = request.horizon ? 1 : problem.discount(problem.timeLeft())](const Estimate& paid) {
                            return Cost{paid.price / discount, paid.standardError.value_or(0) / discount};
                        });
}

/// Starts the outcomes with the cost, if the request is for a profit.
JobPtr<Distribution> startAfterCost(const DistributionRequest& request,
                                    std::function<JobPtr<Distribution>(const std::optional<Cost>&)> start) {
    if (request.of == Quantity::payoff) return start(std::nullopt);
    return chainedJob(startCostOf(request), 0.3, [start = std::move(start)](const Cost& cost) {
        return convertedJob(start(cost), [cost](Distribution distribution) {
            distribution.cost = cost.value;
            return distribution;
        });
    });
}

JobPtr<Distribution> startFromValues(const DistributionRequest& request, const ProfitCurve& curve,
                                     const std::optional<Cost>& cost, bool mustSample = false) {
    // The least price stands for 0, at which no method prices.
    const RealFunction amount = [curve](double price) { return curve.at(std::max(price, 1 / moneyLimit)).price; };
    return chainedJob(PriceOnDate::start(request, request.horizon.value(), request.drift, mustSample), 0.5,
                      [=](const PriceOnDate& price) {
                          if (!price.sample.empty()) {
                              SampledCashFlows flows{price.sample};
                              for (double& total : flows.totals) total = amount(total) + cost.value_or(Cost{}).value;
                              return finishedJob(sampledOutcomes(std::move(flows), cost));
                          }
                          const std::optional<PiecewiseLaw> law = lawOfAmount(amount, *price.exact, request.contract);
                          return law ? finishedJob(outcomesOfLaw(*law, amount, request.contract, cost))
                                     : startFromValues(request, curve, cost, true);
                      });
}

}  // namespace

JobPtr<Distribution> startOutcomes(const DistributionRequest& request) {
    return startAfterCost(request, [request](const std::optional<Cost>& cost) { return startWithCost(request, cost); });
}

bool isValuedAtHorizon(const DistributionRequest& request) {
    if (!request.horizon) return false;
    const double last = expiryOf(request.contract);
    if (*request.horizon < last * (1 - sameDateTolerance)) return true;
    if (request.market.assetCount() > 1) return false;
    const std::vector<Leg> legs = legsOf(request.contract);
    return horizonOf(request.contract) > last || std::all_of(legs.begin(), legs.end(), [](const Leg& leg) {
               return describe(asContract(leg.contract)).hasNoPast();
           });
}

JobPtr<Distribution> startOutcomesAtHorizon(const DistributionRequest& request) {
    Warnings unused;
    checkLaterValues(request, request.volatilityShift, Checker(request.market.assetCount(), unused));
    const double time = std::min(request.horizon.value(), firstExpiryOf(request.contract).value_or(unbounded));
    const std::vector<LaterLeg> legs = laterLegsOf(request, time, request.volatilityShift);
    if (dependsOnPath(legs) && time > 0) {
        throw Error(ErrorCode::unsupported, "horizon",
                    "This position's value depends on the path, so its distribution is given only once every leg has "
                    "expired.");
    }
    JobPtr<Distribution> job = startAfterCost(request, [=](const std::optional<Cost>& cost) {
        return chainedJob(ProfitCurve::start(legs, cost.value_or(Cost{}).value), 0.7,
                          [=](const ProfitCurve& curve) { return startFromValues(request, curve, cost); });
    });
    return convertedJob(std::move(job), [assumptions = assumptionsOf(legs, time)](Distribution distribution) {
        distribution.assumptions = assumptions;
        return distribution;
    });
}

}  // namespace optionscope

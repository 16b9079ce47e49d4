#include "optionscope/analysis/outcomes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/cash_flows.hpp"
#include "optionscope/analysis/final_price.hpp"
#include "optionscope/analysis/given_factors.hpp"
#include "optionscope/analysis/piecewise_law.hpp"
#include "optionscope/analysis/sampling_errors.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/net_sum.hpp"
#include "optionscope/pricing/dispatch.hpp"

namespace optionscope {
namespace {

constexpr std::array confidences{0.95, 0.99};

/// Today's price with interest to expiry, and its standard error.
struct Cost {
    double value = 0;
    double error = 0;
};

std::string labelOf(const std::optional<Cost>& cost) { return cost ? "Profit" : "Payoff"; }

std::optional<PiecewiseLaw> exactLawOfAmount(const DistributionRequest& request, const RealFunction& amount) {
    const Problem problem = request.problem();
    if (const std::optional<TreeMoves> moves = givenFactorsOf(request)) {
        std::vector<PiecewiseLaw::Piece> pieces;
        for (const Atom& node : finalNodesOf(problem, *moves, request.drift))
            pieces.push_back({amount(node.value), amount(node.value), node.probability});
        return PiecewiseLaw(std::move(pieces));
    }
    const FinalPrice final(request, !request.drift);
    if (final.law() == nullptr) return std::nullopt;
    try {
        return PiecewiseLaw::of(amount, *final.law(), final.logDeviation(), pricesOf(levelsOf(problem.contract)));
    } catch (const Error&) {
        // A typed payoff may fail only in tails that no path reaches. If a path does, the simulation says so.
        return std::nullopt;
    }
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

    std::vector<double> breaks;
    for (const double level : pricesOf(levelsOf(request.contract)))
        breaks.insert(breaks.end(), {amount(level * (1 - 1e-13)), amount(level * (1 + 1e-13))});
    Distribution result{law->density(labelOf(cost), breaks), {}, {}, law->chanceAbove(0), law->chanceBelow(0)};
    Density& subject = result.subject;
    for (std::size_t i = 0; i < subject.x.size(); ++i) {
        // Of two points at 0, the first ends the losses and the second begins the gains.
        const bool gains = subject.x[std::min(i + (subject.x[i] == 0 ? 1 : 0), subject.x.size() - 1)] > 0;
        subject.paying.push_back(gains ? subject.density[i] : 0);
        subject.owing.push_back(gains ? 0 : subject.density[i]);
    }
    if (!cost) return result;
    for (const double confidence : confidences)
        result.risks.push_back({confidence, 0 - law->quantile(1 - confidence), 0 - law->meanOfLowest(1 - confidence)});
    return result;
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

}  // namespace

JobPtr<Distribution> startOutcomes(const DistributionRequest& request) {
    if (request.of == Quantity::payoff) return startWithCost(request, std::nullopt);
    const Problem problem = request.problem();
    JobPtr<Result> pricing =
        givenFactorsOf(request) ? startMethod(request.method, problem, false) : startPremium(problem);
    return chainedJob(std::move(pricing), 0.3, [=](const Result& premium) {
        const double discount = problem.discount(problem.timeLeft());
        const Cost cost{premium.price / discount, premium.standardError.value_or(0) / discount};
        return convertedJob(startWithCost(request, cost), [cost](Distribution distribution) {
            distribution.cost = cost.value;
            return distribution;
        });
    });
}

}  // namespace optionscope

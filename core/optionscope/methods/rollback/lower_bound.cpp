#include "optionscope/methods/rollback/lower_bound.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/laws/later_values.hpp"

namespace optionscope {

namespace {

/// A variable as it stands today. Empty before a statistic's first fixing.
std::optional<double> variableToday(const Variable& variable, double spot, double expiry) {
    if (!variable.statistic) return 0;
    const std::optional<double> past = variable.pastAt(spot);
    if (!variable.dates.includesToday()) return past;
    if (!past) return spot;
    if (variable.isExtreme()) return variable.direction() > 0 ? std::max(*past, spot) : std::min(*past, spot);
    if (variable.dates.continuous()) return past;
    const double oneFixing = (1 - variable.pastShare) / static_cast<double>(variable.dates.times(expiry).size());
    const double share = oneFixing / (variable.pastShare + oneFixing);
    return variable.statistic == PathStatistic::average ? std::lerp(*past, spot, share)
                                                        : *past * std::pow(spot / *past, share);
}

std::optional<double> exerciseValueToday(const Problem& leg) {
    const Description description = describe(leg.contract);
    const Stage& stage = description.first();
    const double spot = leg.market.spot[0];
    const Outcome outcome = stage.onExercise.value_or(Outcome{stage.payoff});
    // The value of a stage that the rollback carries itself is not known apart from it.
    if (!stage.rights.today() || stage.barriers.areTouchedToday(spot) ||
        (outcome.enters && !description.stages[*outcome.enters].onEntry))
        return std::nullopt;
    std::vector<double> values;
    for (const Variable& variable : description.variables) {
        const std::optional<double> value = variableToday(variable, spot, description.expiry);
        if (!value) return std::nullopt;
        values.push_back(*value);
    }
    std::vector<std::span<const double>> variables;
    variables.reserve(values.size());
    for (const double& value : values) variables.emplace_back(&value, 1);
    std::vector<std::span<const double>> prices;
    for (const double& own : leg.market.spot.values()) prices.emplace_back(&own, 1);
    double amount = 0;
    OutcomeValues(leg, description, outcome, 0).fill({0, prices, variables}, {}, {&amount, 1});
    return amount;
}

}  // namespace

double lowerBoundOf(const Problem& leg) {
    return std::max(exerciseValueToday(leg).value_or(-unbounded), neverPaysBelowZero(leg.contract) ? 0 : -unbounded);
}

bool isBelow(double price, double bound) { return price < bound - 1e-12 * std::abs(bound); }

JobPtr<Estimate> withLowerBound(JobPtr<Estimate> job, const Problem& leg, std::string warning) {
    return convertedJob(std::move(job), [bound = lowerBoundOf(leg), warning = std::move(warning)](Estimate estimate) {
        if (!warning.empty() && isBelow(estimate.price, bound)) estimate.warn(WarningCode::priceAdjusted, warning);
        estimate.raisedBy += std::max(bound - estimate.price, 0.0);
        estimate.price = std::max(estimate.price, bound);
        return estimate;
    });
}

}  // namespace optionscope

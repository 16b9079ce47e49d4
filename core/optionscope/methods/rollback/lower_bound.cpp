#include "optionscope/methods/rollback/lower_bound.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

namespace {

/// An average or an extreme as it stands today. Empty before the first fixing.
std::optional<double> statisticToday(PathStatistic statistic, const History& history, double spot, double expiry) {
    if (!history.dates.includesToday()) return history.past;
    if (!history.past) return spot;
    const double past = *history.past;
    if (!isAverage(statistic)) return statistic == PathStatistic::maximum ? std::max(past, spot) : std::min(past, spot);
    if (history.dates.continuous()) return past;
    const double oneFixing = (1 - history.pastShare) / static_cast<double>(history.dates.times(expiry).size());
    const double share = oneFixing / (history.pastShare + oneFixing);
    return statistic == PathStatistic::average ? std::lerp(past, spot, share) : past * std::pow(spot / past, share);
}

std::optional<double> exerciseValueToday(const Problem& leg) {
    if (!exercisesEarly(leg.contract) || !rightsOf(leg.contract).today()) return std::nullopt;
    const double spot = leg.market.spot[0];
    const History history = historyOf(leg.contract, spot);
    if (history.statistics.empty()) {
        // A knock-in has no rights until it is touched, and a compound option pays on a value that needs a model.
        const Layer top = claimOf(leg.contract).back();
        if (!top.rights.today() || top.onLayerBelow || (top.monitoring.includesToday() && top.isTouchedBy(spot)))
            return std::nullopt;
        return payOn(top.payout, 0, spot);
    }
    const std::span<const double> prices(&spot, 1);
    Observed seen{0, {&prices, 1}};
    std::array<double, statisticCount> statistics{};
    for (std::size_t i = 0; i < history.statistics.size(); ++i) {
        const std::optional<double> value =
            statisticToday(history.statistics[i], history, spot, expiryOf(leg.contract));
        if (!value) return std::nullopt;
        statistics.at(i) = *value;
        seen.set(history.statistics[i], {&statistics.at(i), 1});
    }
    double amount = 0;
    payoutOf(leg.contract)(seen, {&amount, 1});
    return amount;
}

}  // namespace

double lowerBoundOf(const Problem& leg) {
    return exerciseValueToday(leg).value_or(neverPaysBelowZero(leg.contract) ? 0 : -unbounded);
}

bool isBelow(double price, double bound) { return price < bound - 1e-12 * std::abs(bound); }

JobPtr<Estimate> withLowerBound(JobPtr<Estimate> job, const Problem& leg, std::string warning) {
    return convertedJob(std::move(job), [bound = lowerBoundOf(leg), warning = std::move(warning)](Estimate estimate) {
        if (!warning.empty() && isBelow(estimate.price, bound)) estimate.warn(warning);
        estimate.price = std::max(estimate.price, bound);
        return estimate;
    });
}

}  // namespace optionscope

#include "optionscope/methods/early_exercise/batch_greeks.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/sure_exercise.hpp"
#include "optionscope/methods/simulation/spot_limits.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

void poolGreeks(Estimate& estimate, std::span<const Estimate> batches) {
    estimate.greeks = estimate.greekStandardErrors = Greeks{};
    for (const Greek greek : allGreeks) {
        for (std::size_t asset = 0; asset < batches[0].greeks.value()[greek].size(); ++asset) {
            Moments moments;
            for (const Estimate& batch : batches) {
                if (const std::vector<double> values = batch.greeks.value()[greek]; asset < values.size())
                    moments.merge({1, values[asset], 0});
            }
            estimate.greeks->set(greek, asset, moments.mean);
            estimate.greekStandardErrors->set(greek, asset, moments.standardError());
        }
    }
    if (estimate.greeks->gamma.empty()) dropGreeksAtKink(estimate);
}

/// The value has a kink where exercise becomes sure.
SpotLimits limitsWithExercise(const Problem& leg) {
    SpotLimits limits = spotLimitsOf(leg);
    if (const std::optional<Barriers> levels = sureExerciseLevels(leg))
        limits.smooth = {levels->lower.value_or(-unbounded), levels->upper.value_or(unbounded)};
    return limits;
}

/// A shift changes when some paths stop, so it must be wide. The bias is about 0.3%. A term sheet's value may bend on
/// the scale of the price's spread by its first date, and its shifts are narrowed to a quarter of that, but by half at
/// most.
double batchShiftOf(const Problem& leg) {
    constexpr double usual = 0.2;
    if (!agendaOf(leg.contract)) return usual;
    const Dates dates = datesOf(leg.contract);
    const auto first = std::upper_bound(dates.times.begin(), dates.times.end(), 0.0);
    return first == dates.times.end() ? usual : std::clamp(std::sqrt(*first / dates.expiry) / 4, usual / 2, usual);
}

}  // namespace

JobPtr<Estimate> withBatchGreeks(JobPtr<Estimate> priced, const Problem& leg,
                                 std::function<JobPtr<Estimate>(const Problem&, int)> startBatch) {
    return chainedJob(
        std::move(priced), 0.1, [leg, startBatch = std::move(startBatch)](const Estimate& plain) -> JobPtr<Estimate> {
            const Bumps bumps(leg, WantedGreeks(true), batchShiftOf(leg), Bumps::Style::differences, 0,
                              limitsWithExercise(leg));
            const auto start = [=](std::size_t batch) {
                return priceWithBumps(
                    bumps, [=](const Problem& shifted) { return startBatch(shifted, static_cast<int>(batch)); });
            };
            return std::make_unique<SeriesJob<Estimate>>(greekBatches, start,
                                                         [plain](std::span<const Estimate> batches) {
                                                             Estimate estimate = plain;
                                                             if (batches.size() > 2) poolGreeks(estimate, batches);
                                                             return estimate;
                                                         });
        });
}

}  // namespace optionscope

#include "optionscope/methods/early_exercise/batch_greeks.hpp"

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

}  // namespace

JobPtr<Estimate> withBatchGreeks(JobPtr<Estimate> priced, const Problem& leg,
                                 std::function<JobPtr<Estimate>(const Problem&, int)> startBatch) {
    return chainedJob(
        std::move(priced), 0.1, [leg, startBatch = std::move(startBatch)](const Estimate& plain) -> JobPtr<Estimate> {
            // A shift changes when some paths stop, so it must be wide. The bias is about 0.3%.
            const Bumps bumps(leg, WantedGreeks(true), 0.2, Bumps::Style::differences, 0, limitsWithExercise(leg));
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

#include "optionscope/analysis/returns.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

Shape shapeOf(const std::vector<double>& sample, const Density& density) {
    Shape shape{.scores = evenGrid(-4, 4, 64)};
    for (const double value : sample) {
        const double z = (value - density.mean) / density.standardDeviation;
        shape.skewness += z * z * z / static_cast<double>(sample.size());
        shape.kurtosis += z * z * z * z / static_cast<double>(sample.size());
    }
    std::vector<double> probabilities;
    for (const double score : shape.scores) {
        probabilities.push_back(normalCdf(score));
        shape.normal.push_back(density.mean + density.standardDeviation * score);
    }
    shape.observed = sampleQuantiles(sample, probabilities);
    return shape;
}

}  // namespace

JobPtr<Distribution> startReturns(const DistributionRequest& request) {
    const double periods = request.problem().stepping().periodsPerYear;
    const double daysPerYear = periods > 0 ? periods : 252;
    constexpr int returnsWanted = 1 << 18;  // the kurtosis then has a standard error of 0.01
    const int days = static_cast<int>(
        std::clamp(std::round(daysPerYear * expiryOf(request.contract)), 1.0, std::clamp(daysPerYear, 1.0, 1000.0)));
    // Any contract on these assets would do: only the paths matter.
    Problem problem = request.problem();
    problem.contract = Basket{.expiry = days / daysPerYear};
    problem.market.dividends.clear();
    Dates dates = problem.dates();
    for (const double day : Schedule(days).times(dates.expiry)) dates.times.push_back(day);
    const auto timeline = std::make_shared<const Timeline>(dates, 1);
    const auto keep = [asset = request.asset, endsDay = timeline->watchedDates(days, dates.expiry), before = Column{}](
                          std::size_t date, const Scenario& scenario, Samples& kept) mutable {
        if (date > 0 && !endsDay[date]) return;
        const Column& now = scenario.paths().logReturn(asset);
        // A price of zero has no return.
        for (std::size_t path = 0; date > 0 && path < blockSize; ++path) {
            if (now[path] > ruinedLogReturn / 2) kept[0].push_back(now[path] - before[path]);
        }
        before = now;
    };
    const SamplePlan plan{.timeline = timeline,
                          .style = {.drift = request.drift},
                          .mostPaths = static_cast<std::size_t>(returnsWanted / days),
                          .series = 1,
                          .keep = keep};
    return convertedJob(
        samplePaths(problem, samplingOf(request), plan), [isDaily = daysPerYear == 252](const Samples& samples) {
            if (samples[0].empty())
                throw Error(ErrorCode::unsupported, "of", "Every path is ruined at once, so there are no returns.");
            Distribution result{histogram(isDaily ? "Daily log return" : "Log return of a period", samples[0])};
            if (result.subject.x.empty()) return result;
            result.comparisons = {
                normalDensityOf("Normal, same variance", result.subject.mean, result.subject.standardDeviation)};
            result.shape = shapeOf(samples[0], result.subject);
            return result;
        });
}

}  // namespace optionscope

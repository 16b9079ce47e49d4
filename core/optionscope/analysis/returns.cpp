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
    constexpr double daysPerYear = 252;
    constexpr int returnsWanted = 1 << 18;  // the kurtosis then has a standard error of 0.01
    const int days =
        static_cast<int>(std::clamp(std::round(daysPerYear * expiryOf(request.contract)), 1.0, daysPerYear));
    // Any contract on these assets would do: only the paths matter.
    const Problem problem{request.market, request.model, Basket{.expiry = days / daysPerYear}};
    const auto timeline = std::make_shared<const Timeline>(datesOf(problem.contract), days);
    const auto keep = [asset = request.asset, before = Column{}](std::size_t date, const Scenario& scenario,
                                                                 Samples& kept) mutable {
        Column change = scenario.paths().logReturn(asset);
        addScaled(change, -1, before);
        if (date > 0) append(kept[0], change);
        before = scenario.paths().logReturn(asset);
    };
    const SamplePlan plan{timeline, {.drift = request.drift}, static_cast<std::size_t>(returnsWanted / days), 1, keep};
    return convertedJob(samplePaths(problem, samplingOf(request), plan), [](const Samples& samples) {
        Distribution result{histogram("Daily log return", samples[0])};
        if (result.subject.x.empty()) return result;
        result.comparisons = {
            normalDensityOf("Normal, same variance", result.subject.mean, result.subject.standardDeviation)};
        result.shape = shapeOf(samples[0], result.subject);
        return result;
    });
}

}  // namespace optionscope

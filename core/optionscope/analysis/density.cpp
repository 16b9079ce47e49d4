#include "optionscope/analysis/density.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/moments.hpp"

namespace optionscope {
namespace {

/// A spread below this share of the mean is rounding, and too narrow to draw.
constexpr double leastSpread = 1e-10;

std::vector<double> sampleQuantiles(std::span<const double> sample) {
    std::vector<double> values(sample.begin(), sample.end());
    std::vector<double> quantiles;
    auto from = values.begin();
    for (const double level : quantileLevels) {
        const auto at = values.begin() + static_cast<std::ptrdiff_t>(level * static_cast<double>(values.size()));
        std::nth_element(from, at, values.end());
        quantiles.push_back(*at);
        from = at;
    }
    return quantiles;
}

}  // namespace

Density exactDensity(std::string label, const Lognormal& law, std::span<const double> breaks) {
    Density result{std::move(label), law.mean, law.standardDeviation()};
    for (const double level : quantileLevels) result.quantiles.push_back(law.quantile(level));
    if (law.logDeviation < leastSpread) return result;

    for (int i = -110; i <= 110; ++i) result.x.push_back(law.atScore(i / 20.0));
    const double lowest = result.x.front();
    const double highest = result.x.back();
    for (const double price : breaks) {
        if (price > lowest && price < highest)
            result.x.insert(result.x.end(), {price * (1 - 1e-14), price * (1 + 1e-14)});
    }
    std::sort(result.x.begin(), result.x.end());
    for (const double x : result.x) result.density.push_back(law.density(x));
    return result;
}

Density histogram(std::string label, std::span<const double> sample, std::span<const double> pays,
                  std::span<const double> breaks) {
    const Moments moments = Moments::of(sample);
    Density result{std::move(label), moments.mean, std::sqrt(moments.variance()), sampleQuantiles(sample)};
    result.paths = sample.size();
    if (result.standardDeviation <= leastSpread * std::abs(result.mean)) return result;

    const auto [lowest, highest] = std::minmax_element(sample.begin(), sample.end());
    const double bulk = result.quantiles[quantileLevels.size() - 2] - result.quantiles[1];
    const double width = (bulk > 0 ? bulk : *highest - *lowest) / 48;
    // The bins stop a few bulks out: a heavy tail could otherwise ask for millions.
    const double from = std::max(*lowest, result.quantiles[1] - 200 * width);
    const double to = std::min(*highest, result.quantiles[quantileLevels.size() - 2] + 200 * width);
    const double anchor = breaks.empty() ? from : std::clamp(breaks.front(), from, to);
    const double start = anchor - std::ceil((anchor - from) / width) * width;
    const auto binCount = static_cast<std::size_t>((to - start) / width) + 1;

    std::vector<double> all(binCount);
    std::vector<double> paying(binCount);
    const double perValue = 1 / (width * moments.count);
    for (std::size_t i = 0; i < sample.size(); ++i) {
        if (sample[i] < from || sample[i] > to) continue;
        const auto bin = static_cast<std::size_t>((sample[i] - start) / width);
        all[bin] += perValue;
        if (!pays.empty()) paying[bin] += perValue * pays[i];
    }
    for (std::size_t edge = 1; edge <= 2 * binCount; ++edge) {
        const std::size_t bin = (edge - 1) / 2;
        const std::size_t widthsFromStart = edge / 2;
        result.x.push_back(start + static_cast<double>(widthsFromStart) * width);
        result.density.push_back(all[bin]);
        if (!pays.empty()) result.paying.push_back(paying[bin]);
    }
    return result;
}

}  // namespace optionscope

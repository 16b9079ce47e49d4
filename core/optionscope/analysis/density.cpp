#include "optionscope/analysis/density.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/moments.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// Values closer than this share of their size differ only by rounding.
constexpr double leastDeviation = 1e-10;

std::vector<double> plottedScores() { return evenGrid(-5.5, 5.5, 220); }

/// A value that 2% of a sample share holds two neighbouring percentiles.
std::vector<Atom> atomsOf(std::span<const double> sample, double tolerance) {
    // A few hundred paths are enough to nominate them.
    const std::vector<double> percentiles =
        sampleQuantiles(sample.first(std::min<std::size_t>(sample.size(), 2048)), evenGrid(0.005, 0.995, 99));
    std::vector<Atom> atoms;
    for (std::size_t i = 1; i < percentiles.size() && sample.size() > 100; ++i) {
        const double value = percentiles[i];
        if (value - percentiles[i - 1] > tolerance || (!atoms.empty() && value - atoms.back().value <= 2 * tolerance))
            continue;
        const auto count =
            std::count_if(sample.begin(), sample.end(), [=](double x) { return std::abs(x - value) <= tolerance; });
        atoms.push_back({value, static_cast<double>(count) / static_cast<double>(sample.size())});
    }
    return atoms;
}

void fillBins(Density& result, const std::vector<double>& values, const std::vector<bool>& pays,
              std::span<const double> breaks) {
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const std::vector<double> bulk = sampleQuantiles(values, std::array{0.01, 0.99});
    const double bins = std::clamp(std::round(2 * std::cbrt(values.size())), 8.0, 48.0);
    const double width = (bulk[1] - bulk[0]) / bins;
    if (width <= 0) return;
    // The bins stop a few bulks out: a heavy tail could otherwise ask for millions.
    const double from = std::max(*lowest, bulk[0] - 200 * width);
    const double to = std::min(*highest, bulk[1] + 200 * width);
    const double anchor = breaks.empty() ? from : std::clamp(breaks.front(), from, to);
    const double start = anchor - std::ceil((anchor - from) / width) * width;
    const auto binCount = static_cast<std::size_t>((to - start) / width) + 1;

    std::vector<double> all(binCount);
    std::vector<double> paying(binCount);
    const double perValue = 1 / static_cast<double>(result.paths);
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (values[i] < from || values[i] > to) continue;
        const auto bin = static_cast<std::size_t>((values[i] - start) / width);
        all[bin] += perValue;
        if (!pays.empty() && pays[i]) paying[bin] += perValue;
    }
    const auto addPoint = [&](double x, double height, double payingHeight) {
        result.x.push_back(x);
        result.density.push_back(height);
        if (!pays.empty()) result.paying.push_back(payingHeight);
    };
    for (std::size_t bin = 0; bin < binCount; ++bin) {
        double left = start + static_cast<double>(bin) * width;
        double right = start + static_cast<double>(bin + 1) * width;
        // An end bin stops where the sample does, or a density with a hard edge would seem to fall away there.
        if (bin == 0) left = std::min(from, right - width / 8);
        if (bin + 1 == binCount) right = std::max(to, left + width / 8);
        if (bin == 0) addPoint(left, 0, 0);
        for (const double x : {left, right}) addPoint(x, all[bin] / (right - left), paying[bin] / (right - left));
    }
    addPoint(result.x.back(), 0, 0);
}

}  // namespace

std::vector<double> sampleQuantiles(std::span<const double> sample, std::span<const double> probabilities) {
    std::vector<double> values(sample.begin(), sample.end());
    std::vector<double> quantiles;
    // Selection is quicker for a few, and sorting for many.
    const bool sorts = probabilities.size() > quantileLevels.size();
    if (sorts) std::sort(values.begin(), values.end());
    auto from = values.begin();
    for (const double probability : probabilities) {
        const auto at = values.begin() + static_cast<std::ptrdiff_t>(probability * static_cast<double>(values.size()));
        if (!sorts) std::nth_element(std::exchange(from, at), at, values.end());
        quantiles.push_back(*at);
    }
    return quantiles;
}

std::vector<Quantile> Density::pairedQuantiles() const {
    std::vector<Quantile> pairs(quantiles.size());
    for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {quantileLevels.at(i), quantiles[i]};
    return pairs;
}

Density exactDensity(std::string label, const Lognormal& law, std::span<const double> breaks) {
    Density result{std::move(label), law.mean, law.standardDeviation()};
    for (const double level : quantileLevels) result.quantiles.push_back(law.quantile(level));
    if (law.logDeviation < leastDeviation) {
        result.atoms = {{law.mean, 1}};
        return result;
    }
    for (const double score : plottedScores()) result.x.push_back(law.atScore(score));
    const double lowest = result.x.front();
    const double highest = result.x.back();
    for (const double price : breaks) {
        if (price > lowest && price < highest)
            result.x.insert(result.x.end(), {price * (1 - 1e-13), price * (1 + 1e-13)});
    }
    std::sort(result.x.begin(), result.x.end());
    for (const double x : result.x) result.density.push_back(law.density(x));
    return result;
}

Density normalDensityOf(std::string label, double mean, double standardDeviation) {
    Density result{std::move(label), mean, standardDeviation};
    for (const double level : quantileLevels)
        result.quantiles.push_back(mean + standardDeviation * normalQuantile(level));
    if (standardDeviation <= leastDeviation * std::abs(mean)) return result;
    for (const double score : plottedScores()) {
        result.x.push_back(mean + standardDeviation * score);
        result.density.push_back(normalDensity(score) / standardDeviation);
    }
    return result;
}

Density histogram(std::string label, std::span<const double> sample, const std::vector<bool>& pays,
                  std::span<const double> breaks) {
    const Moments moments = Moments::of(sample);
    Density result{std::move(label), moments.mean, std::sqrt(moments.variance()),
                   sampleQuantiles(sample, quantileLevels)};
    result.paths = sample.size();
    const double tolerance =
        leastDeviation * std::max(std::abs(result.quantiles.front()), std::abs(result.quantiles.back()));
    result.atoms = atomsOf(sample, tolerance);

    std::vector<double> values;
    std::vector<bool> valuePays;
    for (std::size_t i = 0; i < sample.size(); ++i) {
        const auto isAt = [&](const Atom& atom) { return std::abs(sample[i] - atom.value) <= tolerance; };
        if (std::any_of(result.atoms.begin(), result.atoms.end(), isAt)) continue;
        values.push_back(sample[i]);
        if (!pays.empty()) valuePays.push_back(pays[i]);
    }
    if (!values.empty()) fillBins(result, values, valuePays, breaks);
    return result;
}

}  // namespace optionscope

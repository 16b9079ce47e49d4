#include "optionscope/analysis/sampling_errors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/moments.hpp"

namespace optionscope {

Sections sectionsOf(std::span<const double> sample) {
    const std::size_t size = sample.size() / sectionCount;
    Sections sections;
    for (std::size_t i = 0; i < sectionCount; ++i) sections.push_back(sample.subspan(i * size, size));
    return sections;
}

std::vector<double> standardErrorsOf(std::span<const double> whole, const Sections& sections,
                                     const std::function<std::vector<double>(std::span<const double>)>& statistics) {
    std::vector<double> errors(whole.size());
    for (const std::span<const double> section : sections) {
        const std::vector<double> own = statistics(section);
        for (std::size_t i = 0; i < errors.size(); ++i) errors[i] += std::pow(own[i] - whole[i], 2);
    }
    const auto count = static_cast<double>(sections.size());
    for (double& error : errors) error = std::sqrt(error / (count * (count - 1)));
    return errors;
}

SamplingErrors samplingErrorsOf(const Density& histogram, const Sections& sections) {
    std::vector<double> whole = histogram.quantiles;
    whole.insert(whole.end(), {histogram.mean, histogram.standardDeviation});
    const std::vector<double> errors = standardErrorsOf(whole, sections, [](std::span<const double> section) {
        std::vector<double> own = sampleQuantiles(section, quantileLevels);
        const Moments moments = Moments::of(section);
        own.insert(own.end(), {moments.mean, std::sqrt(moments.variance())});
        return own;
    });
    return {errors.end()[-2], errors.back(), {errors.begin(), errors.end() - 2}};
}

Distribution sampledDistribution(std::string label, std::span<const double> values, std::span<const double> gains,
                                 std::vector<Level> levels) {
    const std::vector<double> breaks = levels.empty() ? std::vector{0.0} : pricesOf(levels);
    const auto count = static_cast<double>(gains.size());
    const auto whereGain = [&](double sign) {
        std::vector<bool> marks(gains.size());
        std::transform(gains.begin(), gains.end(), marks.begin(), [=](double gain) { return sign * gain > 0; });
        return marks;
    };
    const std::vector<bool> pays = whereGain(1);
    const std::vector<bool> owes = whereGain(-1);
    const double paying = static_cast<double>(std::count(pays.begin(), pays.end(), true)) / count;
    const double owing = static_cast<double>(std::count(owes.begin(), owes.end(), true)) / count;
    Distribution result{histogram(std::move(label), values, pays, breaks), {}, std::move(levels), paying, owing};
    if (owing > 0) result.subject.owing = histogram("", values, owes, breaks).paying;
    result.standardErrors = samplingErrorsOf(result.subject, sectionsOf(values));
    result.standardErrors->payingProbability = std::sqrt(paying * (1 - paying) / count);
    return result;
}

}  // namespace optionscope

#include "optionscope/analysis/returns.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "optionscope/analysis/sampling_errors.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// The mean, and the second, third and fourth moments about it.
using CentralMoments = std::array<double, 4>;

std::vector<double> skewnessAndKurtosis(const CentralMoments& moments) {
    if (moments[1] == 0) return {0, 0};
    return {moments[2] / std::pow(moments[1], 1.5), moments[3] / (moments[1] * moments[1])};
}

std::vector<double> sampleShape(std::span<const double> sample) {
    CentralMoments moments{Moments::of(sample).mean};
    const double share = 1 / static_cast<double>(sample.size());
    for (const double value : sample) {
        const double x = value - moments[0];
        moments[1] += share * x * x;
        moments[2] += share * x * x * x;
        moments[3] += share * x * x * x * x;
    }
    return skewnessAndKurtosis(moments);
}

/// The first four cumulants of ln(price / forward), which are the derivatives of its log moment at 0. Cauchy's integral
/// on a circle gives them to rounding, where differences would lose most of the digits.
std::array<double, 4> cumulantsOf(const Transform& transform) {
    constexpr int points = 32;
    // The circle stays well inside the powers that have a moment.
    double radius = 0.5;
    while (radius > 1e-6 &&
           !std::isfinite(transform.logMoment(3 * radius).real() + transform.logMoment(-3 * radius).real()))
        radius /= 2;
    std::array<double, 4> cumulants{};
    for (int point = 0; point < points; ++point) {
        const Complex power = std::polar(radius, 2 * std::numbers::pi * (point + 0.5) / points);
        Complex term = transform.logMoment(power) / static_cast<double>(points);
        for (std::size_t order = 1; order <= cumulants.size(); ++order) {
            term *= static_cast<double>(order) / power;
            cumulants.at(order - 1) += term.real();
        }
    }
    return cumulants;
}

/// Those of a day picked at random, for a model whose returns are independent.
CentralMoments exactMoments(const Problem& problem, std::size_t asset, int days) {
    const double length = problem.timeLeft() / days;
    std::vector<std::array<double, 4>> daily;
    std::array<double, 4> before{};
    CentralMoments pooled{};
    for (int day = 1; day <= days; ++day) {
        const std::array<double, 4> after = cumulantsOf(transformOf(problem.model, asset, day * length).value());
        std::array<double, 4>& own = daily.emplace_back();
        std::transform(after.begin(), after.end(), before.begin(), own.begin(), std::minus());
        own[0] += problem.market.growth(asset, (day - 1) * length, day * length);
        pooled[0] += own[0] / days;
        before = after;
    }
    for (const auto& [mean, second, third, fourth] : daily) {
        const double x = mean - pooled[0];
        pooled[1] += (second + x * x) / days;
        pooled[2] += (third + 3 * x * second + x * x * x) / days;
        pooled[3] += (fourth + 3 * second * second + 4 * x * third + 6 * x * x * second + x * x * x * x) / days;
    }
    return pooled;
}

/// Each section holds whole paths, since a path's returns may depend on each other.
Distribution returnsFrom(std::string label, const Samples& sectioned, const std::optional<CentralMoments>& exact) {
    std::vector<double> sample;
    Sections sections;
    for (const std::vector<double>& section : sectioned) {
        sample.insert(sample.end(), section.begin(), section.end());
        if (!section.empty()) sections.emplace_back(section);
    }
    if (sections.size() < 2)
        throw Error(ErrorCode::unsupported, "of", "Nearly every path is ruined at once, so there are no returns.");
    Distribution result{histogram(std::move(label), sample)};
    Density& subject = result.subject;
    if (subject.x.empty()) return result;

    SamplingErrors errors = samplingErrorsOf(subject, sections);
    const std::vector<double> shape = exact ? skewnessAndKurtosis(*exact) : sampleShape(sample);
    if (exact) {
        subject.mean = (*exact)[0];
        subject.standardDeviation = std::sqrt((*exact)[1]);
        errors.mean = errors.standardDeviation = std::nullopt;
    } else {
        const std::vector<double> noise = standardErrorsOf(shape, sections, sampleShape);
        errors.skewness = noise[0];
        errors.kurtosis = noise[1];
    }
    result.standardErrors = errors;
    result.comparisons = {normalDensityOf("Normal, same variance", subject.mean, subject.standardDeviation)};
    result.shape = Shape{shape[0], shape[1], evenGrid(-4, 4, 64)};
    std::vector<double> probabilities;
    for (const double score : result.shape->scores) {
        probabilities.push_back(normalCdf(score));
        result.shape->normal.push_back(subject.mean + subject.standardDeviation * score);
    }
    result.shape->observed = sampleQuantiles(sample, probabilities);
    return result;
}

}  // namespace

JobPtr<Distribution> startReturns(const DistributionRequest& request) {
    const double periods = request.problem().stepping().periodsPerYear;
    const double daysPerYear = periods > 0 ? periods : 252;
    constexpr int returnsWanted = 1 << 18;  // a normal's kurtosis then has a standard error of 0.01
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
            if (now[path] > ruinedLogReturn / 2) kept[path % sectionCount].push_back(now[path] - before[path]);
        }
        before = now;
    };
    const SamplePlan plan{.timeline = timeline,
                          .style = {.drift = request.drift},
                          .mostPaths = static_cast<std::size_t>(returnsWanted / days),
                          .series = sectionCount,
                          .keep = keep};
    const MonteCarlo sampling = samplingOf(request);
    std::optional<CentralMoments> exact;
    // Twelve uniforms are there to show returns that are not the model's.
    if (hasIndependentReturns(problem.model) && sampling.normals != Normals::twelveUniforms) {
        exact = exactMoments({withDrift(problem.market, request.drift), problem.model, problem.contract}, request.asset,
                             days);
    }
    return convertedJob(samplePaths(problem, sampling, plan), [=](const Samples& samples) {
        return returnsFrom(daysPerYear == 252 ? "Daily log return" : "Log return of a period", samples, exact);
    });
}

}  // namespace optionscope

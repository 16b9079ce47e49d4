#include "optionscope/methods/early_exercise/gain_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "optionscope/methods/early_exercise/telling_regressors.hpp"

namespace optionscope {
namespace {

// These constants are empirical, from prices set against those of a rollback.
constexpr std::size_t mostRangingRegressors = 6;
constexpr std::size_t mostGroups = 64;
constexpr std::size_t leastPathsPerGroup = 200;
constexpr std::size_t leastPathsPerTerm = 25;
constexpr std::size_t leastPathsPerTermToRefit = 100;
constexpr std::size_t leastSurePaths = 50;
constexpr std::size_t mostRounds = 4;
/// In residual variances, as in Mallows's Cp.
constexpr double costOfTerm = 2;
/// Each round keeps this share of the paths of the one before.
constexpr double nearShare = 0.4;

/// Folds one more value into a number that stands for a list of them.
double codeWith(double code, double value) { return 0.8191725133961645 * code + value; }
double signOfAmount(double amount) { return amount > 0 ? 1 : amount < 0 ? -1 : 0; }

/// The count stops once it is past `most`.
std::size_t distinctCount(const std::vector<double>& values, std::size_t most) {
    std::set<double> seen;
    for (auto value = values.begin(); value != values.end() && seen.size() <= most; ++value) seen.insert(*value);
    return seen.size();
}

/// With no regressors, there is one of zeros.
Candidates packed(const GainSample& sample, std::span<const std::size_t> regressors,
                  const std::vector<std::uint32_t>& paths) {
    Candidates candidates{.paths = paths};
    candidates.blocks.resize((paths.size() - 1) / blockSize + 1,
                             {.variables = std::vector<Column>(std::max<std::size_t>(regressors.size(), 1))});
    for (std::size_t i = 0; i < paths.size(); ++i) {
        ExerciseState& block = candidates.blocks[i / blockSize];
        block.amounts[i % blockSize] = sample.paidAtOnce[paths[i]];
        for (std::size_t k = 0; k < regressors.size(); ++k)
            block.variables[k][i % blockSize] = sample.regressors[regressors[k]][paths[i]];
    }
    return candidates;
}

/// One that is not a number counts as a vast loss.
std::vector<double> gainsBy(const RegressedContinuation& regression, const Candidates& candidates) {
    std::vector<double> gains;
    gains.reserve(candidates.size());
    for (const ExerciseState& block : candidates.blocks) {
        Column later{};
        regression.evaluate(block, later);
        for (std::size_t i = 0; i < blockSize && gains.size() < candidates.size(); ++i)
            gains.push_back(std::isnan(later[i]) ? -unbounded : block.amounts[i] + later[i]);
    }
    return gains;
}

double squaredErrorsOf(const std::vector<double>& fitted, const GainSample& sample,
                       const std::vector<std::uint32_t>& paths) {
    double sum = 0;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        const double error = fitted[i] - sample.gains[paths[i]];
        sum += error * error;
    }
    return sum;
}

/// Keeps up to `count` of the paths and their gains, those nearest to 0, and returns the size that all are below.
double keepNearest(std::size_t count, std::vector<std::uint32_t>& paths, std::vector<double>& gains) {
    std::vector<double> sizes = gains;
    for (double& size : sizes) size = std::abs(size);
    std::nth_element(sizes.begin(), sizes.begin() + static_cast<std::ptrdiff_t>(count), sizes.end());
    std::size_t kept = 0;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        if (std::abs(gains[i]) >= sizes[count]) continue;
        paths[kept] = paths[i];
        gains[kept++] = gains[i];
    }
    paths.resize(kept);
    gains.resize(kept);
    return sizes[count];
}

}  // namespace

GainFit::GainFit(const GainSample& sample, RegressionTerms terms, const RegressedContinuation::Workspace& workspace)
    : pathCount_(sample.gains.size()) {
    std::vector<double> codes(pathCount_);
    chooseRegressors(sample, codes);
    std::map<double, std::vector<std::uint32_t>> members;
    for (std::uint32_t path = 0; path < pathCount_; ++path)
        members[codeWith(codes[path], signOfAmount(sample.paidAtOnce[path]))].push_back(path);
    for (auto& [code, paths] : members) {
        Group& group = groups_.emplace_back(Group{code});
        for (std::size_t k = 0; k < keyCount_; ++k) group.key.push_back(sample.regressors[regressors_[k]][paths[0]]);
        group.key.push_back(signOfAmount(sample.paidAtOnce[paths[0]]));
        fitGroup(group, std::move(paths), sample, terms, workspace);
    }
}

void GainFit::chooseRegressors(const GainSample& sample, std::vector<double>& codes) {
    const std::size_t groupLimit = std::clamp<std::size_t>(pathCount_ / leastPathsPerGroup, 2, mostGroups);
    std::vector<std::size_t> ranging;
    for (std::size_t which = 0; which < sample.regressors.size(); ++which) {
        const std::vector<double>& values = sample.regressors[which];
        if (distinctCount(values, 1) < 2) continue;
        if (which < sample.variableCount) {
            std::vector<double> finer(codes.size());
            std::transform(codes.begin(), codes.end(), values.begin(), finer.begin(), codeWith);
            if (distinctCount(finer, groupLimit) <= groupLimit) {
                codes = std::move(finer);
                regressors_.push_back(which);
                continue;
            }
        }
        ranging.push_back(which);
    }
    keyCount_ = regressors_.size();
    for (const std::size_t which : mostTelling(sample.regressors, ranging, sample.gains, mostRangingRegressors))
        regressors_.push_back(which);
}

GainFit::SureEnd GainFit::trimEnd(double side, std::vector<std::uint32_t>& paths, const GainSample& sample) const {
    const std::vector<double>& values = sample.regressors[regressors_[keyCount_]];
    double lastGain = -unbounded;
    double lastLoss = -unbounded;
    for (const std::uint32_t path : paths) {
        if (sample.gains[path] > 0) lastGain = std::max(lastGain, side * values[path]);
        if (sample.gains[path] < 0) lastLoss = std::max(lastLoss, side * values[path]);
    }
    const SureEnd end{std::min(lastGain, lastLoss), lastGain > lastLoss};
    const auto isBeyond = [&](std::uint32_t path) { return side * values[path] > end.level; };
    const auto beyond = static_cast<std::size_t>(std::count_if(paths.begin(), paths.end(), isBeyond));
    if (beyond < leastSurePaths || beyond == paths.size()) return {};
    std::erase_if(paths, isBeyond);
    return end;
}

void GainFit::fitGroup(Group& group, std::vector<std::uint32_t> paths, const GainSample& sample, RegressionTerms terms,
                       const RegressedContinuation::Workspace& workspace) const {
    const auto someGain = [&](double side) {
        return std::any_of(paths.begin(), paths.end(),
                           [&](std::uint32_t path) { return side * sample.gains[path] > 0; });
    };
    group.alwaysTakes = someGain(1);
    if (!group.alwaysTakes || !someGain(-1)) return;
    const std::span<const std::size_t> ranging = std::span(regressors_).subspan(keyCount_);
    if (!ranging.empty()) {
        group.high = trimEnd(1, paths, sample);
        group.low = trimEnd(-1, paths, sample);
    }

    const auto termsAt = [&](int degree) { return RegressedContinuation::termCount(ranging.size(), degree); };
    int highest = ranging.empty() ? 0 : terms.degree;
    std::vector<double> fitted;  // the gains, by the last pass that was kept
    for (std::size_t round = 1;; ++round) {
        while (highest > 0 && paths.size() < leastPathsPerTerm * termsAt(highest)) --highest;
        const Candidates candidates = packed(sample, ranging, paths);
        std::vector<double> later(paths.size());
        for (std::size_t i = 0; i < paths.size(); ++i) later[i] = sample.gains[paths[i]] - sample.paidAtOnce[paths[i]];

        // Fewer paths make a noisier fit, so a refit must explain more than its terms would by chance.
        double bestScore = round == 1 ? unbounded : squaredErrorsOf(fitted, sample, paths);
        const double noise = round == 1 ? 0 : bestScore / static_cast<double>(paths.size());
        std::optional<RegressedContinuation> best;
        for (int degree = round == 1 ? highest : std::min(highest, 1); degree <= highest;
             degree = std::max(degree + 1, highest)) {
            RegressedContinuation regression(terms.basis, degree, candidates, later, workspace);
            std::vector<double> gains = gainsBy(regression, candidates);
            const double score =
                squaredErrorsOf(gains, sample, paths) + costOfTerm * static_cast<double>(termsAt(degree)) * noise;
            if (round > 1 && !(score < bestScore)) continue;
            bestScore = score;
            best = std::move(regression);
            fitted = std::move(gains);
        }
        if (best) group.passes.push_back({std::move(*best)});

        const auto kept = static_cast<std::size_t>(nearShare * static_cast<double>(paths.size()));
        if (round == mostRounds || highest == 0 || kept < leastPathsPerTermToRefit * termsAt(1)) return;
        group.passes.back().band = keepNearest(kept, paths, fitted);
        if (paths.size() < kept / 2) return;
    }
}

bool GainFit::takes(const Group& group, std::span<const double> ranging, double paidAtOnce) {
    if (ranging[0] > group.high.level) return group.high.takes;
    if (-ranging[0] > group.low.level) return group.low.takes;
    double gain = group.alwaysTakes ? 1 : 0;
    for (const Pass& pass : group.passes) {
        gain = paidAtOnce + pass.later.valueAt(ranging, paidAtOnce);
        if (!(std::abs(gain) < pass.band)) break;
    }
    return gain > 0;
}

const GainFit::Group& GainFit::groupOf(std::span<const double> key) const {
    double code = 0;
    for (const double value : key) code = codeWith(code, value);
    const auto found = std::lower_bound(groups_.begin(), groups_.end(), code,
                                        [](const Group& group, double wanted) { return group.code < wanted; });
    if (found != groups_.end() && found->code == code) return *found;
    // No path of the fit was in this state, so the nearest with the same sign stands in.
    const auto distanceOf = [&](const Group& group) {
        double sum = 0;
        for (std::size_t k = 0; k < keyCount_; ++k) sum += std::abs(group.key[k] - key[k]);
        return std::pair(group.key.back() != key.back(), sum);
    };
    return *std::min_element(groups_.begin(), groups_.end(),
                             [&](const Group& a, const Group& b) { return distanceOf(a) < distanceOf(b); });
}

void GainFit::decide(std::span<const Column> columns, const Column& paidAtOnce, Column& taken) const {
    if (groups_.empty()) return taken.fill(0);
    std::vector<double> key(keyCount_ + 1);
    std::array<double, mostRangingRegressors> ranging{};
    for (std::size_t path = 0; path < blockSize; ++path) {
        if (taken[path] == 0) continue;
        for (std::size_t k = 0; k < keyCount_; ++k) key[k] = columns[k][path];
        key.back() = signOfAmount(paidAtOnce[path]);
        for (std::size_t k = keyCount_; k < regressors_.size(); ++k) ranging[k - keyCount_] = columns[k][path];
        taken[path] = takes(groupOf(key), ranging, paidAtOnce[path]) ? 1 : 0;
    }
}

}  // namespace optionscope

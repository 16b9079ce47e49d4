#include "optionscope/methods/early_exercise/gain_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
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
constexpr std::size_t leastPathsPerTermToRefit = 150;
constexpr std::size_t mostPasses = 4;
/// Each pass keeps this share of the paths of the one before.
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

void GainFit::fitGroup(Group& group, std::vector<std::uint32_t> paths, const GainSample& sample, RegressionTerms terms,
                       const RegressedContinuation::Workspace& workspace) const {
    const auto someGain = [&](double side) {
        return std::any_of(paths.begin(), paths.end(),
                           [&](std::uint32_t path) { return side * sample.gains[path] > 0; });
    };
    group.alwaysTakes = someGain(1);
    if (!group.alwaysTakes || !someGain(-1)) return;

    const std::span<const std::size_t> ranging = std::span(regressors_).subspan(keyCount_);
    int degree = ranging.empty() ? 0 : terms.degree;
    const auto termCount = [&] { return RegressedContinuation::termCount(ranging.size(), degree); };
    while (degree > 0 && paths.size() < leastPathsPerTerm * termCount()) --degree;
    for (;;) {
        const Candidates candidates = packed(sample, ranging, paths);
        std::vector<double> later;
        for (const std::uint32_t path : paths) later.push_back(sample.gains[path] - sample.paidAtOnce[path]);
        Pass& pass = group.passes.emplace_back(Pass{{terms.basis, degree, candidates, later, workspace}});
        const auto kept = static_cast<std::size_t>(nearShare * static_cast<double>(paths.size()));
        if (group.passes.size() == mostPasses || degree == 0 || kept < leastPathsPerTermToRefit * termCount()) return;

        std::vector<double> distances;
        for (const ExerciseState& block : candidates.blocks) {
            Column fitted{};
            pass.later.evaluate(block, fitted);
            for (std::size_t i = 0; i < blockSize && distances.size() < paths.size(); ++i) {
                const double distance = std::abs(block.amounts[i] + fitted[i]);
                distances.push_back(std::isnan(distance) ? unbounded : distance);
            }
        }
        std::vector<double> ordered = distances;
        std::nth_element(ordered.begin(), ordered.begin() + static_cast<std::ptrdiff_t>(kept), ordered.end());
        std::vector<std::uint32_t> near;
        for (std::size_t i = 0; i < paths.size(); ++i) {
            if (distances[i] < ordered[kept]) near.push_back(paths[i]);
        }
        if (near.size() < kept / 2) return;
        pass.band = ordered[kept];
        paths = std::move(near);
    }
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
        const Group& group = groupOf(key);
        double gain = group.alwaysTakes ? 1 : 0;
        for (const Pass& pass : group.passes) {
            gain = paidAtOnce[path] + pass.later.valueAt(ranging, paidAtOnce[path]);
            if (!(std::abs(gain) < pass.band)) break;
        }
        taken[path] = gain > 0 ? 1 : 0;
    }
}

}  // namespace optionscope

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "optionscope/math/matrix.hpp"
#include "optionscope/methods/early_exercise/regressed_continuation.hpp"

namespace optionscope {

/// The paths that reach one choice. Amounts are in money of its date, and are what taking it adds for its owner.
struct GainSample {
    Matrix regressors{};  ///< a row for each, with an entry for each path
    /// The first so many regressors are the contract's variables, and may take only a few values.
    std::size_t variableCount = 0;
    std::vector<double> paidAtOnce{};
    std::vector<double> gains{};  ///< with all that follows
};

/// Whether a choice gains its owner anything, as regression finds it.
///
/// Paths are grouped by the values of few-valued variables, and by the sign of what is paid at once. In each group, a
/// regression on the paths where the choice is in doubt is followed by others on those ever nearer to indifference,
/// where errors cost.
class GainFit {
public:
    /// Never takes the choice.
    GainFit() = default;
    GainFit(const GainSample& sample, RegressionTerms terms, const RegressedContinuation::Workspace& workspace);

    /// Their places in the sample: first the few-valued ones, and then the rest, the most telling first.
    [[nodiscard]] const std::vector<std::size_t>& regressors() const { return regressors_; }
    [[nodiscard]] std::size_t keyCount() const { return keyCount_; }
    [[nodiscard]] std::size_t groupCount() const { return groups_.size(); }
    [[nodiscard]] std::size_t pathCount() const { return pathCount_; }

    /// Clears `taken` on the paths that skip the choice. There is a column for each of `regressors`.
    void decide(std::span<const Column> columns, const Column& paidAtOnce, Column& taken) const;

private:
    struct Pass {
        RegressedContinuation later;  ///< the gain, less what is paid at once
        /// The next pass decides where this one's gain is nearer to 0 than this.
        double band = 0;
    };
    /// Beyond a level of the most telling regressor, no path of the fit was the worse for this verdict.
    struct SureEnd {
        double level = unbounded;
        bool takes = false;
    };
    struct Group {
        double code = 0;
        std::vector<double> key{};  ///< the few-valued variables, and then the sign
        SureEnd high{};
        SureEnd low{};  ///< Its level is negated.
        std::vector<Pass> passes{};
        bool alwaysTakes = false;  ///< if there are no passes
    };

    void chooseRegressors(const GainSample& sample, std::vector<double>& codes);
    /// Finds the end on the side 1 or −1, and takes its paths off the list.
    SureEnd trimEnd(double side, std::vector<std::uint32_t>& paths, const GainSample& sample) const;
    void fitGroup(Group& group, std::vector<std::uint32_t> paths, const GainSample& sample, RegressionTerms terms,
                  const RegressedContinuation::Workspace& workspace) const;
    [[nodiscard]] static bool takes(const Group& group, std::span<const double> ranging, double paidAtOnce);
    [[nodiscard]] const Group& groupOf(std::span<const double> key) const;

    std::vector<std::size_t> regressors_;
    std::size_t keyCount_ = 0;
    std::size_t pathCount_ = 0;
    std::vector<Group> groups_;  ///< in order of code
};

}  // namespace optionscope

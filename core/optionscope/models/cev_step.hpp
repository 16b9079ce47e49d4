#pragma once

#include "optionscope/market/path_block.hpp"

namespace optionscope {

/// An exact step of dS = sigma S^(1 - beta) dz, for a beta other than 0, since S^(2 beta) is a squared Bessel process.
/// For a negative beta its step is a squared normal plus a gamma variate. For a positive one, a gamma variate decides
/// absorption, and what it leaves is the noncentrality of a chi-square with two degrees of freedom (Kang 2014).
class CevStep {
public:
    explicit CevStep(double beta) : beta_(beta) {}

    /// What the variance of the log return at today's spot is multiplied by at each path's own price. It is kept finite
    /// for a price at or near zero.
    void findLeverage(Column& leverage, const PathBlock& paths, double scale = 1) const;
    /// `variances` are those of the step's log return at each path's own price.
    void take(const Column& variances, const Column& normals, double growth, PathBlock& paths);
    /// The variance of the last step's bridge: the geometric mean of those at its two ends.
    void setBridge(const Column& variances, PathBlock& paths) const;

private:
    Column gamma_{};
    Column ratio_{};  ///< The ratio of S^(2 beta) after the step to before, growth aside.
    double beta_;
};

}  // namespace optionscope

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "optionscope/math/matrix.hpp"

namespace optionscope {

/// Least squares within a box, by Levenberg and Marquardt's steps with forward differences. The unknowns should be of
/// about the same scale.
class BoundedFit {
public:
    /// The residuals at a point, which are empty where the unknowns have no meaning.
    using Residuals = std::function<std::optional<std::vector<double>>(const std::vector<double>&)>;

    /// The fit is done once a step gains less than the share `tolerance` of the cost.
    BoundedFit(Residuals residuals, std::vector<double> start, std::vector<double> least, std::vector<double> most,
               double tolerance);

    void step();
    [[nodiscard]] bool done() const { return isDone_; }
    [[nodiscard]] int stepsTaken() const { return steps_; }
    [[nodiscard]] const std::vector<double>& point() const { return point_; }
    /// The sum of the squared residuals; infinite if the start has no meaning.
    [[nodiscard]] double cost() const { return cost_; }
    /// The slopes' Gram matrix at the last step's start.
    [[nodiscard]] const Matrix& curvature() const { return curvature_; }

private:
    [[nodiscard]] Matrix slopes() const;

    Residuals residualsAt_;
    std::vector<double> point_;
    std::vector<double> least_;
    std::vector<double> most_;
    double tolerance_;
    std::vector<double> residuals_;
    Matrix curvature_;
    double cost_;
    double damping_ = 1e-3;
    int steps_ = 0;
    bool isDone_ = false;
};

}  // namespace optionscope

#pragma once

#include <string>
#include <vector>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/fitting/calibration.hpp"
#include "optionscope/math/bounded_fit.hpp"

namespace optionscope {

/// The free numbers of a model, each over the width of its usual range.
class Unknowns {
public:
    explicit Unknowns(const CalibrationRequest& request);

    std::vector<double> least;
    std::vector<double> most;

    [[nodiscard]] Model modelAt(const std::vector<double>& point) const;
    /// The given model, and others spread over the usual ranges, all scaled to about the quotes' level.
    [[nodiscard]] Matrix starts(double expiry, double logDeviation) const;
    /// With standard errors from the curvature, for residuals with this deviation.
    [[nodiscard]] Calibration describe(const BoundedFit& fit, double noise) const;

private:
    struct Free {
        std::size_t input;
        Range usual;
        bool isScale;

        [[nodiscard]] double width() const { return usual.most - usual.least; }
    };

    [[nodiscard]] std::vector<double> pointOf(const Model& model) const;
    /// A name may be a whole path within the model, its start or its last part.
    void hold(std::string name, std::size_t place);

    Request shape_;
    std::vector<Input> inputs_;
    std::vector<bool> isFixed_;
    std::vector<Free> free_;
};

}  // namespace optionscope

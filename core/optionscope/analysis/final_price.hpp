#pragma once

#include <span>
#include <string>

#include "optionscope/analysis/distribution.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// An asset's price at the contract's last expiry, at the request's drift.
class FinalPrice {
public:
    /// With `forwardMeasure`, outcomes count by their discount factors, which matters only if the rate is random.
    explicit FinalPrice(const DistributionRequest& request, bool forwardMeasure = false);

    /// Null if only simulation can tell.
    [[nodiscard]] const PriceLaw* law() const { return law_.get(); }
    [[nodiscard]] bool isLognormal() const { return isLognormal_; }
    [[nodiscard]] bool isFromGrid() const { return isFromGrid_; }
    /// Roughly the standard deviation of its logarithm.
    [[nodiscard]] double logDeviation() const { return likeness_.logDeviation; }
    /// Needs a law.
    [[nodiscard]] Density density(std::string label, std::span<const double> breaks = {}) const;

private:
    Lognormal likeness_;
    bool isLognormal_ = false;
    bool isFromGrid_ = false;
    PriceLawPtr law_;
};

/// What a contract that is held to expiry pays, if that is a function of one asset's final price. Otherwise null.
RealFunction finalPayoffOf(const Problem& problem);

}  // namespace optionscope

#pragma once

#include <memory>
#include <vector>

#include "optionscope/math/lewis_integrals.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// A law from its characteristic function, by Lewis's integrals.
class FourierLaw final : public PriceLaw {
public:
    FourierLaw(const Transform& transform, double forward);

    [[nodiscard]] bool converged() const { return integrals_.converged; }

    [[nodiscard]] double mean() const override { return forward_; }
    [[nodiscard]] double variance() const override {
        return forward_ * forward_ * std::expm1(transform_.logMoment(2).real());
    }
    [[nodiscard]] double chanceOfZero() const override {
        return std::max(0.0, -std::expm1(transform_.logMoment(1e-100).real()));
    }
    [[nodiscard]] double density(double price) const override;
    [[nodiscard]] double optionError(double strike) const override;
    [[nodiscard]] double chanceError(double level) const override;

    struct Slice {
        double from = 0;
        double to = 0;
        double value = 0;
    };
    /// Each panel's part of E[min(price, strike)].
    [[nodiscard]] std::vector<Slice> slices(double strike) const;

private:
    using Panel = LewisIntegrals::Panel;

    [[nodiscard]] double integral(LegendreSeries Panel::*series, double level) const;
    [[nodiscard]] double cappedMean(double level) const;
    [[nodiscard]] Tail tailBeyond(Right side, double level) const override;
    [[nodiscard]] double optionAt(Right right, double strike) const override;

    Transform transform_;
    double forward_;
    LewisIntegrals integrals_;
};

}  // namespace optionscope

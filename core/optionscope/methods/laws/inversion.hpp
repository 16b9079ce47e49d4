#pragma once

#include <memory>
#include <vector>

#include "optionscope/math/oscillating.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// A law from its characteristic function, by Lewis's (2001) integrals along the powers ½ + iu, whose moments always
/// exist. The function is sampled once, on panels that widen as u grows. Each strike then costs only a short sum for
/// each panel, however fast its integrand oscillates or slowly it decays.
class FourierLaw final : public PriceLaw {
public:
    FourierLaw(const Transform& transform, double forward);

    /// False if the panels ran out first: jumps of one exact size, and little else, make it repeat for ever.
    [[nodiscard]] bool converged() const { return converged_; }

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
    struct Panel {
        double middle = 0;
        double half = 0;
        /// The function's phase turns at about this rate in u. That wave is taken out of the series, and joins the
        /// strike's.
        double turning = 0;
        // The function over z (1 - z), over z, and as it is, where z is the power.
        LegendreSeries capped{};
        LegendreSeries above{};
        LegendreSeries plain{};

        [[nodiscard]] double integral(LegendreSeries Panel::*series, double logMoneyness) const;
    };

    /// Adds the panel if it resolves the function.
    bool tryPanel(double from, double to);
    [[nodiscard]] double integral(LegendreSeries Panel::*series, double level) const;
    [[nodiscard]] double cappedMean(double level) const;
    [[nodiscard]] Tail tailBeyond(Right side, double level) const override;
    [[nodiscard]] double optionAt(Right right, double strike) const override;

    Transform transform_;
    double forward_;
    std::vector<Panel> panels_;
    double cappedError_ = 0;
    double aboveError_ = 0;
    bool converged_ = false;
};

}  // namespace optionscope

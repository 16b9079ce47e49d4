#pragma once

#include <vector>

#include "optionscope/math/oscillating.hpp"
#include "optionscope/math/transform.hpp"

namespace optionscope {

/// Lewis's (2001) integrals of a characteristic function along the powers ½ + iu, whose moments always exist. The
/// function is sampled once, on panels that widen as u grows. Each level then costs only a short sum for each panel,
/// however fast its integrand oscillates or slowly it decays.
struct LewisIntegrals {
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

    explicit LewisIntegrals(const Transform& transform);

    /// Times exp(-logMoneyness / 2), the integral of `above` is the chance of ending above that level.
    [[nodiscard]] double integral(LegendreSeries Panel::*series, double logMoneyness) const;

    std::vector<Panel> panels;
    double cappedError = 0;
    double aboveError = 0;
    /// False if the panels ran out first: jumps of one exact size, and little else, make the function repeat for ever.
    bool converged = false;

private:
    /// Adds the panel if it resolves the function.
    bool tryPanel(const Transform& transform, double from, double to);
};

}  // namespace optionscope

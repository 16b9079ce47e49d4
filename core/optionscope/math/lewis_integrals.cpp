#include "optionscope/math/lewis_integrals.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace optionscope {

namespace {

/// Lognormal noise of this log deviation is added to every law, so that a function that never decays, as for an atom,
/// does.
constexpr double blur = 1e-11;
constexpr double negligibleLog = -33;
constexpr double panelTolerance = 1e-11;
constexpr int mostTrials = 3000;

double logBlur(double u) { return -blur * blur * u * u / 2; }

}  // namespace

LewisIntegrals::LewisIntegrals(const Transform& transform) {
    double from = 0;
    double width = 1;
    for (int trial = 0; trial < mostTrials && !converged; ++trial) {
        if (!tryPanel(transform, from, from + width)) {
            width /= 2;
            continue;
        }
        from += width;
        width = std::min(2 * width, from + 0.5);
        converged = transform.logMomentBound({0.5, from}) + logBlur(from) < negligibleLog;
    }
    // The blur matters only as far as the function was still alive when it set in.
    if (from > 0.1 / blur) cappedError += 2 * blur * std::exp(transform.logMomentBound({0.5, 0.01 / blur}));
}

bool LewisIntegrals::tryPanel(const Transform& transform, double from, double to) {
    Panel panel{.middle = (from + to) / 2, .half = (to - from) / 2};
    const auto& nodes = legendreNodes();
    LegendreValues logs;
    for (std::size_t i = 0; i < legendreSize; ++i) {
        const double u = panel.middle + panel.half * nodes[i];
        logs[i] = transform.logMoment({0.5, u}) + logBlur(u);
    }
    panel.turning = (logs.back() - logs.front()).imag() / (2 * panel.half * nodes.back());

    LegendreValues plain;
    LegendreValues above;
    LegendreValues capped;
    double rounding = 0;
    for (std::size_t i = 0; i < legendreSize; ++i) {
        const Complex power{0.5, panel.middle + panel.half * nodes[i]};
        plain[i] = panel.half / std::numbers::pi * expOf(logs[i] - Complex{0, panel.turning * panel.half * nodes[i]});
        above[i] = plain[i] * inverse(power);
        capped[i] = plain[i] / std::norm(power);
        rounding = std::max(rounding, 1e-14 * std::sqrt(std::norm(logs[i]) * std::norm(above[i])));
    }
    panel.above = LegendreSeries(above);
    if (!(panel.above.remainder() <= panelTolerance + rounding)) return false;
    // With many jumps the function revives in spikes that could fall between the nodes. Its logarithm shows them.
    if (!(LegendreSeries(logs).remainder() < 0.01 + 1e-13 * std::abs(logs.back())) &&
        transform.logMomentBound({0.5, from}) > negligibleLog + 8)
        return false;

    panel.capped = LegendreSeries(capped);
    panel.plain = LegendreSeries(plain);
    cappedError += panel.capped.remainder();
    aboveError += panel.above.remainder();
    panels.push_back(panel);
    return true;
}

double LewisIntegrals::Panel::integral(LegendreSeries Panel::*series, double logMoneyness) const {
    const Complex sum = (this->*series).integralWith((turning - logMoneyness) * half);
    return sum.real() * std::cos(middle * logMoneyness) + sum.imag() * std::sin(middle * logMoneyness);
}

double LewisIntegrals::integral(LegendreSeries Panel::*series, double logMoneyness) const {
    double sum = 0;
    for (const Panel& panel : panels) sum += panel.integral(series, logMoneyness);
    return sum;
}

}  // namespace optionscope

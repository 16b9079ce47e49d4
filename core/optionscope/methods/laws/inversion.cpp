#include "optionscope/methods/laws/inversion.hpp"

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

FourierLaw::FourierLaw(const Transform& transform, double forward) : transform_(transform), forward_(forward) {
    double from = 0;
    double width = 1;
    for (int trial = 0; trial < mostTrials && !converged_; ++trial) {
        if (!tryPanel(from, from + width)) {
            width /= 2;
            continue;
        }
        from += width;
        width = std::min(2 * width, from + 0.5);
        converged_ = transform.logMomentBound({0.5, from}) + logBlur(from) < negligibleLog;
    }
    // The blur matters only as far as the function was still alive when it set in.
    if (from > 0.1 / blur) cappedError_ += 2 * blur * std::exp(transform.logMomentBound({0.5, 0.01 / blur}));
}

bool FourierLaw::tryPanel(double from, double to) {
    Panel panel{.middle = (from + to) / 2, .half = (to - from) / 2};
    const auto& nodes = legendreNodes();
    LegendreValues logs;
    for (std::size_t i = 0; i < legendreSize; ++i) {
        const double u = panel.middle + panel.half * nodes[i];
        logs[i] = transform_.logMoment({0.5, u}) + logBlur(u);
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
        transform_.logMomentBound({0.5, from}) > negligibleLog + 8)
        return false;

    panel.capped = LegendreSeries(capped);
    panel.plain = LegendreSeries(plain);
    cappedError_ += panel.capped.remainder();
    aboveError_ += panel.above.remainder();
    panels_.push_back(panel);
    return true;
}

double FourierLaw::Panel::integral(LegendreSeries Panel::*series, double logMoneyness) const {
    const Complex sum = (this->*series).integralWith((turning - logMoneyness) * half);
    return sum.real() * std::cos(middle * logMoneyness) + sum.imag() * std::sin(middle * logMoneyness);
}

double FourierLaw::integral(LegendreSeries Panel::*series, double level) const {
    const double logMoneyness = std::log(level / forward_);
    double sum = 0;
    for (const Panel& panel : panels_) sum += panel.integral(series, logMoneyness);
    return sum;
}

std::vector<FourierLaw::Slice> FourierLaw::slices(double strike) const {
    std::vector<Slice> all;
    for (const Panel& panel : panels_) {
        all.push_back({panel.middle - panel.half, panel.middle + panel.half,
                       std::sqrt(forward_ * strike) * panel.integral(&Panel::capped, std::log(strike / forward_))});
    }
    return all;
}

double FourierLaw::cappedMean(double level) const {
    return std::sqrt(forward_ * level) * integral(&Panel::capped, level);
}

double FourierLaw::optionAt(Right right, double strike) const {
    return (right == Right::call ? forward_ : strike) - cappedMean(strike);
}

Tail FourierLaw::tailBeyond(Right side, double level) const {
    const double above = std::sqrt(forward_ / level) * integral(&Panel::above, level);
    const double valueBelow = cappedMean(level) - level * above;
    return side == Right::call ? Tail{above, forward_ - valueBelow} : Tail{1 - above, valueBelow};
}

double FourierLaw::density(double price) const {
    return std::max(0.0, std::sqrt(forward_ / price) * integral(&Panel::plain, price) / price);
}

double FourierLaw::optionError(double strike) const {
    return PriceLaw::optionError(strike) + cappedError_ * std::sqrt(forward_ * strike);
}

double FourierLaw::chanceError(double level) const {
    return level > 0 ? std::min((1e-13 + aboveError_ + cappedError_) * std::sqrt(forward_ / level) + 1e-15, 1.0)
                     : 1e-15;
}

}  // namespace optionscope

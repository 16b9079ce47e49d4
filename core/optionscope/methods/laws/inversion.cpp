#include "optionscope/methods/laws/inversion.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {

FourierLaw::FourierLaw(const Transform& transform, double forward)
    : transform_(transform), forward_(forward), integrals_(transform) {}

double FourierLaw::integral(LegendreSeries Panel::*series, double level) const {
    return integrals_.integral(series, std::log(level / forward_));
}

std::vector<FourierLaw::Slice> FourierLaw::slices(double strike) const {
    std::vector<Slice> all;
    for (const Panel& panel : integrals_.panels) {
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
    return PriceLaw::optionError(strike) + integrals_.cappedError * std::sqrt(forward_ * strike);
}

double FourierLaw::chanceError(double level) const {
    return level > 0 ? std::min((1e-13 + integrals_.aboveError + integrals_.cappedError) * std::sqrt(forward_ / level) +
                                    1e-15,
                                1.0)
                     : 1e-15;
}

}  // namespace optionscope

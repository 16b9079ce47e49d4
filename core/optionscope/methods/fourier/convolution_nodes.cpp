#include "optionscope/methods/fourier/convolution_nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/lanes.hpp"

namespace optionscope {

ConvolutionNodes::ConvolutionNodes(const ConvolutionLayout& layout)
    : spacing_(std::log(layout.prices.most / layout.prices.least) / layout.points), convolution_(layout.points) {
    const double place = std::round(std::log(layout.anchor / layout.prices.least) / spacing_);
    const double anchorNode = layout.isAnchorBetween ? place + 0.5 : std::clamp(place, 2.0, layout.points - 3.0);
    for (int node = 0; node < layout.points; ++node)
        prices_.push_back(layout.anchor * std::exp((node - anchorNode) * spacing_));
}

int ConvolutionNodes::nodeNear(double price) const {
    return static_cast<int>(std::lround(std::clamp(std::log(price / prices_.front()) / spacing_, -1e9, 1e9)));
}

double ConvolutionNodes::leastFrequency() const {
    return 2 * std::numbers::pi / (spacing_ * static_cast<double>(prices_.size()));
}

ConvolutionNodes::Carrier ConvolutionNodes::carrier(const std::function<Complex(double)>& gain, double ofLevel,
                                                    double ofSlope) const {
    const double least = leastFrequency();
    return {convolution_.filter([&](std::size_t wave) { return gain(least * static_cast<double>(wave)); }), ofLevel,
            ofSlope};
}

// The straight line through the two ends is carried exactly. What is left is zero at both, so it can wrap around.
void ConvolutionNodes::carry(const Carrier& carrier, double* values) {
    const std::span<double> all(values, prices_.size());
    const double slope = (all.back() - all.front()) / (prices_.back() - prices_.front());
    const double level = all.front() - slope * prices_.front();
    lanes::transform(all, prices_, all, [=](Lanes value, Lanes price) { return value - (level + slope * price); });
    convolution_.apply(carrier.filter, values);
    // The ends have seen round the back, so they keep to the line.
    all.front() = all.back() = 0;
    lanes::transform(all, prices_, all,
                     [carried = carrier.ofLevel * level, kept = carrier.ofSlope * slope](Lanes rest, Lanes price) {
                         return rest + (carried + kept * price);
                     });
}

}  // namespace optionscope

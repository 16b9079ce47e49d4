#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/math/convolution.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

struct ConvolutionLayout {
    /// A power of two.
    int points = 0;
    /// A price that is to lie on a node, or else midway between two.
    double anchor = 0;
    bool isAnchorBetween = false;
    /// The prices to cover.
    Range prices{};
};

/// Evenly spaced log prices, on which a value can be averaged over any return that does not depend on the price.
class ConvolutionNodes {
public:
    /// The discounted mean of exp(power × the return): at imaginary powers for the waves, at 0 and at 1.
    struct Carrier {
        Convolution::Filter filter{};
        double ofLevel = 0;
        double ofSlope = 0;
    };

    explicit ConvolutionNodes(const ConvolutionLayout& layout);

    [[nodiscard]] std::span<const double> prices() const { return prices_; }
    [[nodiscard]] double spacing() const { return spacing_; }
    /// The node nearest a price, which may be beyond the ends.
    [[nodiscard]] int nodeNear(double price) const;
    /// The frequency of the longest wave. The others' are its multiples, up to half the number of points.
    [[nodiscard]] double leastFrequency() const;

    /// `gain` is asked in increasing order of frequency.
    [[nodiscard]] Carrier carrier(const std::function<Complex(double frequency)>& gain, double ofLevel,
                                  double ofSlope) const;
    void carry(const Carrier& carrier, double* values);

private:
    double spacing_;
    std::vector<double> prices_;
    Convolution convolution_;
};

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <vector>

#include "optionscope/market/market.hpp"

namespace optionscope {

/// Implied volatilities at one expiry, by increasing strike.
struct SmileRow {
    struct Point {
        double strike = 0;
        double volatility = 0;
        double noise = 0;  ///< How far the volatility may be off.
    };

    double expiry = 0;
    std::vector<Point> points{};
};

/// The forward net of cash dividends, on which implied volatilities are quoted.
double quotedForward(const Market& market, double time);

/// A local volatility whose European options have given implied volatilities, as nearly as their noise asks.
///
/// Between two expiries it depends on the price over the forward alone. Each stretch is fitted in turn, through
/// Dupire's equation, with a penalty on bending. Since the volatility is positive, the surface that it implies has no
/// arbitrage; and since it levels off far out, so do the wings.
class SurfaceFit {
public:
    struct Miss {
        double expiry = 0;
        double strike = 0;
        double size = 0;  ///< It is in volatility, and is less for an option that is worth next to nothing.
    };

    SurfaceFit(const Market& market, const std::vector<SmileRow>& rows);

    /// The local volatilities up to one expiry, evenly spaced in the logarithm of the price over the grown spot.
    struct Slice {
        double end = 0;
        double first = 0;
        double perCell = 0;
        std::vector<double> volatilities{};

        [[nodiscard]] double at(double logMoneyness) const {
            const double place =
                std::clamp((logMoneyness - first) * perCell, 0.0, static_cast<double>(volatilities.size()) - 1.000001);
            const auto cell = static_cast<std::size_t>(place);
            return volatilities[cell] +
                   (place - static_cast<double>(cell)) * (volatilities[cell + 1] - volatilities[cell]);
        }
    };

    [[nodiscard]] const Market& market() const { return market_; }
    [[nodiscard]] const std::vector<Slice>& slices() const { return slices_; }
    [[nodiscard]] const Slice& sliceAfter(double time) const;
    [[nodiscard]] double logUnitAt(double time) const { return logSpot_ + market_.growth(0, 0, std::max(time, 0.0)); }
    [[nodiscard]] const Miss& worstMiss() const { return worst_; }

private:
    Market market_;
    double logSpot_;
    std::vector<Slice> slices_;
    Miss worst_;
};

}  // namespace optionscope

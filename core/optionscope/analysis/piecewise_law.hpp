#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// The law of an amount, as narrow pieces over each of which the density is a straight line. Pieces may overlap.
class PiecewiseLaw {
public:
    struct Piece {
        double low = 0;
        double high = 0;  ///< equal to `low` for an atom
        double chance = 0;
        /// From -1 to 1: the density at `high` is 1 + tilt times its mean over the piece, and at `low` 1 - tilt times.
        double tilt = 0;
    };

    /// `tailVariance` is what lies too far out for the pieces to hold. It may be infinite.
    explicit PiecewiseLaw(std::vector<Piece> pieces, double tailVariance = 0);

    /// The law of amount(price), good to about six digits. `logDeviation` is the price's rough width in the logarithm,
    /// and `levels` are prices at which the amount is known to bend or jump. Empty if the amount is too rough to
    /// follow.
    static std::optional<PiecewiseLaw> of(const RealFunction& amount, const PriceLaw& price, double logDeviation,
                                          std::span<const double> levels);

    [[nodiscard]] double chanceAbove(double level) const { return 1 - upTo(level, true).chance; }
    [[nodiscard]] double chanceBelow(double level) const { return upTo(level, false).chance; }
    /// The least amount that is not exceeded with this probability.
    [[nodiscard]] double quantile(double probability) const;
    /// The mean of the lowest outcomes that make up this probability.
    [[nodiscard]] double meanOfLowest(double probability) const;

    /// With an edge at 0 and at each of the `breaks`, where the density may jump.
    [[nodiscard]] Density density(std::string label, std::vector<double> breaks = {}) const;

private:
    [[nodiscard]] Tail upTo(double level, bool includesLevel) const;

    std::vector<Piece> pieces_;
    std::vector<Atom> atoms_;  ///< in increasing order
    double tailVariance_;
    double lowest_ = unbounded;
    double highest_ = -unbounded;
};

}  // namespace optionscope

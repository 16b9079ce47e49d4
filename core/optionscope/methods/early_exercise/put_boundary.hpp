#pragma once

#include <optional>
#include <vector>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// The price at or below which an American put with a strike of 1 is exercised, under Black-Scholes, where there is one
/// such price: the rate is above 0, or is 0 and above the yield.
///
/// After Andersen, Lake and Offengenden (2016), the square of its depth in the logarithm is a Chebyshev interpolant in
/// the root of the time left, and smooth pasting holds at the nodes. Two things differ. Newton's method solves for all
/// the nodes at once, in place of their fixed point. And time is squeezed where the boundary has all but settled, which
/// keeps decades and low volatilities within reach.
class PutBoundary {
public:
    /// Each level has about half as many nodes again as the one before.
    static constexpr int levelCount = 8;

    /// A first guess. The market's spot is not used.
    explicit PutBoundary(const FlatMarket& market);

    /// Solves on a level's nodes, from the boundary as it stands. False if the iteration fails.
    bool solve(int level);
    /// The same depths in a slightly different market, as a guess.
    [[nodiscard]] PutBoundary movedTo(const FlatMarket& market) const;

    [[nodiscard]] double at(double timeLeft) const { return std::exp(logAt(timeLeft)); }

    /// What early exercise adds to the European put, or to its first or second derivative in the spot, for a spot above
    /// the boundary. The time left may be any up to the market's.
    [[nodiscard]] double premium(double spot, double timeLeft, int derivative, double tolerance) const;

private:
    struct Point;
    [[nodiscard]] double logAt(double timeLeft) const;
    [[nodiscard]] double placeOf(double timeLeft) const;
    /// Each node's weight in the interpolant at a place.
    void weigh(double place, double* weights) const;
    [[nodiscard]] double residual(std::size_t node, const Point* points, std::size_t count, const double* weights,
                                  std::vector<double>& slopes) const;

    FlatMarket market_;
    double logTop_;    ///< of the boundary at expiry
    double settling_;  ///< the rate at which the boundary nears its perpetual level, per year
    // By node, from expiry.
    std::vector<double> places_;  ///< from 0 to 1
    std::vector<double> times_;
    std::vector<double> depths_;
};

}  // namespace optionscope

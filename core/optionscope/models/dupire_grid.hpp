#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/market/market.hpp"

namespace optionscope {

/// The prices of calls at every strike, carried forward in expiry by Dupire's (1994) equation. Strikes and prices are
/// undiscounted, and in units of the spot grown at the rate less the yield, which takes the drift out.
class DupireGrid {
public:
    /// The calls' derivatives in the logarithms of the volatilities at some knots, between which those are straight.
    struct Tangents {
        std::size_t count = 0;
        // For each node, these are the knot below it and the share of the next.
        std::vector<std::size_t> knots{};
        std::vector<double> shares{};
        std::vector<double> values{};  ///< They go by node, then knot.
    };

    /// The spreads are those of the log price at the first expiry that matters, and at most at the last.
    DupireGrid(const Market& market, double firstLogDeviation, double widestLogDeviation, int cells = 400);

    [[nodiscard]] const std::vector<double>& logStrikes() const { return logs_; }
    [[nodiscard]] double unitAt(double time) const;

    /// Carries the calls to a later expiry, with a variance a year for each node.
    void advance(double to, std::span<const double> variances, Tangents* tangents = nullptr);
    /// Carries the calls to a later expiry, with a volatility by price and time, which may jump at the `changes`.
    void follow(double to, const std::function<double(double, double)>& volatility, std::span<const double> changes);

    // These take and give money, at the present expiry.
    [[nodiscard]] double forward() const { return unitAt(time_) * (calls_.front() + strikes_.front()); }
    [[nodiscard]] double call(double strike) const;
    [[nodiscard]] double density(double price) const;
    void addTangentsAt(double strike, const Tangents& tangents, std::span<double> sums) const;
    /// The result is empty where the option is worth too little for the grid to tell.
    [[nodiscard]] std::optional<double> impliedVolatility(double strike) const;

private:
    void step(double length, double implicitness, std::span<const double> variances, Tangents* tangents);
    void payDividend(double amount, Tangents* tangents);
    /// The cell that holds a strike, and the share of the way across it.
    [[nodiscard]] std::pair<std::size_t, double> cellOf(double strike) const;

    Market market_;
    std::vector<double> logs_;
    std::vector<double> strikes_;
    // ½ K² ∂²/∂K², by the neighbours below and above.
    std::vector<double> below_;
    std::vector<double> above_;
    std::vector<double> calls_;
    double time_ = 0;
};

/// A widest log deviation for a grid up to `time`: `usual`, or more where the volatility grows in a wing.
double reachingWings(double usual, const std::function<double(double price, double time)>& volatility, double spot,
                     double time);

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/problem.hpp"
#include "optionscope/valuation/wanted_greeks.hpp"

namespace optionscope {

/// What a method knows of the value's shape in the first asset's spot, beyond the kinks that the contract declares.
struct SpotLimits {
    Range smooth{};
    double widestLogShift = unbounded;
};

/// Greeks as finite differences: the shifted problems to price, and how their values combine. A simulation applies
/// the recipes path by path, which gives each Greek a standard error.
class Bumps {
public:
    struct Term {
        std::size_t scenario;
        double weight;
    };
    /// The Greek is the sum of weight * (the scenario's value - the unshifted value).
    struct Recipe {
        Greek greek;
        std::size_t asset;
        std::vector<Term> terms;
    };

    enum class Style {
        smooth,  ///< Differences of a value without noise, second order in the shifts.
        /// For a value so smooth that one tiny shift gives a slope, at half the cost. Theta is as for `smooth`.
        forward,
        /// As `smooth`, but to the side on which waiting is worth more, so as not to cross an exercise boundary.
        held,
        differences,  ///< The same differences, of each simulated path.
        /// First derivatives by shifts so small that hardly a path crosses a kink, where paths are smooth.
        pathwise,
    };

    /// `size` is the shift of a log price as a share of its standard deviation; other inputs shift to match. Larger
    /// shifts cost bias, of order size², and buy calm from a method whose value is noisy or rough. A tree
    /// needs the spot shifted by whole nodes, which `leastSpotSize` allows.
    Bumps(const Problem& problem, WantedGreeks wanted, double size, Style style = Style::smooth,
          double leastSpotSize = 0, SpotLimits limits = {});

    /// The problems to price, of which the first is not shifted.
    [[nodiscard]] const std::vector<Problem>& scenarios() const { return scenarios_; }
    [[nodiscard]] const std::vector<Recipe>& recipes() const { return recipes_; }
    [[nodiscard]] Style style() const { return style_; }

    /// With no log deviation in the price, a payoff's kink has no gamma or theta; a difference across it is only 1 /
    /// shift.
    void dropUnbounded(Estimate& estimate) const;

private:
    /// A point of a finite-difference stencil: an offset in shifts, and its weight.
    struct Point {
        double offset;
        double weight;
    };
    using Stencil = std::vector<Point>;
    using Shift = std::function<void(Problem&, double by)>;

    /// `side` is 0 for a central difference, and otherwise the direction in which there is room.
    void addSlope(Greek greek, std::size_t asset, double shift, double side, const Shift& apply);
    void addRecipe(Greek greek, std::size_t asset, double shift, int order, const Stencil& stencil, const Shift& apply);

    void bumpSpot(std::size_t asset, double size);
    void bumpVolatility(std::size_t asset, double size);
    void bumpRate(double size);
    void bumpTime(double size);

    Style style_;
    bool isSmooth_;
    double coarseness_;
    SpotLimits limits_;
    std::vector<std::pair<double, std::size_t>>
        madeForInput_;  ///< Shifts and their scenarios, which delta and gamma share.
    std::vector<Problem> scenarios_;
    std::vector<Recipe> recipes_;
};

/// Prices each scenario with `start`, and adds the differences to whatever Greeks the first estimate came with.
JobPtr<Estimate> priceWithBumps(Bumps bumps, std::function<JobPtr<Estimate>(const Problem&)> start);

/// A smooth function's price, and its Greeks by small differences.
JobPtr<Estimate> startSmooth(const Problem& problem, WantedGreeks greeks,
                             const std::function<Estimate(const Problem&)>& value);

/// Leaves out gamma and theta, with a warning.
void dropGreeksAtKink(Estimate& estimate);

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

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

    /// `size` is the shift of a log price as a share of its standard deviation; other inputs shift to match. Larger
    /// shifts cost bias, of order size², and buy calm from a method whose value is noisy or rough.
    Bumps(const Problem& problem, std::span<const Greek> wanted, double size);

    /// The first is the problem itself.
    [[nodiscard]] const std::vector<Problem>& scenarios() const { return scenarios_; }
    [[nodiscard]] const std::vector<Recipe>& recipes() const { return recipes_; }

    /// With no spread in the price, a payoff's kink has no gamma or theta; a difference across it is only 1 / shift.
    void dropUnbounded(Estimate& estimate) const;

private:
    Problem& addScenario();
    void bumpSpot(std::size_t asset, double size);
    void bumpVolatility(std::size_t asset, double size);
    void bumpRate(double size);
    void bumpTime(double size);

    std::vector<Problem> scenarios_;
    std::vector<Recipe> recipes_;
};

/// Prices each scenario with `start`, and adds the differences to whatever Greeks the first estimate came with.
JobPtr<Estimate> priceWithBumps(Bumps bumps, std::function<JobPtr<Estimate>(const Problem&)> start);

/// Leaves out gamma and theta, with a warning.
void dropGreeksAtKink(Estimate& estimate);

}  // namespace optionscope

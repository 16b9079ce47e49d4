#pragma once

#include <span>
#include <vector>

#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

/// A simulation's Greeks, path by path. Shifted problems run beside the unshifted one: on the same normals or, for the
/// likelihood ratio, along the same prices with a weight.
class Sensitivities {
public:
    /// The method is settled.
    Sensitivities(const MonteCarlo& method, const Problem& problem, const Timeline& timeline, bool wanted);

    [[nodiscard]] const Bumps& bumps() const { return bumps_; }

    void restart(const RandomStream& noise);
    /// After `base` has taken the step with these normals.
    void step(std::size_t index, std::span<const Column> normals, const Scenario& base);
    /// A column for each recipe.
    void finish(const Column& baseValue, std::span<Column> greeks);

private:
    void follow(std::size_t scenario, std::size_t index, const PathBlock& target);

    bool reweights_;
    Bumps bumps_;
    /// As in Bumps. The unshifted one runs only for its likelihood.
    std::vector<Scenario> scenarios_;
    std::vector<Column> values_;

    Matrix precision_;  ///< the inverse of the factors' correlation
    std::vector<Column> logLikelihoods_;
    std::vector<Column> implied_;
    std::vector<Column> weighted_;
};

}  // namespace optionscope

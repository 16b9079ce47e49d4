#pragma once

#include <span>
#include <vector>

#include "optionscope/methods/simulation/controls/controls.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

/// One recipe's samples.
struct GreekSamples {
    Column values{};
    /// The same recipe applied to each control. A control's mean is zero whatever the inputs, and so is that of its
    /// difference (Clewlow and Strickland 1998, 4.6).
    std::vector<Column> controls{};
};

/// A simulation's Greeks, path by path. Shifted problems run beside the unshifted one: on the same normals or, for the
/// likelihood ratio, along the same prices with a weight.
class Sensitivities {
public:
    /// The method is settled. `base` runs the unshifted problem, and must outlive this.
    Sensitivities(const MonteCarlo& method, const Problem& problem, const Timeline& timeline, bool wanted,
                  const Scenario& base);

    [[nodiscard]] const Bumps& bumps() const { return bumps_; }
    /// Those of `bumps`, and then any that repeat one of them with wider shifts and smoothing, to show its bias.
    [[nodiscard]] const std::vector<Bumps::Recipe>& recipes() const { return recipes_; }
    [[nodiscard]] std::size_t scenarioCount() const { return std::max<std::size_t>(shifted_.size(), 1); }

    void restart(const RandomStream& noise);
    /// After the base has taken the step with these normals.
    void step(std::size_t index, std::span<const Column> normals);
    /// One for each recipe.
    void finish(const Column& baseValue, std::span<const Column> baseControls, std::span<GreekSamples> greeks);

private:
    struct Shifted {
        Scenario scenario;
        Controls controls;
        /// If conditions are smoothed, the place of the unshifted problem with the same widths.
        std::size_t reference = 0;
        GreekSamples change{};  ///< from the base, or else from that
        Column logLikelihood{};
    };

    void follow(Shifted& follower, std::size_t index);

    const Scenario& base_;
    bool reweights_;
    bool smooths_;
    Bumps bumps_;
    std::vector<Bumps::Recipe> recipes_;
    /// As the recipes number them. The unshifted one runs only for its likelihood, or to be smoothed.
    std::vector<Shifted> shifted_;

    Matrix precision_;  ///< the inverse of the factors' correlation
    std::vector<Column> implied_;
    std::vector<Column> weighted_;
};

}  // namespace optionscope

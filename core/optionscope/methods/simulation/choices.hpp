#pragma once

#include <array>

#include "optionscope/schema/field.hpp"

// The choices that a simulation offers.

namespace optionscope {

enum class Sampling { pseudo, stratified, latinHypercube, sobol, faure };

constexpr auto choices(Sampling /*unused*/) {
    return std::array{
        Kind{"pseudo", "Pseudo-random", "Independent paths."},
        Kind{"stratified", "Stratified", "One path in each equally likely slice of the first factor's final value."},
        Kind{"latin-hypercube", "Latin hypercube",
             "The paths form 64 to 128 separate sets, and each set is stratified in every dimension."},
        Kind{"sobol", "Sobol",
             "The paths form 64 separately scrambled sets of low-discrepancy points in base 2. Dimensions beyond 1,024 "
             "are pseudo-random."},
        Kind{"faure", "Faure",
             "The paths form 64 separately scrambled sets of low-discrepancy points in a prime base."}};
}

enum class Control { geometric, european, delta, gamma, vega };

constexpr auto choices(Control /*unused*/) {
    return std::array{Kind{"geometric", "Geometric", "The same option on a geometric mean."},
                      Kind{"european", "European", "A vanilla option on each asset's final price."},
                      Kind{"delta", "Delta hedge", "The gains of a delta hedge, rebalanced at every step."},
                      Kind{"gamma", "Gamma hedge", "The gains of a gamma hedge, rebalanced at every step."},
                      Kind{"vega", "Vega hedge", "The gains of a hedge against the variance, where that is random."}};
}

constexpr bool isHedge(Control control) {
    return control == Control::delta || control == Control::gamma || control == Control::vega;
}

enum class Normals { ziggurat, inverseCdf, boxMuller, polar, twelveUniforms };

constexpr auto choices(Normals /*unused*/) {
    return std::array{
        Kind{"ziggurat", "Ziggurat"}, Kind{"inverse-cdf", "Inverse CDF"}, Kind{"box-muller", "Box-Muller"},
        Kind{"polar", "Polar rejection"},
        Kind{"twelve-uniforms", "Twelve uniforms (a bad example)", "Not normal: its tails are too thin."}};
}

enum class Factorization { cholesky, pca };

constexpr auto choices(Factorization /*unused*/) {
    return std::array{Kind{"cholesky", "Cholesky"}, Kind{"pca", "Principal components"}};
}

enum class GreekEstimator { commonRandomNumbers, pathwise, likelihoodRatio, smoothed };

constexpr auto choices(GreekEstimator /*unused*/) {
    return std::array{
        Kind{"common-random-numbers", "Common random numbers", "Differences between shifted inputs on the same draws."},
        Kind{"pathwise", "Pathwise",
             "The slope of each path's payoff; gamma by common random numbers. Not for payoffs that jump."},
        Kind{"likelihood-ratio", "Likelihood ratio",
             "The same paths, reweighted by their likelihood under shifted inputs."},
        Kind{"smoothed", "Smoothed conditions",
             "For a term sheet: differences on the same draws, with each condition true by degrees near its edge. The "
             "price is not smoothed."}};
}

}  // namespace optionscope

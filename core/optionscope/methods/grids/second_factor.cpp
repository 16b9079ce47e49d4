#include "optionscope/methods/grids/second_factor.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/decay.hpp"
#include "optionscope/methods/grids/grids.hpp"

namespace optionscope {
namespace {

/// The factor is the variance.
SecondFactor squareRootFactor(const VarianceProcess& process, double end, double logDeviation, int steps) {
    SecondFactor factor{[process](double v) {
                            return SecondFactor::Terms{v, process.kappa * (process.theta - v),
                                                       process.xi * process.xi * v, process.rho * process.xi * v};
                        },
                        process.v0};
    // Of the root of the variance, at most, on any date.
    const double rootDeviation = process.xi * std::sqrt(decayIntegral(process.kappa, end)) / 2;
    factor.logDeviation = logDeviation + 1.5 * rootDeviation * std::sqrt(end);
    // The variance can vanish within a time of about v / ξ², in which the log price moves by v / ξ.
    constexpr double sharpest = 0.2;
    if (process.xi > 0)
        factor.sharpness = std::clamp(1.5 * process.mean(end / 4) / process.xi / logDeviation, sharpest, 1.0);
    // The nodes are even in the root of the variance up to its usual level, and wider beyond.
    const double usual = std::sqrt(std::max(process.v0, process.mean(end)));
    const double top = std::asinh(1.3 + 5.5 * rootDeviation / usual);
    for (int j = 0; j <= steps; ++j) factor.nodes.push_back(std::pow(usual * std::sinh(top * j / steps), 2));
    return factor;
}

/// The factor is the volatility at today's spot, which has no drift.
SecondFactor lognormalFactor(const LognormalVolatility& process, double end, double logDeviation, int steps) {
    // A grid reaches 6d + d² / 2 for a deviation of d.
    const double reaching = std::sqrt(36 + 2 * process.reach(end, logDeviation)) - 6;
    return {.at =
                [nu = process.nu, rho = process.rho](double y) {
                    return SecondFactor::Terms{y * y, 0, nu * nu * y * y, rho * nu * y * y};
                },
            .today = process.today,
            .elasticity = process.beta,
            .nodes = process.nodes(end, steps),
            .logDeviation = std::max(logDeviation, reaching),
            .needsSecants = true};
}

}  // namespace

bool SecondFactor::exists(const Problem& problem) {
    const VarianceDiffusion diffusion = capabilitiesOf(problem.model).varianceDiffusion;
    return diffusion == VarianceDiffusion::squareRoot || diffusion == VarianceDiffusion::lognormal;
}

SecondFactor SecondFactor::of(const Problem& problem, const GridSize& size) {
    const double end = horizonOf(problem.contract) + problem.thetaShift;
    const double logDeviation = logDeviationOf(problem.model, problem.market, 0, end);
    const int steps = size.varianceSteps * size.split;
    if (const std::optional<LognormalVolatility> process = lognormalVolatilityOf(problem.model, problem.market))
        return lognormalFactor(*process, end, logDeviation, steps);
    return squareRootFactor(squareRootProcessOf(problem.model), end, logDeviation, steps);
}

std::vector<double> varianceNodes(const Problem& frame, const GridSize& size) {
    const SecondFactor factor = SecondFactor::of(frame, size);
    std::vector<double> variances;
    for (const double node : factor.nodes) variances.push_back(factor.at(node).variance);
    return variances;
}

}  // namespace optionscope

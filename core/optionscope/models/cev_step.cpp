#include "optionscope/models/cev_step.hpp"

#include "optionscope/math/column_functions.hpp"
#include "optionscope/random/gamma.hpp"

namespace optionscope {

void CevStep::findLeverage(Column& leverage, const PathBlock& paths, double scale) const {
    compute(
        leverage, [beta = beta_](Lanes x) { return lanes::min(-2 * beta * x, lanes::all(300)); }, paths.logReturn());
    exponentials(leverage, leverage, scale);
}

void CevStep::take(const Column& variances, const Column& normals, double growth, PathBlock& paths) {
    const double beta = beta_;
    RandomStream chance = paths.chance().branch();
    fillGamma(chance, beta > 0 ? 1 / (2 * beta) : (1 - 1 / beta) / 2, gamma_);
    if (beta > 0) {
        // A gamma variate of shape ½ is half a squared normal.
        fillGamma(chance, 0.5, ratio_);
        const auto absorbing = [beta](Lanes v, Lanes z, Lanes gamma, Lanes halfSquare) {
            const Lanes left = 1 - 2 * beta * beta * v * gamma;
            const Lanes root = lanes::sqrt(lanes::positivePart(left)) + beta * lanes::sqrt(v) * z;
            return lanes::where(left > 0, root * root + 2 * beta * beta * v * halfSquare);
        };
        compute(ratio_, absorbing, variances, normals, gamma_, ratio_);
    } else {
        const auto repelled = [beta](Lanes v, Lanes z, Lanes gamma) {
            const Lanes root = 1 + beta * lanes::sqrt(v) * z;
            return root * root + 2 * beta * beta * v * gamma;
        };
        compute(ratio_, repelled, variances, normals, gamma_);
    }

    Column& logRatio = gamma_;
    compute(
        logRatio, [](Lanes ratio) { return lanes::max(ratio, lanes::all(1e-300)); }, ratio_);
    logarithms(logRatio, logRatio);
    const auto advance = [beta, drift = growth](Lanes x, Lanes ratio, Lanes logarithm) {
        return ((ratio > 0) & (x > ruinedLogReturn / 2)) ? x + drift + logarithm / (2 * beta)
                                                         : lanes::all(ruinedLogReturn);
    };
    compute(paths.nextLogReturn(), advance, paths.logReturn(), ratio_, logRatio);
}

void CevStep::setBridge(const Column& variances, PathBlock& paths) const {
    compute(
        paths.nextVariance(),
        [](Lanes v, Lanes ratio) {
            return lanes::where(ratio > 0, lanes::min(v / lanes::sqrt(ratio), lanes::all(100)));
        },
        variances, ratio_);
}

}  // namespace optionscope

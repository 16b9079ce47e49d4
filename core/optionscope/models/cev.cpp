#include "optionscope/models/cev.hpp"

#include <vector>

#include "optionscope/math/chi_square.hpp"
#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/decay.hpp"
#include "optionscope/random/gamma.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

/// A step of any length is exact, since S^(2 - 2 alpha) is a squared Bessel process. Above an alpha of 1 its step is a
/// squared normal plus a gamma variate. Below, a gamma variate decides absorption, and what it leaves is the
/// noncentrality of a chi-square with two degrees of freedom (Kang 2014).
class CevStepper final : public PathStepper {
public:
    CevStepper(const Cev& model, const StepSetting& setting) : beta_(1 - model.alpha) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            steps_.push_back(
                {setting.growth(step), model.variance(setting.market, setting.times[step], setting.times[step + 1])});
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const auto [growth, variance] = steps_[index];
        const double beta = beta_;
        // The step's variance is taken at each path's own price, and kept finite for a price at or near zero.
        compute(
            local_, [beta](Lanes x) { return lanes::min(-2 * beta * x, lanes::all(300)); }, paths.logReturn());
        exponentials(local_, local_, variance);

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
            compute(ratio_, absorbing, local_, normals[0], gamma_, ratio_);
        } else {
            const auto repelled = [beta](Lanes v, Lanes z, Lanes gamma) {
                const Lanes root = 1 + beta * lanes::sqrt(v) * z;
                return root * root + 2 * beta * beta * v * gamma;
            };
            compute(ratio_, repelled, local_, normals[0], gamma_);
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
        if (!paths.isWatched()) return;
        // The bridge takes the geometric mean of the variances at the step's two ends.
        compute(
            paths.nextVariance(),
            [](Lanes v, Lanes ratio) {
                return lanes::where(ratio > 0, lanes::min(v / lanes::sqrt(ratio), lanes::all(100)));
            },
            local_, ratio_);
    }

private:
    struct Step {
        double growth;
        double variance;  ///< The step's variance for a path from today's spot.
    };

    Column local_{};
    Column gamma_{};
    Column ratio_{};  ///< The ratio of S^(2 - 2 alpha) after the step to before, growth aside.
    double beta_;
    std::vector<Step> steps_;
};

}  // namespace

void Cev::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    checkDerivedVolatility(volatilityToday(market, 0), "The volatility at the spot, σS^(α − 1),", checker.at("sigma"));
    if (!std::isfinite(variance(market, 0, horizon)))
        checker.at("alpha").refuse("The volatility overflows as the price grows at this rate.", ErrorCode::limit);
    const double share = shortfall(market, horizon);
    if (share < 1e-6) return;
    checker.warn(
        WarningCode::strictLocalMartingale,
        "With α above 1 the expected price falls " + toText(100 * share, 3) +
            "% short of the forward. A European vanilla call is priced as the put plus parity, and anything else "
            "as its expected payoff.");
}

double Cev::variance(const Market& market, double from, double to) const {
    const std::vector<double> ends = piecesOf({&market.rate, &market.dividendYield[0]}, to);
    const double power = 2 * (alpha - 1);
    double sum = 0;
    double growth = 0;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const double start = std::max(ends[i - 1], from);
        if (ends[i] <= start) continue;
        const double own = market.growth(0, start, ends[i]);
        sum += std::exp(power * growth) * (ends[i] - start) * expRemainder(1, power * own);
        growth += own;
    }
    return std::pow(volatilityToday(market, 0), 2) * sum;
}

double Cev::shortfall(const Market& market, double time) const {
    const double size = 1 / (std::pow(alpha - 1, 2) * variance(market, 0, time));
    if (alpha <= 1 || !std::isfinite(size)) return 0;
    return 1 - noncentralChiSquareCdf(size, size, 1 / (alpha - 1), 0);
}

std::unique_ptr<PathStepper> Cev::stepper(const StepSetting& setting) const {
    return std::make_unique<CevStepper>(*this, setting);
}

}  // namespace optionscope

#include "optionscope/models/sabr.hpp"

#include <algorithm>
#include <vector>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/models/cev_step.hpp"

namespace optionscope {
namespace {

/// The scale's step is exact. The price first takes the part of its move that the scale's noise drives, by Milstein's
/// scheme in the logarithm, and then the rest as an exact CEV step. Each part keeps the forward exact. The state is the
/// variance that the log price would have at today's spot.
class SabrStepper final : public PathStepper {
public:
    SabrStepper(const Sabr& model, const StepSetting& setting)
        : model_(model.lognormalVolatility(setting.market)), rest_(1 - model.beta) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            const double growth = setting.growth(step);
            steps_.push_back({setting.length(step), growth, expRemainder(1, 2 * (model.beta - 1) * growth)});
        }
    }

    void start(PathBlock& paths) override { paths.nextState().fill(model_.today * model_.today); }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const auto [length, growth, driftFactor] = steps_[index];
        const double noise = model_.nu * std::sqrt(length);
        compute(
            variance_, [weight = length * driftFactor](Lanes v) { return weight * v; }, paths.state());
        compute(
            paths.nextExpectedState(), [mean = std::exp(noise * noise)](Lanes v) { return mean * v; }, paths.state());
        compute(
            change_, [noise](Lanes w) { return noise * (2 * w - noise); }, normals[1]);
        exponentials(change_, change_);
        multiply(paths.nextState(), change_);

        takeCorrelatedPart(normals[1], noise, paths);

        // The scale's square is integrated by the trapezoid rule.
        rest_.findLeverage(local_, paths);
        compute(
            variance_, [](Lanes v, Lanes change, Lanes leverage) { return leverage * v * (1 + change) / 2; }, variance_,
            change_, local_);
        const double share = 1 - model_.rho * model_.rho;
        compute(
            local_, [share](Lanes v) { return share * v; }, variance_);
        compute(
            work_,
            [rho = model_.rho, weight = share > 0 ? 1 / std::sqrt(share) : 0](Lanes z, Lanes w) {
                return weight * (z - rho * w);
            },
            normals[0], normals[1]);
        // Nearer to 1 than this, rounding in the CEV step would outweigh the difference.
        if (model_.beta < 1 - 1e-9) {
            rest_.take(local_, work_, growth, paths);
            if (paths.isWatched()) rest_.setBridge(variance_, paths);
            return;
        }
        compute(
            paths.nextLogReturn(),
            [drift = growth](Lanes x, Lanes v, Lanes z) {
                return lanes::max(x + drift - v / 2 + lanes::sqrt(v) * z, lanes::all(ruinedLogReturn));
            },
            paths.logReturn(), local_, work_);
        if (paths.isWatched()) copy(paths.nextVariance(), variance_);
    }

private:
    /// Adds a w + b w², less the logarithm of its exponential's mean, which is a² / 2(1 − 2b) − ln(1 − 2b) / 2.
    void takeCorrelatedPart(const Column& normals, double noise, PathBlock& paths) {
        Column& slope = local_;
        Column& room = work_;  // 1 − 2b
        rest_.findLeverage(slope, paths);
        // Beside zero the volatility has no bound, and any large one takes the price there.
        compute(
            slope,
            [rho = model_.rho](Lanes leverage, Lanes v) {
                return rho * lanes::sqrt(lanes::min(leverage * v, lanes::all(1e4)));
            },
            slope, variance_);
        compute(
            room,
            [noise, power = model_.beta - 1](Lanes a) {
                return lanes::max(1 - a * (noise + power * a), lanes::all(0.75));
            },
            slope);
        logarithms(logRoom_, room);
        const auto advance = [](Lanes x, Lanes w, Lanes a, Lanes left, Lanes logLeft) {
            return x + a * w + ((1 - left) * w * w - a * a / left + logLeft) / 2;
        };
        compute(paths.nextLogReturn(), advance, paths.logReturn(), normals, slope, room, logRoom_);
    }

    struct Step {
        double length;
        double growth;
        double driftFactor;  ///< What the price's growth within the step does to its variance.
    };

    Column variance_{};
    Column change_{};  ///< The ratio of the state after the step to before.
    Column local_{};
    Column work_{};
    Column logRoom_{};
    LognormalVolatility model_;
    CevStep rest_;
    std::vector<Step> steps_;
};

}  // namespace

void Sabr::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    checkDerivedVolatility(volatilityToday(market, 0), "The volatility at the spot, αS^(β − 1),", checker.at("alpha"));
    if (!std::isfinite(logDeviation(market, 0, horizon)))
        checker.at("beta").refuse("The volatility overflows as the price falls at this rate.", ErrorCode::limit);
    if (nu * nu * horizon > 100)
        checker.at("nu").refuse("ν√expiry may be at most 10. Beyond that the volatility all but surely dies away.",
                                ErrorCode::limit);
    if (beta == 1 && rho > 0 && nu > 0) {
        checker.warn(WarningCode::strictLocalMartingale,
                     "With β at 1 and a positive ρ the expected price falls short of the forward, because of paths too "
                     "rare to simulate. A grid prices a call as the put plus parity, and a simulation may give less.");
    }
}

Stepping Sabr::stepping(double expiry) const {
    const double steps = std::clamp(expiry * std::max(25.0, 50 * nu * nu), 100.0, 2000.0);
    return {.usualSteps = static_cast<int>(std::ceil(steps)), .bridgesExactly = false, .isSmooth = true};
}

std::unique_ptr<PathStepper> Sabr::stepper(const StepSetting& setting) const {
    return std::make_unique<SabrStepper>(*this, setting);
}

}  // namespace optionscope

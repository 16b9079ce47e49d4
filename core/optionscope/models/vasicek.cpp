#include "optionscope/models/vasicek.hpp"

#include <algorithm>
#include <vector>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/decay.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

/// A shock to the rate adds B(time left) of itself to the rate's integral. These are B, and the integrals of B and B².
struct RateExposure {
    double now;
    double plain;
    double squared;

    RateExposure(double reversion, double time)
        : now(decayIntegral(reversion, time)),
          plain(time * time * expRemainder(2, -reversion * time)),
          squared(2 * time * time * time *
                  (2 * expRemainder(3, -2 * reversion * time) - expRemainder(3, -reversion * time))) {}
};

/// The step is exact, since the price, the rate and its integral are jointly normal.
class VasicekStepper final : public PathStepper {
public:
    VasicekStepper(const BlackScholesVasicek& model, const StepSetting& setting)
        : model_(model), today_(setting.market.rate.today()) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            const double length = setting.length(step);
            const RateExposure exposure(model.reversion, length);
            const double explained = length > 0 ? exposure.plain / std::sqrt(length) : 0;
            const double yield = setting.market.dividendYield[0].integral(setting.times[step], setting.times[step + 1]);
            steps_.push_back(
                {length, -yield - model.volatility * model.volatility * length / 2, exposure.now,
                 model.rateVolatility * explained,
                 model.rateVolatility * std::sqrt(std::max(exposure.squared - explained * explained, 0.0))});
        }
    }

    void start(PathBlock& paths) override {
        paths.nextState().fill(today_);
        logDiscount_.fill(0);
    }

    void carry(Carried& columns) override { columns.push_back(&logDiscount_); }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const Step step = steps_[index];
        const BlackScholesVasicek model = model_;
        const double root = std::sqrt(step.length);
        // The rate's integral, less that of the long-run rate.
        const auto excess = [=](Lanes r, Lanes z, Lanes open) {
            return (r - model.longRate) * step.exposure + step.explained * z + step.open * open;
        };
        compute(interest_, excess, paths.state(), normals[1], normals[2]);
        const auto nextRate = [=](Lanes r, Lanes above, Lanes z) {
            return r - model.reversion * above + model.rateVolatility * root * z;
        };
        compute(paths.nextState(), nextRate, paths.state(), interest_, normals[1]);
        compute(
            interest_, [=](Lanes above) { return above + model.longRate * step.length; }, interest_);

        const auto advance = [=](Lanes x, Lanes interest, Lanes z) {
            return x + (interest + step.drift + model.volatility * root * z);
        };
        compute(paths.nextLogReturn(), advance, paths.logReturn(), interest_, normals[0]);
        if (paths.isWatched()) paths.nextVariance().fill(model.volatility * model.volatility * step.length);
        addScaled(logDiscount_, -1, interest_);
        exponentials(paths.nextDiscounts(), logDiscount_);
    }

private:
    struct Step {
        double length;
        double drift;      ///< The drift of the log price, interest aside.
        double exposure;   ///< The exposure of the rate's integral to the rate at the start.
        double explained;  ///< Its exposure to the rate's normal.
        double open;       ///< Its exposure to the third normal.
    };

    Column interest_{};
    Column logDiscount_{};
    BlackScholesVasicek model_;
    double today_;
    std::vector<Step> steps_;
};

}  // namespace

void BlackScholesVasicek::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    if (!market.rate.changesBefore(horizon).empty()) {
        throw Error(ErrorCode::invalid, "market.rate",
                    "This model moves the rate itself, so the market's must be one number: today's short rate.");
    }
    const double logBond = std::log(bond(market, horizon));
    if (std::abs(logBond) <= 100) return;
    checker.at(logBond > 0 && longRate >= 0 ? "rateVolatility" : "longRate")
        .refuse("The discount factor to expiry is beyond e to the ±100. Lower this, or the expiry.", ErrorCode::limit);
}

double BlackScholesVasicek::bond(const Market& market, double time) const {
    const RateExposure exposure(reversion, time);
    return std::exp(-longRate * time - (market.rate.today() - longRate) * exposure.now +
                    rateVolatility * rateVolatility * exposure.squared / 2);
}

double BlackScholesVasicek::logVariance(double time) const {
    const double shared = rho * volatility * rateVolatility * RateExposure(reversion, time).plain;
    return std::max(volatility * volatility * time + shared + convexity(time), 0.0);  // below 0 only by rounding
}

double BlackScholesVasicek::convexity(double time) const {
    const RateExposure exposure(reversion, time);
    return rateVolatility * (rho * volatility * exposure.plain + rateVolatility * exposure.squared);
}

std::unique_ptr<PathStepper> BlackScholesVasicek::stepper(const StepSetting& setting) const {
    return std::make_unique<VasicekStepper>(*this, setting);
}

}  // namespace optionscope

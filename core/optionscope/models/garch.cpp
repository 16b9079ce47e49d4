#include "optionscope/models/garch.hpp"

#include <algorithm>
#include <vector>

namespace optionscope {

namespace {

/// Within a period the price is a Brownian motion at that period's variance, so a contract's dates may fall anywhere.
/// The state is the variance per year.
class GarchStepper final : public PathStepper {
public:
    GarchStepper(const Garch& model, const StepSetting& setting) : model_(model) {
        double periodStart = 0;
        double period = 1;
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            const double end = setting.times[step + 1];
            const bool endsPeriod = (end - setting.thetaShift) * model.periodsPerYear > period - 1e-6;
            steps_.push_back({setting.length(step), setting.growth(step), endsPeriod ? end - periodStart : 0});
            if (!endsPeriod) continue;
            periodStart = end;
            ++period;
        }
    }

    void start(PathBlock& paths) override {
        paths.nextState().fill(model_.h0 * model_.periodsPerYear);
        motion_.fill(0);
    }

    void carry(Carried& columns) override { columns.push_back(&motion_); }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const Step step = steps_[index];
        const auto advance = [step](Lanes x, Lanes v, Lanes z) {
            const Lanes deviation = lanes::sqrt(step.length * v);
            return x + (step.growth + deviation * (z - 0.5 * deviation));
        };
        compute(paths.nextLogReturn(), advance, paths.logReturn(), paths.state(), normals[0]);
        if (paths.isWatched())
            compute(
                paths.nextVariance(), [step](Lanes v) { return step.length * v; }, paths.state());
        addScaled(motion_, std::sqrt(step.length), normals[0]);
        if (step.period == 0) return copy(paths.nextExpectedState(), paths.state());

        const double floor = model_.omega * model_.periodsPerYear;
        compute(
            paths.nextExpectedState(), [floor, kept = model_.persistence()](Lanes v) { return floor + kept * v; },
            paths.state());
        const auto update = [floor, model = model_, perRoot = 1 / std::sqrt(step.period)](Lanes v, Lanes motion) {
            const Lanes shock = perRoot * motion - model.lambda;
            return floor + v * (model.alpha * shock * shock + model.beta);
        };
        compute(paths.nextState(), update, paths.state(), motion_);
        motion_.fill(0);
    }

private:
    struct Step {
        double length;
        double growth;
        double period;  ///< The length of the period that it ends, or 0.
    };

    Column motion_{};  ///< The move of the Brownian motion since the period began.
    Garch model_;
    std::vector<Step> steps_;
};

}  // namespace

void Garch::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    checkPeriods(periodsPerYear, horizon, checker);
    Field annual = volatilityField;
    annual.label = "The first period's volatility, per year,";
    checkValue(volatilityToday(market, 0), annual, checker.at("h0"));
    if (persistence() <= 1) return;
    checker.warn(WarningCode::unboundedVariance,
                 "α(1 + λ²) + β is " + toText(persistence(), 4) +
                     ", which is above 1, so the expected variance grows without bound.");
}

double Garch::logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
    double sum = 0;
    double variance = h0;
    for (double left = time * periodsPerYear; left > 0; left -= 1) {
        sum += std::min(left, 1.0) * variance;
        variance = omega + persistence() * variance;
    }
    return std::sqrt(sum);
}

std::unique_ptr<PathStepper> Garch::stepper(const StepSetting& setting) const {
    return std::make_unique<GarchStepper>(*this, setting);
}

}  // namespace optionscope

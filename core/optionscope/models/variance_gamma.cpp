#include "optionscope/models/variance_gamma.hpp"

#include <vector>

#include "optionscope/random/gamma.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

namespace {

/// The step is exact on its dates. Between them it tells nothing, so a continuous barrier or extreme is watched on them
/// alone.
class GammaClockStepper final : public PathStepper {
public:
    GammaClockStepper(const VarianceGamma& model, const StepSetting& setting)
        : model_(model), thetaShift_(setting.thetaShift) {
        for (std::size_t step = 0; step < setting.steps(); ++step)
            steps_.push_back({setting.length(step), setting.growth(step) + model.omega() * setting.length(step)});
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const double extra = index == 0 ? thetaShift_ : 0;
        clock_.fill(0);
        for (const double years : {steps_[index].length - extra, extra}) {
            RandomStream stream = paths.chance().branch();
            if (years <= 0) continue;
            fillGamma(stream, years / model_.nu, ticks_);
            addScaled(clock_, model_.nu, ticks_);
        }
        const auto advance = [model = model_, drift = steps_[index].drift](Lanes x, Lanes g, Lanes z) {
            return x + (drift + model.theta * g + model.sigma * lanes::sqrt(g) * z);
        };
        compute(paths.nextLogReturn(), advance, paths.logReturn(), clock_, normals[0]);
    }

private:
    struct Step {
        double length;
        double drift;
    };

    Column clock_{};
    Column ticks_{};
    VarianceGamma model_;
    double thetaShift_;
    std::vector<Step> steps_;
};

}  // namespace

void VarianceGamma::check(const Checker& checker) const {
    const double margin = 1 - nu * clockGrowth();
    if (margin > 0) return;
    checker.at("nu").refuse("The price has a mean only if 1 − θν − σ²ν/2 is above 0, but it is " + toText(margin, 4) +
                            ". Here ν must be below " + toText(1 / clockGrowth(), 4) + '.');
}

Complex VarianceGamma::logMoment(Complex power, double time, std::size_t /*asset*/) const {
    const Complex perClock = power * (theta + power * (sigma * sigma / 2));
    if (power.imag() == 0 && nu * perClock.real() >= 1) return unbounded;
    return time * (power * omega() + perClock * logRatio(-nu * perClock));
}

std::unique_ptr<PathStepper> VarianceGamma::stepper(const StepSetting& setting) const {
    return std::make_unique<GammaClockStepper>(*this, setting);
}

}  // namespace optionscope

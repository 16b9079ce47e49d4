#include "optionscope/models/quantile_stepper.hpp"

#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "optionscope/math/quantile_table.hpp"

namespace optionscope {
namespace {

class QuantileStepper final : public PathStepper {
public:
    QuantileStepper(std::function<Complex(Complex)> exponent, double volatility, const StepSetting& setting)
        : exponent_(std::move(exponent)), volatility_(volatility) {
        for (std::size_t step = 0; step < setting.steps(); ++step)
            steps_.push_back({setting.length(step), setting.growth(step)});
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const auto [length, growth] = steps_[index];
        const QuantileTable& table = tableFor(length);
        Column& logReturn = paths.nextLogReturn();
        for (std::size_t path = 0; path < blockSize; ++path) logReturn[path] += growth + table.at(normals[0][path]);
    }

private:
    /// A table takes a millisecond or two, so steps that differ only by rounding share one.
    const QuantileTable& tableFor(double length) {
        const auto found = tables_.lower_bound(length * (1 - 1e-9));
        if (found != tables_.end() && found->first <= length * (1 + 1e-9)) return found->second;
        const Transform transform{[&](Complex power) { return length * exponent_(power); },
                                  [&](Complex power) { return length * exponent_(power).real(); }};
        return tables_.try_emplace(length, transform, volatility_ * std::sqrt(length)).first->second;
    }

    struct Step {
        double length;
        double growth;
    };

    std::function<Complex(Complex)> exponent_;
    double volatility_;
    std::vector<Step> steps_;
    std::map<double, QuantileTable> tables_;  ///< by the step's length
};

}  // namespace

std::unique_ptr<PathStepper> quantileStepper(std::function<Complex(Complex power)> exponent, double volatility,
                                             const StepSetting& setting) {
    return std::make_unique<QuantileStepper>(std::move(exponent), volatility, setting);
}

}  // namespace optionscope

#include "optionscope/models/black_scholes.hpp"

#include <vector>

namespace optionscope {
namespace {

class BlackScholesStepper final : public PathStepper {
public:
    BlackScholesStepper(const BlackScholes& model, const Market& market, std::span<const double> times) {
        const double volatility = model.volatility[0];
        for (std::size_t i = 1; i < times.size(); ++i) {
            const double length = times[i] - times[i - 1];
            steps_.push_back({.drift = (market.carry(0) - volatility * volatility / 2) * length,
                              .deviation = volatility * std::sqrt(length),
                              .discount = market.discount(times[i] - times[0])});
        }
    }

    [[nodiscard]] std::size_t factors() const override { return 1; }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const Step move = steps_[index];
        compute(
            paths.nextLogReturn(0), [move](Lanes x, Lanes z) { return x + (move.drift + move.deviation * z); },
            paths.logReturn(0), normals[0]);
        paths.setDiscount(move.discount);
    }

private:
    struct Step {
        double drift;
        double deviation;
        double discount;
    };
    std::vector<Step> steps_;
};

}  // namespace

std::unique_ptr<PathStepper> BlackScholes::stepper(const Market& market, std::span<const double> times) const {
    return std::make_unique<BlackScholesStepper>(*this, market, times);
}

}  // namespace optionscope

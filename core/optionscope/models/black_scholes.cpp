#include "optionscope/models/black_scholes.hpp"

#include <vector>

namespace optionscope {
namespace {

class BlackScholesStepper final : public PathStepper {
public:
    BlackScholesStepper(const BlackScholes& model, const Market& market, std::span<const double> times) {
        for (std::size_t asset = 0; asset < market.assetCount(); ++asset) {
            const double volatility = model.volatility[asset];
            assets_.push_back({market.carry(asset) - volatility * volatility / 2, volatility});
        }
        for (std::size_t i = 1; i < times.size(); ++i) {
            steps_.push_back({times[i] - times[i - 1], market.discount(times[i] - times[0])});
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        for (std::size_t asset = 0; asset < assets_.size(); ++asset) {
            const Move move = moveOf(index, asset);
            const auto advance = [move](Lanes x, Lanes z) { return x + (move.drift + move.deviation * z); };
            compute(paths.nextLogReturn(asset, move.deviation * move.deviation), advance, paths.logReturn(asset),
                    normals[asset]);
        }
        paths.setDiscount(steps_[index].discount);
    }

    double explain(std::size_t index, const PathBlock& paths, const PathBlock& target,
                   std::span<Column> normals) const override {
        double logVolume = 0;
        for (std::size_t asset = 0; asset < assets_.size(); ++asset) {
            const Move move = moveOf(index, asset);
            const double offset = std::log(target.spot(asset) / paths.spot(asset)) - move.drift;
            const auto normal = [=](Lanes from, Lanes to) { return (to - from + offset) / move.deviation; };
            compute(normals[asset], normal, paths.logReturn(asset), target.logReturn(asset));
            logVolume += std::log(move.deviation);
        }
        return logVolume;
    }

private:
    struct Move {
        double drift;
        double deviation;
    };
    struct Step {
        double length;
        double discount;
    };

    [[nodiscard]] Move moveOf(std::size_t index, std::size_t asset) const {
        const double length = steps_[index].length;
        return {assets_[asset].drift * length, assets_[asset].deviation * std::sqrt(length)};
    }

    std::vector<Move> assets_;  ///< over one year
    std::vector<Step> steps_;
};

}  // namespace

std::unique_ptr<PathStepper> BlackScholes::stepper(const Market& market, std::span<const double> times) const {
    return std::make_unique<BlackScholesStepper>(*this, market, times);
}

}  // namespace optionscope

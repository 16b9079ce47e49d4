#include "optionscope/models/black_scholes.hpp"

#include <cmath>
#include <vector>

namespace optionscope {

namespace {

class BlackScholesStepper final : public PathStepper {
public:
    BlackScholesStepper(const BlackScholes& model, const StepSetting& setting)
        : assetCount_(setting.market.assetCount()) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            for (std::size_t asset = 0; asset < assetCount_; ++asset) {
                const double deviation =
                    model.volatility[asset].rootMeanSquare(setting.times[step], setting.times[step + 1]) *
                    std::sqrt(setting.length(step));
                moves_.push_back({setting.growth(step, asset) - deviation * deviation / 2, deviation});
            }
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        for (std::size_t asset = 0; asset < assetCount_; ++asset) {
            const Move move = moves_[index * assetCount_ + asset];
            const auto advance = [move](Lanes x, Lanes z) { return x + (move.drift + move.deviation * z); };
            compute(paths.nextLogReturn(asset), advance, paths.logReturn(asset), normals[asset]);
            if (asset == 0 && paths.isWatched()) paths.nextVariance().fill(move.deviation * move.deviation);
        }
    }

    double explain(std::size_t index, const PathBlock& paths, const PathBlock& target,
                   std::span<Column> normals) const override {
        double logVolume = 0;
        for (std::size_t asset = 0; asset < assetCount_; ++asset) {
            const Move move = moves_[index * assetCount_ + asset];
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

    std::size_t assetCount_;
    std::vector<Move> moves_;  ///< They go by step, then asset.
};

}  // namespace

Stepping BlackScholes::stepping(double expiry) const {
    Stepping needs{.isSmooth = true};
    for (const Curve& curve : volatility.values()) {
        for (const double change : curve.changesBefore(expiry)) needs.dates.push_back(change);
    }
    return needs;
}

std::unique_ptr<PathStepper> BlackScholes::stepper(const StepSetting& setting) const {
    return std::make_unique<BlackScholesStepper>(*this, setting);
}

}  // namespace optionscope

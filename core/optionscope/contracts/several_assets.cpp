#include "optionscope/contracts/several_assets.hpp"

#include <utility>

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {
namespace {

void underlyingOf(const Basket& basket, const PathBlock& paths, Column& sum) {
    sum.fill(0);
    for (std::size_t asset = 0; asset < paths.assetCount(); ++asset)
        addScaled(sum, basket.weights[asset], paths.price(asset));
}

void underlyingOf(const Rainbow& rainbow, const PathBlock& paths, Column& extreme) {
    extreme = paths.price(0);
    const auto pick = [best = rainbow.on == RainbowOn::max](Lanes a, Lanes b) {
        return best ? lanes::max(a, b) : lanes::min(a, b);
    };
    for (std::size_t asset = 1; asset < paths.assetCount(); ++asset)
        compute(extreme, pick, extreme, paths.price(asset));
}

template <class Terms>
class OptionOnAssets final : public PathPayoff {
public:
    OptionOnAssets(Terms terms, const Timeline& timeline)
        : terms_(std::move(terms)), expiryDate_(timeline.expiryDateOf(terms_.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        underlyingOf(terms_, paths, underlying_);
        settleOption(value_, terms_.right, underlying_, terms_.strike, paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* statistic() const override { return &underlying_; }

private:
    Column underlying_{};
    Column value_{};
    Terms terms_;
    std::size_t expiryDate_;
};

}  // namespace

std::unique_ptr<PathPayoff> Basket::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<OptionOnAssets<Basket>>(*this, setting.timeline);
}

std::unique_ptr<PathPayoff> Rainbow::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<OptionOnAssets<Rainbow>>(*this, setting.timeline);
}

}  // namespace optionscope

#include "optionscope/contracts/lookback.hpp"

#include "optionscope/contracts/running.hpp"
#include "optionscope/contracts/vanilla.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

class LookbackPayoff final : public PathPayoff {
public:
    LookbackPayoff(const Lookback& lookback, const Timeline& timeline)
        : running_(lookback.direction(), lookback.monitoring, lookback.expiry, timeline),
          lookback_(lookback),
          expiryDate_(timeline.expiryDateOf(lookback.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        running_.observe(date, paths, lookback_.extreme.value_or(paths.spot()));
        if (date != expiryDate_) return;
        running_.finish(extreme_, paths.spot());
        if (lookback_.style == LookbackStyle::fixed)
            return settleOption(value_, lookback_.right, extreme_, lookback_.strike, paths);
        value_ = paths.price();
        addScaled(value_, -1, extreme_);
        settleOption(value_, lookback_.right, value_, 0, paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* statistic() const override { return &extreme_; }
    [[nodiscard]] const Column* memory() const override { return &running_.reach(); }

private:
    RunningExtreme running_;
    Column extreme_{};
    Column value_{};
    Lookback lookback_;
    std::size_t expiryDate_;
};

bool spotIsNewExtreme(const Lookback& lookback, double spot) {
    return lookback.extreme && lookback.monitoring.includesToday() &&
           lookback.direction() * (spot - *lookback.extreme) > 0;
}

}  // namespace

void Lookback::checkAgainstSpot(double spot, const Checker& checker) const {
    if (!spotIsNewExtreme(*this, spot)) return;
    checker.warn(std::string("This lookback follows the ") + (direction() > 0 ? "maximum" : "minimum") +
                 ", and the spot has passed the " + toText(*extreme) + " given, so the spot is the extreme so far.");
}

std::vector<Level> Lookback::levels() const {
    std::vector<Level> all;
    if (style == LookbackStyle::fixed) all.push_back({"Strike", strike});
    if (extreme) all.push_back({"So far", *extreme});
    return all;
}

void Lookback::fixHistory(double spot) {
    if (!extreme || spotIsNewExtreme(*this, spot)) extreme = spot;
}

Range Lookback::smoothSpots(double spot) const {
    if (!monitoring.includesToday()) return {};
    const double reached = spotIsNewExtreme(*this, spot) ? spot : extreme.value_or(spot);
    return direction() > 0 ? Range{.most = reached} : Range{.least = reached};
}

std::unique_ptr<PathPayoff> Lookback::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<LookbackPayoff>(*this, setting.timeline);
}

}  // namespace optionscope

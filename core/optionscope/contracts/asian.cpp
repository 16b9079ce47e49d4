#include "optionscope/contracts/asian.hpp"

namespace optionscope {
namespace {

class AsianPayoff final : public PathPayoff {
public:
    AsianPayoff(const Asian& asian, const Timeline& timeline)
        : weights_(timeline.averagingWeights(asian.fixings, asian.expiry)),
          sign_(signOf(asian.right)),
          strike_(asian.strike),
          expiryDate_(timeline.expiryDateOf(asian.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date == 0) average_.fill(0);
        if (weights_[date] != 0) addScaled(average_, weights_[date], paths.price());
        if (date != expiryDate_) return;
        compute(
            value_,
            [sign = sign_, strike = strike_](Lanes average) {
                return lanes::positivePart(sign * average - sign * strike);
            },
            average_);
        paths.discountToToday(value_);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* statistic() const override { return &average_; }

private:
    Column average_{};
    Column value_{};
    std::vector<double> weights_;
    double sign_;
    double strike_;
    std::size_t expiryDate_;
};

}  // namespace

std::unique_ptr<PathPayoff> Asian::pathPayoff(const Timeline& timeline) const {
    return std::make_unique<AsianPayoff>(*this, timeline);
}

}  // namespace optionscope

#include "optionscope/contracts/asian.hpp"

#include "optionscope/contracts/running.hpp"
#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {
namespace {

class AsianPayoff final : public PathPayoff {
public:
    AsianPayoff(const Asian& asian, const Timeline& timeline)
        : running_(asian.average == Average::geometric, asian.fixings, asian.expiry, timeline),
          asian_(asian),
          pastShare_(asian.pastShare()),
          expiryDate_(timeline.expiryDateOf(asian.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        running_.observe(date, paths);
        if (date != expiryDate_) return;
        running_.finish(average_, paths.spot(), pastShare_, asian_.pastAverage());
        if (asian_.style == AsianStyle::price)
            return settleOption(value_, asian_.right, average_, asian_.strike, paths);
        value_ = paths.price();
        addScaled(value_, -1, average_);
        settleOption(value_, asian_.right, value_, 0, paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* statistic() const override { return &average_; }
    [[nodiscard]] const Column* memory() const override { return &running_.sum(); }

private:
    RunningAverage running_;
    Column average_{};
    Column value_{};
    Asian asian_;
    double pastShare_;
    std::size_t expiryDate_;
};

}  // namespace

void Asian::check(const Checker& checker) const {
    fixings.checkAgainst(expiry, checker.at("fixings"), past && past->count > 0);
    if (!past) return;
    const Checker inPast = checker.at("past");
    if (fixings.continuous() && (past->count || !past->years)) {
        inPast.at(past->count ? "count" : "years")
            .refuse("A continuous average takes the time so far, and no count of fixings.");
    }
    if (!fixings.continuous() && (past->years || !past->count)) {
        inPast.at(past->years ? "years" : "count")
            .refuse("An average on dates takes the count of fixings made, and no time so far.");
    }
}

double Asian::pastShare() const {
    if (!past) return 0;
    const double before = fixings.continuous() ? past->years.value_or(0) : past->count.value_or(0);
    const double toCome = fixings.continuous() ? expiry : static_cast<double>(fixings.times(expiry).size());
    return before == 0 ? 0 : before / (before + toCome);
}

std::vector<Level> Asian::levels() const {
    if (style == AsianStyle::strike) return {};
    return {{"Strike", strike}};
}

std::unique_ptr<PathPayoff> Asian::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<AsianPayoff>(*this, setting.timeline);
}

}  // namespace optionscope

#include "optionscope/contracts/compound.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Paths stop when the holder decides; the model values the underlying option from there.
class CompoundPayoff final : public PathPayoff {
public:
    CompoundPayoff(const Compound& compound, const PathSetting& setting)
        : compound_(compound),
          valueUnderlying_(setting.valueUnderlying),
          expiryDate_(setting.timeline.expiryDateOf(compound.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        valueUnderlying_(value_, paths);
        settleOption(value_, compound_.right, value_, compound_.strike, paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    Column value_{};
    Compound compound_;
    decltype(PathSetting::valueUnderlying) valueUnderlying_;
    std::size_t expiryDate_;
};

}  // namespace

void Compound::check(const Checker& checker) const {
    const Checker inUnderlying = checker.at("underlying");
    if (underlying.exercise == Exercise::bermudan)
        underlying.exerciseDates.checkAgainst(underlying.expiry, inUnderlying.at("exerciseDates"));
    if (underlying.expiry >= expiry) return;
    inUnderlying.at("expiry").refuse(
        "The underlying option's expiry is counted from today, and must be at least the compound's, " + toText(expiry) +
        ", but is " + toText(underlying.expiry) + '.');
}

std::unique_ptr<PathPayoff> Compound::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<CompoundPayoff>(*this, setting);
}

}  // namespace optionscope

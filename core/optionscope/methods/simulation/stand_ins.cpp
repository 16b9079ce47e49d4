#include "optionscope/methods/simulation/stand_ins.hpp"

#include <utility>

#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"

namespace optionscope {

namespace {

class PayoffPlusConstant final : public PathPayoff {
public:
    PayoffPlusConstant(std::unique_ptr<PathPayoff> payoff, double constant)
        : payoff_(std::move(payoff)), constant_(constant) {}

    void observe(std::size_t date, const PathBlock& paths) override { payoff_->observe(date, paths); }
    [[nodiscard]] const Column& presentValue() const override {
        value_.fill(constant_);
        addScaled(value_, 1, payoff_->presentValue());
        return value_;
    }

private:
    mutable Column value_{};
    std::unique_ptr<PathPayoff> payoff_;
    double constant_;
};

class MixedPayoff final : public PathPayoff {
public:
    MixedPayoff(const Contract& contract, const PathStepper& stepper, const Timeline& timeline)
        : payoff_(linearPayoffOf(contract).value()),
          variance_(*stepper.undrawnVariance()),
          expiryDate_(timeline.expiryDateOf(expiryOf(contract))) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        for (std::size_t path = 0; path < blockSize; ++path)
            value_[path] = expected({1, paths.price()[path], variance_[path]});
        paths.discountToToday(value_);
    }
    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    [[nodiscard]] double expected(const MixtureTerm& price) const {
        if (payoff_.isOption) return price.option(*payoff_.side, payoff_.level);
        if (!payoff_.side) return payoff_.at(price.value);
        const Tail paying = price.tail(*payoff_.side, payoff_.level);
        return payoff_.cash * paying.chance + payoff_.shares * paying.value;
    }

    Column value_{};
    LinearPayoff payoff_;
    const Column& variance_;
    std::size_t expiryDate_;
};

}  // namespace

std::unique_ptr<PathPayoff> callByParity(const Vanilla& call, const Problem& problem, const Timeline& timeline) {
    const double time = call.expiry + problem.thetaShift;
    return std::make_unique<PayoffPlusConstant>(
        std::make_unique<ContractPaths>(problem.with(Vanilla{Right::put, call.strike, call.expiry}), timeline),
        problem.discount(time) * (std::max(problem.forward(0, time), 0.0) - call.strike));
}

std::unique_ptr<PathPayoff> mixedPayoff(const SingleContract& contract, const PathStepper& stepper,
                                        const Timeline& timeline) {
    return std::make_unique<MixedPayoff>(asContract(contract), stepper, timeline);
}

}  // namespace optionscope

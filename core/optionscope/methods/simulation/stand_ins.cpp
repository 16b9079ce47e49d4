#include "optionscope/methods/simulation/stand_ins.hpp"

#include <utility>

#include "optionscope/methods/formulas/mixtures.hpp"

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
    MixedPayoff(SingleContract contract, const PathStepper& stepper, const Timeline& timeline)
        : contract_(std::move(contract)),
          variance_(*stepper.undrawnVariance()),
          expiryDate_(timeline.expiryDateOf(expiryOf(asContract(contract_)))) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        for (std::size_t path = 0; path < blockSize; ++path)
            value_[path] = expected({1, paths.price()[path], variance_[path]});
        paths.discountToToday(value_);
    }
    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    [[nodiscard]] double expected(const MixtureTerm& price) const {
        if (const auto* vanilla = std::get_if<Vanilla>(&contract_))
            return price.option(vanilla->right, vanilla->strike);
        if (const auto* forward = std::get_if<Forward>(&contract_)) return price.value - forward->strike;
        const auto& digital = std::get<Digital>(contract_);
        const Tail paying = price.tail(digital.right, digital.strike);
        return digital.pays == Pays::cash ? digital.cash * paying.chance : paying.value;
    }

    Column value_{};
    SingleContract contract_;
    const Column& variance_;
    std::size_t expiryDate_;
};

}  // namespace

std::unique_ptr<PathPayoff> callByParity(const Vanilla& call, const Problem& problem, const PathSetting& setting) {
    const double time = call.expiry + problem.headStart;
    return std::make_unique<PayoffPlusConstant>(
        Vanilla{Right::put, call.strike, call.expiry}.pathPayoff(setting),
        problem.discount(time) * (std::max(problem.forward(0, time), 0.0) - call.strike));
}

std::unique_ptr<PathPayoff> mixedPayoff(const SingleContract& contract, const PathStepper& stepper,
                                        const Timeline& timeline) {
    return std::make_unique<MixedPayoff>(contract, stepper, timeline);
}

}  // namespace optionscope

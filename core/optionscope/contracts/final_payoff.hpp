#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"

namespace optionscope {

/// A contract whose payoff is a function of one asset's price at exercise. Trees can price these.
template <class T>
concept PathIndependent = requires(const T& contract, std::span<double> values) {
    contract.payoff(values, values);
};

/// Simulates any such contract, held to expiry.
template <PathIndependent T>
class FinalPayoff final : public PathPayoff {
public:
    FinalPayoff(T contract, const Timeline& timeline)
        : contract_(std::move(contract)), expiryDate_(timeline.expiryDateOf(contract_.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        contract_.payoff(paths.price(), value_);
        paths.discountToToday(value_);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    Column value_{};
    T contract_;
    std::size_t expiryDate_;
};

}  // namespace optionscope

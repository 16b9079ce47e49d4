#pragma once

#include <memory>
#include <span>
#include <vector>

#include "optionscope/contracts/path_setting.hpp"
#include "optionscope/contracts/terms.hpp"

namespace optionscope {

struct Vanilla {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"vanilla", "Vanilla", "The right to buy (call) or sell (put) the asset at the strike."};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] std::vector<Level> levels() const { return {{"Strike", strike}}; }
    [[nodiscard]] Dates dates() const { return {expiry}; }
    void payoff(std::span<const double> prices, std::span<double> payoffs) const;
    [[nodiscard]] std::unique_ptr<PathPayoff> pathPayoff(const PathSetting& setting) const;
};

/// The present value of max(±(underlying - strike), 0), paid on the block's date.
void settleOption(Column& value, Right right, const Column& underlying, double strike, const PathBlock& paths);

}  // namespace optionscope

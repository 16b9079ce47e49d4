#pragma once

#include <memory>
#include <span>
#include <vector>

#include "optionscope/contracts/final_payoff.hpp"
#include "optionscope/contracts/path_setting.hpp"
#include "optionscope/contracts/terms.hpp"

namespace optionscope {

struct Forward {
    double strike = 100;
    double expiry = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{
        "forward", "Forward",
        "The obligation to buy the asset at the strike. With a strike of 0, the asset itself at expiry."};

    static void fields(auto& self, auto&& field) {
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] std::vector<Level> levels() const { return {{"Strike", strike}}; }
    [[nodiscard]] Dates dates() const { return {expiry}; }

    void payoff(std::span<const double> prices, std::span<double> payoffs) const {
        lanes::transform(prices, payoffs, [level = strike](Lanes price) { return price - level; });
    }

    [[nodiscard]] std::unique_ptr<PathPayoff> pathPayoff(const PathSetting& setting) const {
        return std::make_unique<FinalPayoff<Forward>>(*this, setting.timeline);
    }
};

}  // namespace optionscope

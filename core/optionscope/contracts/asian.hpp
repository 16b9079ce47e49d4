#pragma once

#include <memory>
#include <vector>

#include "optionscope/contracts/terms.hpp"
#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"

namespace optionscope {

struct Asian {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Schedule fixings{};
    Exercise exercise = Exercise::european;

    static constexpr Kind kind{"asian", "Asian", "An option on the average of the asset's price."};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.fixings,
              {.name = "fixings", .label = "Fixings", .help = "When the price is taken for the average."});
        field(self.exercise, exerciseField);
    }

    void check(const Checker& checker) const { fixings.checkAgainst(expiry, checker.at("fixings")); }

    [[nodiscard]] std::vector<Level> levels() const { return {{"Strike", strike}}; }
    [[nodiscard]] Dates dates() const { return Dates::of(fixings, expiry); }
    [[nodiscard]] static std::string_view statisticName() { return "Average"; }
    [[nodiscard]] std::unique_ptr<PathPayoff> pathPayoff(const Timeline& timeline) const;
};

}  // namespace optionscope

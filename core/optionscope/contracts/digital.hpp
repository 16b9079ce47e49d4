#pragma once

#include <memory>
#include <span>
#include <vector>

#include "optionscope/contracts/path_setting.hpp"
#include "optionscope/contracts/terms.hpp"

namespace optionscope {

enum class Pays { cash, asset };

constexpr auto choices(Pays /*unused*/) { return std::array{Kind{"cash", "Cash"}, Kind{"asset", "The asset"}}; }

struct Digital {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Pays pays = Pays::cash;
    double cash = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{
        "digital", "Digital",
        "Pays a fixed sum, or the asset, if the price ends strictly above (call) or below (put) the strike."};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.pays, {.name = "pays", .label = "Pays", .help = "What the holder receives."});
        field(self.cash, onlyWhen({"pays", "cash"}, sumField("cash", "Cash", "The sum paid.")));
        exerciseFields(self, field);
    }

    [[nodiscard]] std::vector<Level> levels() const { return {{"Strike", strike}}; }
    [[nodiscard]] Dates dates() const { return {expiry}; }
    [[nodiscard]] static bool jumps() { return true; }
    void payoff(std::span<const double> prices, std::span<double> payoffs) const;
    [[nodiscard]] std::unique_ptr<PathPayoff> pathPayoff(const PathSetting& setting) const;
};

}  // namespace optionscope

#pragma once

#include <cmath>
#include <cstddef>

#include "optionscope/schema/field.hpp"
#include "optionscope/schema/per_asset.hpp"

namespace optionscope {

/// Today's prices and rates. Rates are continuously compounded, per year.
struct Market {
    PerAsset spot = 100;
    double rate = 0.05;
    PerAsset dividendYield = 0;

    static void fields(auto& self, auto&& field) {
        field(self.spot, {.name = "spot",
                          .label = "Spot",
                          .help = "The asset's price today.",
                          .required = true,
                          .unit = Unit::money,
                          .range = positive,
                          .limit = moneyLimit});
        field(self.rate, {.name = "rate",
                          .label = "Interest rate",
                          .help = "The risk-free rate per year, continuously compounded.",
                          .required = true,
                          .unit = Unit::fraction,
                          .limit = 100,
                          .unlikely = 0.5,
                          .usual = {-0.02, 0.15}});
        field(self.dividendYield,
              {.name = "dividendYield",
               .label = "Dividend yield",
               .help = "Continuous, per year. For a currency it is the foreign rate; for a future, the interest rate.",
               .unit = Unit::fraction,
               .limit = 100,
               .unlikely = 0.5,
               .usual = {0, 0.15}});
    }

    [[nodiscard]] std::size_t assetCount() const { return spot.size(); }

    /// The risk-neutral growth rate of an asset's price.
    [[nodiscard]] double carry(std::size_t asset) const { return rate - dividendYield[asset]; }
    [[nodiscard]] double discount(double time) const { return std::exp(-rate * time); }
    [[nodiscard]] double forward(std::size_t asset, double time) const {
        return spot[asset] * std::exp(carry(asset) * time);
    }
};

}  // namespace optionscope

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/analysis/final_price.hpp"

namespace optionscope {

/// How the price is distributed on a later date: by the model's law where it has one, and otherwise by a sample.
struct PriceOnDate {
    std::shared_ptr<const FinalPrice> exact;
    /// Empty unless there is no law, or a sample was insisted on.
    std::vector<double> sample{};

    static JobPtr<PriceOnDate> start(const Request& request, double time, std::optional<double> drift,
                                     bool mustSample = false);

    /// The chance of a price within any of these stretches, with a standard error if it is sampled.
    [[nodiscard]] Estimate chanceWithin(std::span<const Range> stretches) const;
    /// Empty if the price is certain.
    [[nodiscard]] std::vector<double> densityAt(std::span<const double> prices) const;
};

}  // namespace optionscope

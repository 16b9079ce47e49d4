#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "optionscope/contracts/contract.hpp"

// What a contract on one asset has become by a later date.

namespace optionscope {

/// How the price gets to a later date: in a straight line from the market's spot.
struct Passage {
    const Market& market;
    double time = 0;
    double endPrice = 0;

    [[nodiscard]] double priceAt(double date) const {
        return std::lerp(market.spot[0], endPrice, time > 0 ? std::min(date / time, 1.0) : 0);
    }
};

/// Its dates count from the end of the passage.
struct Aged {
    /// Empty if nothing is left to chance.
    std::optional<Contract> contract{};
    /// What is then certain to be paid, and when.
    double sum = 0;
    double due = 0;
    /// A sentence on what was assumed of the path. It is empty if the path does not matter.
    std::string_view assumption{};
};

/// The passage must end by the contract's expiry. The holder has not exercised. A contract whose past has no place
/// among its fields is refused.
Aged aged(const Contract& single, const Passage& passage);

}  // namespace optionscope

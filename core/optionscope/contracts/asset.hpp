#pragma once

#include "optionscope/contracts/forward.hpp"

namespace optionscope {

/// It is only ever a leg. However long it is held it is worth the spot, so methods price it as if it were sold today.
struct Asset {
    static constexpr double expiry = 0;

    static constexpr Kind kind{"asset", "Underlying",
                               "The underlying asset, held from today. It collects the dividends, and a yield buys "
                               "more of it."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Forward asForward() { return {.strike = 0, .expiry = expiry}; }
    [[nodiscard]] static Description describe() { return Description::paying(Amount::of({.shares = 1}), expiry); }
};

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/market/market.hpp"
#include "optionscope/models/model.hpp"

namespace optionscope {

/// What every method is given, already validated.
struct Problem {
    Market market{};
    Model model{};
    Contract contract{};
    /// Extra time before the contract's first date after time 0. Theta is the value that this adds, per year, negated.
    double headStart = 0;

    [[nodiscard]] double timeLeft() const { return expiryOf(contract) + headStart; }

    /// The same market and model, for one leg.
    [[nodiscard]] Problem with(const SingleContract& leg) const { return {market, model, asContract(leg), headStart}; }

    /// The standard deviation of an asset's log return up to expiry.
    [[nodiscard]] double spread(std::size_t asset = 0) const {
        return volatilityOf(model, asset) * std::sqrt(timeLeft());
    }

    [[nodiscard]] double widestSpread() const {
        double widest = 0;
        for (std::size_t asset = 0; asset < market.assetCount(); ++asset) widest = std::max(widest, spread(asset));
        return widest;
    }
};

}  // namespace optionscope

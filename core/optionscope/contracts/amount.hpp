#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/contracts/terms.hpp"

namespace optionscope {

/// Many states of the market and the contract at one time: the nodes of a tree, or a block of paths.
struct Observed {
    double time = 0;
    std::span<const std::span<const double>> prices{};     ///< by asset
    std::span<const std::span<const double>> variables{};  ///< in the order of the contract's description
};

/// Gives an amount in each state.
using Payout = std::function<void(const Observed&, std::span<double> amounts)>;

/// For a payout that needs one asset's price alone.
void payOn(const Payout& payout, double time, std::span<const double> prices, std::span<double> amounts);
double payOn(const Payout& payout, double time, double price);

/// Pays `cash` + `shares` × the price, wherever the price is strictly beyond `level` on one side, or else everywhere.
/// The law of the final price is enough to value it.
struct LinearPayoff {
    double cash = 0;
    double shares = 0;
    std::optional<Right> side{};  ///< a call's is above the level
    double level = 0;
    /// Whether it is a vanilla option's, struck at the level.
    bool isOption = false;

    static LinearPayoff option(Right right, double strike) {
        return {-signOf(right) * strike, signOf(right), right, strike, true};
    }
    [[nodiscard]] double at(double price) const { return cash + shares * price; }
};

/// A sum that a contract pays or remembers, with what methods need to know of its shape.
struct Amount {
    Payout payout;
    /// The prices at which it bends or jumps, if it depends on one asset's price alone and is straight between them.
    std::optional<std::vector<double>> breaks{};
    bool jumps = false;
    bool variesWithTime = false;
    /// Whether it may grow as any power of a price, and not just in proportion to it.
    bool mayGrowFast = false;
    std::optional<LinearPayoff> linear{};

    static Amount of(const LinearPayoff& payoff);
    static Amount fixed(double sum);
    /// A vanilla option's payoff, with `underlying` in place of the price.
    static Amount optionOn(Payout underlying, Right right, double strike);
    /// The payoff of an option on the first asset, whose strike is this multiple of one of the contract's variables.
    static Amount optionStruckAt(std::size_t variable, Right right, double multiple = 1);

    [[nodiscard]] bool isOption() const { return linear && linear->isOption; }
    /// Empty unless it is the same in every state.
    [[nodiscard]] std::optional<double> sum() const {
        return linear && !linear->side && linear->shares == 0 ? std::optional(linear->cash) : std::nullopt;
    }
};

/// The value of one of the contract's variables.
Payout variableAt(std::size_t variable);
/// The first asset's price.
Payout firstPrice();

}  // namespace optionscope

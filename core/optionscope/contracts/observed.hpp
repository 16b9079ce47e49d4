#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/market/schedule.hpp"

namespace optionscope {

/// What a contract may keep of the first asset's path.
enum class Figure { average, geometricAverage, maximum, minimum };
inline constexpr std::size_t figureCount = 4;

constexpr bool isAverage(Figure figure) { return figure == Figure::average || figure == Figure::geometricAverage; }

/// What a contract's payoff needs of the past. No figures means that today's prices are enough.
struct History {
    std::vector<Figure> figures{};
    Schedule dates{};
    double pastShare = 0;  ///< of the average at expiry, for fixings before today
    /// Their average, or the extreme so far.
    std::optional<double> past{};
};

/// Many states of the market at one time: the nodes of a tree, or a block of paths.
struct Observed {
    double time = 0;
    std::span<const std::span<const double>> prices{};  ///< by asset
    std::array<std::span<const double>, figureCount> figures{};

    [[nodiscard]] std::span<const double> figure(Figure which) const {
        return figures.at(static_cast<std::size_t>(which));
    }
    void set(Figure which, std::span<const double> values) { figures.at(static_cast<std::size_t>(which)) = values; }
};

/// Gives what exercise would pay in each state.
using Payout = std::function<void(const Observed&, std::span<double> amounts)>;

}  // namespace optionscope

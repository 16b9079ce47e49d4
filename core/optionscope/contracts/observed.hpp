#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/market/schedule.hpp"

namespace optionscope {

/// What a contract may keep of the first asset's path.
enum class PathStatistic { average, geometricAverage, maximum, minimum };
inline constexpr std::size_t statisticCount = 4;

constexpr bool isAverage(PathStatistic statistic) {
    return statistic == PathStatistic::average || statistic == PathStatistic::geometricAverage;
}

/// What a contract's payoff needs of the past. No statistics means that today's prices are enough.
struct History {
    std::vector<PathStatistic> statistics{};
    Schedule dates{};
    double pastShare = 0;  ///< of the average at expiry, for fixings before today
    /// Their average, or the extreme so far.
    std::optional<double> past{};
};

/// Many states of the market at one time: the nodes of a tree, or a block of paths.
struct Observed {
    double time = 0;
    std::span<const std::span<const double>> prices{};  ///< by asset
    std::array<std::span<const double>, statisticCount> statistics{};

    [[nodiscard]] std::span<const double> statistic(PathStatistic which) const {
        return statistics.at(static_cast<std::size_t>(which));
    }
    void set(PathStatistic which, std::span<const double> values) {
        statistics.at(static_cast<std::size_t>(which)) = values;
    }
};

/// Gives what exercise would pay in each state.
using Payout = std::function<void(const Observed&, std::span<double> amounts)>;

}  // namespace optionscope

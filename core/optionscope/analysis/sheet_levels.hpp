#pragma once

#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

/// The numbers that a term sheet sets each price and each variable against, under the names of their terms. A test of
/// the least or the greatest of several counts for each of them, so a worst-of's barrier is a level of every asset.
struct SheetLevels {
    std::vector<std::vector<Level>> ofAssets{};
    std::vector<std::vector<Level>> ofVariables{};
    /// For each variable: whether some statement works it out from several assets' prices.
    std::vector<bool> joinsAssets{};

    static SheetLevels of(const Agenda& agenda, std::size_t assetCount);
};

}  // namespace optionscope

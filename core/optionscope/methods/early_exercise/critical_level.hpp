#pragma once

#include "optionscope/methods/early_exercise/candidates.hpp"

namespace optionscope {

/// One level that the search tried: exercising wherever at least `amount` is paid.
struct LevelTried {
    std::size_t candidate = 0;  ///< one that pays just that
    double amount = 0;
    double gain = 0;  ///< over never exercising on this date, summed over the paths
};

/// From the largest amount down.
std::vector<LevelTried> searchLevels(const Candidates& candidates, std::span<const double> later);

/// Exercises wherever the amount reaches the level that gains most (Andersen 2000). For a vanilla option that level is
/// a critical price. Null if no level gains.
std::shared_ptr<const ContinuationValue> fitLevel(const Candidates& candidates, std::span<const double> later);

}  // namespace optionscope

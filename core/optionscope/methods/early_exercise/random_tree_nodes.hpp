#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "optionscope/methods/early_exercise/random_tree.hpp"

namespace optionscope {

/// A finished node of a random tree. Its amounts are in today's money.
struct RandomNode {
    std::size_t level = 0;    ///< 0 at the root, and one more on each exercise date
    std::uint64_t place = 0;  ///< within its level; its parent's is this over the number of branches
    double time = 0;
    double price = 0;                  ///< of the first asset
    std::optional<double> exercise{};  ///< if that is a choice between today and expiry, and pays anything
    double high = 0;
    double low = 0;
};

using NodeFilter = std::function<bool(std::size_t level, std::uint64_t place)>;

/// The nodes that `isWanted` picks from the first of the trees that price a leg, each after its branches.
JobPtr<std::vector<RandomNode>> growFirstTree(const RandomTree& method, const Problem& leg, NodeFilter isWanted);

/// The low estimator's choice for one branch, made on the mean of the others (Broadie and Glasserman 1997).
inline bool othersSuggestExercise(double exercise, double sumOfOthers, double branches) {
    return exercise * (branches - 1) >= sumOfOthers;
}

}  // namespace optionscope

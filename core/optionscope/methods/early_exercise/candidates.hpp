#pragma once

#include <cstdint>
#include <functional>

#include "optionscope/market/path_block.hpp"
#include "optionscope/methods/early_exercise/exercise_rule.hpp"

namespace optionscope {

/// The paths on which exercise would pay on one date, packed into blocks.
struct Candidates {
    std::vector<ExerciseState> blocks{};  ///< the unused end of the last has amounts of 0
    std::vector<std::uint32_t> paths{};
    std::vector<double> discounts{};  ///< one for all, or else one for each

    /// For as many paths as this, so that no list ever doubles.
    void reserve(std::size_t pathCount) {
        blocks.reserve(pathCount / blockSize + 1);
        paths.reserve(pathCount);
    }

    /// Takes those among the first `count` of a block, whose own first is number `firstPath`.
    void add(const ExerciseState& state, const PathBlock& block, std::size_t firstPath, std::size_t count);

    [[nodiscard]] std::size_t size() const { return paths.size(); }
    [[nodiscard]] double discount(std::size_t i) const { return discounts[discounts.size() > 1 ? i : 0]; }
    [[nodiscard]] double amount(std::size_t i) const { return blocks[i / blockSize].amounts[i % blockSize]; }
    [[nodiscard]] double variable(std::size_t which, std::size_t i) const {
        return blocks[i / blockSize].variables[which][i % blockSize];
    }
};

/// Fits one date's continuation value, given what each candidate goes on to get by waiting, in money of that date.
using ContinuationFitter =
    std::function<std::shared_ptr<const ContinuationValue>(const Candidates&, std::span<const double> later)>;

}  // namespace optionscope

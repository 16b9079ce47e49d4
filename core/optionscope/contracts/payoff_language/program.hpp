#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "optionscope/math/column.hpp"

namespace optionscope::payoff_language {

enum class Operation {
    // These push a value.
    number,
    price,
    average,
    geometricAverage,
    maximum,
    minimum,
    time,
    // These replace one.
    negate,
    abs,
    exp,
    log,
    sqrt,
    // These replace two.
    add,
    subtract,
    multiply,
    divide,
    power,
    max,
    min,
    less,
    lessOrEqual,
    greater,
    greaterOrEqual,
    equal,
    unequal,
    // This replaces three.
    choose,
};

struct Instruction {
    Operation operation = Operation::number;
    double number = 0;
    std::size_t asset = 0;
};

/// A typed payoff, compiled to postfix instructions that each work on a whole block of paths.
class Program {
public:
    /// Throws an Error, with no field, whose message points at the character. Names are checked against the number
    /// of assets if it is given.
    static Program compile(std::string_view text, std::optional<std::size_t> assetCount);

    [[nodiscard]] bool uses(Operation operation) const;
    /// Whether it holds a comparison or an `if`.
    [[nodiscard]] bool mayJump() const;

    /// `load` fills a column for each instruction that names something. A value that is not a number spreads to the
    /// result, unless `if` passes over it.
    const Column& run(const std::function<void(const Instruction&, Column&)>& load);

private:
    std::vector<Instruction> instructions_;
    std::vector<Column> stack_;
};

}  // namespace optionscope::payoff_language

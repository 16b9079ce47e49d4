#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <vector>

#include "optionscope/math/column.hpp"

namespace optionscope::payoff_language {

enum class Operation {
    // These push a value.
    number,
    price,
    variable,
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
    square,
    negation,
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
    both,
    either,
    // This replaces three.
    choose,
};

/// How many values it takes from the stack.
constexpr int operandsOf(Operation operation) {
    return operation < Operation::negate ? 0 : operation < Operation::add ? 1 : operation < Operation::choose ? 2 : 3;
}
/// Whether it gives 1 for true and 0 for false.
constexpr bool isTest(Operation operation) {
    return operation == Operation::negation || (operation >= Operation::less && operation < Operation::choose);
}
/// Whether its value has a jump or a kink.
constexpr bool branches(Operation operation) {
    return operation == Operation::abs || operation == Operation::negation || operation >= Operation::max;
}

struct Instruction {
    Operation operation = Operation::number;
    double number = 0;
    /// The asset of a price, or the place of a variable. For a number that a term gave, 1 more than the term's place.
    std::size_t index = 0;
};

/// An expression, as postfix instructions that each work on a whole block of paths.
struct Program {
    std::vector<Instruction> instructions{};

    [[nodiscard]] bool uses(Operation operation) const;
    /// Whether it holds a test or an `if`.
    [[nodiscard]] bool mayJump() const;
};

/// out = operation(operands), for the first `count` paths, rounded up to a multiple of 8. `out` may be an operand. A
/// value that is not a number spreads to the result, unless `if`, `and` or `or` passes over it.
void apply(Operation operation, const Column* const* operands, Column& out, std::size_t count);

/// Runs programs, and keeps their scratch space.
class Evaluator {
public:
    /// Gives the column for an instruction that names something: one of its own, or the scratch column, filled.
    using Load = std::function<const Column&(const Instruction&, Column& scratch)>;
    /// Stands in for `apply` at each test and each `if`.
    using Judge = std::function<void(const Instruction&, const Column* const* operands, Column& out)>;

    /// The result is valid until the next run. Each branch that a path takes is folded into `branchesTaken`, if given,
    /// so two paths with the same entry there lie on one smooth piece of the expression.
    const Column& run(const Program& program, const Load& load, std::size_t count = blockSize,
                      Column* branchesTaken = nullptr, const Judge& judge = {});

private:
    std::deque<Column> scratch_;
    std::vector<const Column*> stack_;
};

/// Folds one more branch into a path's record of those taken.
inline double withBranch(double record, bool isTaken) { return 0.8191725133961645 * record + (isTaken ? 1 : 0); }

}  // namespace optionscope::payoff_language

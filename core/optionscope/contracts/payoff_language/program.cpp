#include "optionscope/contracts/payoff_language/program.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "optionscope/math/column_functions.hpp"

namespace optionscope::payoff_language {
namespace {

template <class Function>
void replace(Column& a, Function function) {
    std::transform(a.begin(), a.end(), a.begin(), function);
}

/// For functions that would otherwise hide a NaN.
template <class Function>
void combineStrictly(Column& a, const Column& b, Function function) {
    for (std::size_t i = 0; i < blockSize; ++i) {
        a[i] = std::isunordered(a[i], b[i]) ? std::nan("") : static_cast<double>(function(a[i], b[i]));
    }
}

void apply(Operation operation, Column& a) {
    switch (operation) {
        case Operation::negate: return scale(a, -1);
        case Operation::abs: return compute(a, lanes::abs, a);
        case Operation::exp: return exponentials(a, a);
        case Operation::sqrt: return compute(a, lanes::sqrt, a);
        default: return replace(a, [](double x) { return std::log(x); });
    }
}

void apply(Operation operation, Column& a, const Column& b) {
    switch (operation) {
        case Operation::add: return compute(a, std::plus{}, a, b);
        case Operation::subtract: return compute(a, std::minus{}, a, b);
        case Operation::multiply: return compute(a, std::multiplies{}, a, b);
        case Operation::divide: return compute(a, std::divides{}, a, b);
        case Operation::power: return combineStrictly(a, b, [](double x, double y) { return std::pow(x, y); });
        case Operation::max: return combineStrictly(a, b, [](double x, double y) { return std::max(x, y); });
        case Operation::min: return combineStrictly(a, b, [](double x, double y) { return std::min(x, y); });
        case Operation::less: return combineStrictly(a, b, std::less{});
        case Operation::lessOrEqual: return combineStrictly(a, b, std::less_equal{});
        case Operation::greater: return combineStrictly(a, b, std::greater{});
        case Operation::greaterOrEqual: return combineStrictly(a, b, std::greater_equal{});
        case Operation::equal: return combineStrictly(a, b, std::equal_to{});
        default: return combineStrictly(a, b, std::not_equal_to{});
    }
}

void choose(Column& condition, const Column& ifTrue, const Column& ifFalse) {
    for (std::size_t i = 0; i < blockSize; ++i) {
        if (!std::isnan(condition[i])) condition[i] = condition[i] != 0 ? ifTrue[i] : ifFalse[i];
    }
}

}  // namespace

bool Program::uses(Operation operation) const {
    return std::any_of(instructions_.begin(), instructions_.end(),
                       [=](const Instruction& each) { return each.operation == operation; });
}

bool Program::mayJump() const {
    return std::any_of(instructions_.begin(), instructions_.end(),
                       [](const Instruction& each) { return each.operation >= Operation::less; });
}

const Column& Program::run(const std::function<void(const Instruction&, Column&)>& load) {
    std::size_t depth = 0;
    for (const Instruction& instruction : instructions_) {
        const Operation operation = instruction.operation;
        if (operation < Operation::negate) {
            if (depth == stack_.size()) stack_.emplace_back();
            Column& pushed = stack_[depth++];
            operation == Operation::number ? pushed.fill(instruction.number) : load(instruction, pushed);
        } else if (operation < Operation::add) {
            apply(operation, stack_[depth - 1]);
        } else if (operation < Operation::choose) {
            --depth;
            apply(operation, stack_[depth - 1], stack_[depth]);
        } else {
            depth -= 2;
            choose(stack_[depth - 1], stack_[depth], stack_[depth + 1]);
        }
    }
    return stack_.front();
}

}  // namespace optionscope::payoff_language

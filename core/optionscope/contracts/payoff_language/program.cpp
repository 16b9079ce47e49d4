#include "optionscope/contracts/payoff_language/program.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "optionscope/math/column_functions.hpp"

namespace optionscope::payoff_language {
namespace {

constexpr Lanes notANumber = lanes::all(std::numeric_limits<double>::quiet_NaN());

// NOLINTNEXTLINE(misc-redundant-expression): only a NaN differs from itself.
LaneMask isNumber(Lanes value) { return value == value; }
Lanes truthOf(LaneMask holds) { return lanes::where(holds, lanes::all(1)); }

/// For functions that would otherwise hide a NaN.
template <class Function>
auto strictly(Function function) {
    return [function](Lanes a, Lanes b) { return (isNumber(a) & isNumber(b)) ? function(a, b) : notANumber; };
}

template <class Relation>
auto comparing(Relation relation) {
    return strictly([relation](Lanes a, Lanes b) { return truthOf(relation(a, b)); });
}

/// 1 or 0, or still not a number.
Lanes asTruth(Lanes value) { return isNumber(value) ? truthOf(value != 0) : value; }

void recordBranches(Operation operation, const Column* const* operands, Column& record, std::size_t count) {
    const Column& a = *operands[0];
    const Column& b = *operands[operandsOf(operation) == 2 ? 1 : 0];
    for (std::size_t i = 0; i < count; ++i) {
        switch (operation) {
            case Operation::abs: record[i] = withBranch(record[i], a[i] < 0); break;
            case Operation::negation:
            case Operation::choose: record[i] = withBranch(record[i], a[i] != 0); break;
            case Operation::both:
            case Operation::either: record[i] = withBranch(withBranch(record[i], a[i] != 0), b[i] != 0); break;
            case Operation::equal:
            case Operation::unequal: record[i] = withBranch(record[i], a[i] == b[i]); break;
            case Operation::lessOrEqual:
            case Operation::greater: record[i] = withBranch(record[i], a[i] > b[i]); break;
            default: record[i] = withBranch(record[i], a[i] < b[i]);
        }
    }
}

}  // namespace

bool Program::uses(Operation operation) const {
    return std::any_of(instructions.begin(), instructions.end(),
                       [=](const Instruction& each) { return each.operation == operation; });
}

bool Program::mayJump() const {
    return std::any_of(instructions.begin(), instructions.end(), [](const Instruction& each) {
        return isTest(each.operation) || each.operation == Operation::choose;
    });
}

void apply(Operation operation, const Column* const* operands, Column& out, std::size_t count) {
    count = (count + 7) / 8 * 8;
    const double* a = operands[0]->data();
    const auto each = [&](auto formula, auto... others) {
        const auto body = [formula](double* to, auto... from) { lanes::store(to, formula(lanes::load(from)...)); };
        forEachVector(count, body, out.data(), a, others->data()...);
    };
    const auto pairs = [&](auto formula) { each(formula, operands[1]); };
    switch (operation) {
        case Operation::negate: return each(std::negate{});
        case Operation::abs: return each([](Lanes x) { return lanes::abs(x); });
        case Operation::exp: return exponentials(out, *operands[0]);
        case Operation::log: return each([](Lanes x) { return Lanes{std::log(x[0]), std::log(x[1])}; });
        case Operation::sqrt: return each([](Lanes x) { return lanes::sqrt(x); });
        case Operation::square: return each([](Lanes x) { return x * x; });
        case Operation::negation: return each([](Lanes x) { return 1 - asTruth(x); });
        case Operation::add: return pairs(std::plus{});
        case Operation::subtract: return pairs(std::minus{});
        case Operation::multiply: return pairs(std::multiplies{});
        case Operation::divide: return pairs(std::divides{});
        case Operation::power:
            return pairs(strictly([](Lanes x, Lanes y) { return Lanes{std::pow(x[0], y[0]), std::pow(x[1], y[1])}; }));
        case Operation::max: return pairs(strictly([](Lanes x, Lanes y) { return lanes::max(x, y); }));
        case Operation::min: return pairs(strictly([](Lanes x, Lanes y) { return lanes::min(x, y); }));
        case Operation::less: return pairs(comparing(std::less{}));
        case Operation::lessOrEqual: return pairs(comparing(std::less_equal{}));
        case Operation::greater: return pairs(comparing(std::greater{}));
        case Operation::greaterOrEqual: return pairs(comparing(std::greater_equal{}));
        case Operation::equal: return pairs(comparing(std::equal_to{}));
        case Operation::unequal: return pairs(comparing(std::not_equal_to{}));
        case Operation::both: return pairs([](Lanes x, Lanes y) { return asTruth(x) == 1 ? asTruth(y) : asTruth(x); });
        case Operation::either: return pairs([](Lanes x, Lanes y) { return x == 0 ? asTruth(y) : asTruth(x); });
        default:
            return each([](Lanes test, Lanes yes, Lanes no) { return isNumber(test) ? (test != 0 ? yes : no) : test; },
                        operands[1], operands[2]);
    }
}

const Column& Evaluator::run(const Program& program, const Load& load, std::size_t count, Column* branchesTaken,
                             const Judge& judge) {
    stack_.clear();
    for (const Instruction& instruction : program.instructions) {
        const Operation operation = instruction.operation;
        const std::size_t place = stack_.size() - operandsOf(operation);
        if (place == scratch_.size()) scratch_.emplace_back();
        Column& own = scratch_[place];
        const Column* result = &own;
        if (operation == Operation::number) {
            std::fill_n(own.begin(), (count + 7) / 8 * 8, instruction.number);
        } else if (operandsOf(operation) == 0) {
            result = &load(instruction, own);
        } else if (judge && (isTest(operation) || operation == Operation::choose)) {
            judge(instruction, &stack_[place], own);
        } else {
            if (branchesTaken != nullptr && branches(operation))
                recordBranches(operation, &stack_[place], *branchesTaken, count);
            apply(operation, &stack_[place], own, count);
        }
        stack_.resize(place);
        stack_.push_back(result);
    }
    return *stack_.front();
}

}  // namespace optionscope::payoff_language

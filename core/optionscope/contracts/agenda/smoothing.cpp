#include "optionscope/contracts/agenda/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;

bool keepsWholeNumbers(Operation operation) {
    return operation != Operation::exp && operation != Operation::log && operation != Operation::sqrt &&
           operation != Operation::divide && operation != Operation::power;
}

/// Whether a value is other than 0. For whole numbers, that is linear between them.
Lanes degreeOf(Lanes value, bool isWhole) {
    const Lanes sharp = lanes::where(lanes::abs(value) > 0, lanes::all(1));
    return isWhole ? lanes::min(sharp, lanes::abs(value)) : sharp;
}

/// From the gap, the first value less the second.
void compareWholeNumbers(Operation relation, const Column& gaps, Column& out) {
    const auto ramp = [&](double slope, double atZero) {
        compute(
            out, [=](Lanes gap) { return lanes::min(lanes::positivePart(atZero + slope * gap), lanes::all(1)); }, gaps);
    };
    switch (relation) {
        case Operation::less: return ramp(-1, 0);
        case Operation::lessOrEqual: return ramp(-1, 1);
        case Operation::greater: return ramp(1, 0);
        case Operation::greaterOrEqual: return ramp(1, 1);
        case Operation::equal:
            return compute(
                out, [](Lanes gap) { return 1 - degreeOf(gap, true); }, gaps);
        default:
            return compute(
                out, [](Lanes gap) { return degreeOf(gap, true); }, gaps);
    }
}

std::vector<double> finiteInOrder(const Column& values) {
    std::vector<double> finite;
    std::copy_if(values.begin(), values.end(), std::back_inserter(finite),
                 [](double value) { return std::isfinite(value); });
    std::sort(finite.begin(), finite.end());
    return finite;
}

/// For a normal law this is the standard deviation, but a few far values do not move it.
double spreadOfOrdered(const std::vector<double>& ordered) {
    const std::size_t tail = ordered.size() * 16 / 100;
    return ordered.empty() ? 0 : (ordered[ordered.size() - 1 - tail] - ordered[tail]) / 2;
}

}  // namespace

Smoothing::Smoothing(std::shared_ptr<const Agenda> agenda) : agenda_(std::move(agenda)) {
    std::vector<Values> variables(agenda_->variables.size(), Values::whole);
    std::vector<Values> before;
    do {
        before = variables;
        const auto visit = [&](const Statement& statement) {
            const Values values = classify(statement.value, variables);
            if (statement.type == Statement::Type::set)
                variables[statement.variable] = std::max(variables[statement.variable], values);
            if (statement.type == Statement::Type::condition) conditions_[&statement].isWhole = values == Values::whole;
        };
        for (const Block& block : agenda_->blocks) forEachStatement(block.statements, visit);
    } while (variables != before);
    for (auto& [statement, condition] : conditions_) {
        std::vector<std::size_t>& found = condition.variables;
        const auto add = [&found](const Statement& inner) {
            if (inner.type == Statement::Type::set &&
                std::find(found.begin(), found.end(), inner.variable) == found.end())
                found.push_back(inner.variable);
        };
        forEachStatement(statement->body, add);
        forEachStatement(statement->otherwise, add);
    }
}

Smoothing::Values Smoothing::classify(const payoff_language::Program& program, const std::vector<Values>& variables) {
    std::vector<Values> stack;
    for (const Instruction& instruction : program.instructions) {
        const Operation operation = instruction.operation;
        const std::size_t place = stack.size() - operandsOf(operation);
        Values made = keepsWholeNumbers(operation) ? Values::whole : Values::few;
        if (operation == Operation::price) made = Values::ranging;
        if (operation == Operation::variable) made = variables[instruction.index];
        if (operation == Operation::time || instruction.number != std::floor(instruction.number)) made = Values::few;
        if (isTest(operation) || operation == Operation::choose) tests_[&instruction] = {stack[place], stack.back()};
        for (std::size_t i = place + (operation == Operation::choose ? 1 : 0); i < stack.size(); ++i)
            made = std::max(made, stack[i]);
        stack.resize(place);
        stack.push_back(isTest(operation) ? Values::whole : made);
    }
    return stack.empty() ? Values::whole : stack.back();
}

Smoothing Smoothing::withWidths(double share, double factor) const {
    Smoothing widened = *this;
    widened.lastGaps_.clear();
    widened.share_ = share;
    widened.factor_ = factor;
    return widened;
}

void Smoothing::noteSpread(Place place, const Column& gaps) {
    const std::vector<double> ordered = finiteInOrder(gaps);
    Spread spread{spreadOfOrdered(ordered), unbounded};
    for (std::size_t i = 1; i < ordered.size(); ++i) {
        if (ordered[i] == ordered[i - 1]) spread.room = std::min(spread.room, std::abs(ordered[i]));
    }
    // A test that is repeated has a bias of about its width squared over the move between its dates. The geometric
    // mean of that move and the spread keeps the bias the same however close the dates are.
    if (const auto [last, isFirst] = lastGaps_.try_emplace(place.first, gaps); !isFirst) {
        addScaled(last->second, -1, gaps);
        spread.size = std::sqrt(spread.size * std::min(spread.size, spreadOfOrdered(finiteInOrder(last->second))));
        last->second = gaps;
    }
    spreads_[place] = spread;
}

void Smoothing::apply(const Instruction& instruction, std::size_t date, const Column* const* operands, Column& out) {
    const Operation operation = instruction.operation;
    const Test test = tests_.at(&instruction);
    const auto first = [isWhole = test.first == Values::whole](Lanes value) { return degreeOf(value, isWhole); };
    const auto second = [isWhole = test.second == Values::whole](Lanes value) { return degreeOf(value, isWhole); };
    if (operation == Operation::negation) {
        return compute(
            out, [=](Lanes value) { return 1 - first(value); }, *operands[0]);
    }
    if (operation == Operation::choose) {
        return compute(
            out, [=](Lanes value, Lanes yes, Lanes no) { return blend(first(value), yes, no); }, *operands[0],
            *operands[1], *operands[2]);
    }
    if (operation == Operation::both || operation == Operation::either) {
        const auto join = [=](Lanes a, Lanes b) {
            return operation == Operation::both ? first(a) * second(b) : 1 - (1 - first(a)) * (1 - second(b));
        };
        return compute(out, join, *operands[0], *operands[1]);
    }

    Column gaps;  // NOLINT(*-member-init): filled on the next line
    compute(gaps, std::minus{}, *operands[0], *operands[1]);
    const Values values = std::max(test.first, test.second);
    if (values == Values::whole) return compareWholeNumbers(operation, gaps, out);
    payoff_language::apply(operation, operands, out, blockSize);
    if (values == Values::few || operation == Operation::equal || operation == Operation::unequal) return;
    if (share_ == 0) return noteSpread({&instruction, date}, gaps);

    const auto spread = spreads_.find({&instruction, date});
    const double width =
        spread == spreads_.end() ? 0 : factor_ * std::min(share_ * spread->second.size, spread->second.room / 2);
    if (!(width > 1e-200)) return;
    const bool risesWithGap = operation == Operation::greater || operation == Operation::greaterOrEqual;
    // The cubic has no kink at either end, which gamma would feel. A gap of exactly 0 is no accident, and stays sharp.
    const auto smooth = [perWidth = (risesWithGap ? 1 : -1) / width](Lanes sharp, Lanes gap) {
        const Lanes x = gap * perWidth;
        return ((lanes::abs(x) < 1) & (gap != 0)) ? 0.5 + x * (0.75 - 0.25 * x * x) : sharp;
    };
    compute(out, smooth, out, gaps);
}

void Smoothing::truthOf(const Statement& condition, const Column& values, Column& out) const {
    compute(
        out, [isWhole = conditions_.at(&condition).isWhole](Lanes value) { return degreeOf(value, isWhole); }, values);
}

}  // namespace optionscope

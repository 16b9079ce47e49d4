#include "optionscope/contracts/agenda/agenda_runner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/agenda/smoothing.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// The square of a payment must stay finite.
constexpr double largestPayment = 1e100;

}  // namespace

template <class Formula, class... Columns>
void AgendaRunner::update(Column& out, Formula formula, const Columns&... in) const {
    const auto body = [formula](double* to, auto... from) { lanes::store(to, formula(lanes::load(from)...)); };
    forEachVector((frame_->count + 7) / 8 * 8, body, out.data(), in.data()...);
}

Column* AgendaRunner::run(std::size_t date, const AgendaFrame& frame) {
    frame_ = &frame;
    date_ = date;
    time_ = agenda_->dates[date].time;
    firstChoice_ = 0;
    hasPaid_ = false;
    for (const std::size_t place : agenda_->dates[date].blocks) {
        const Block& block = agenda_->blocks[place];
        runAll(block.statements, frame.alive, 0);
        firstChoice_ += block.choicesAreHolders.size();
    }
    return hasPaid_ ? &paid_ : nullptr;
}

bool AgendaRunner::isEmpty(const Column& reached) const {
    return std::all_of(reached.begin(), reached.begin() + frame_->count, [](double share) { return share == 0; });
}

void AgendaRunner::runAll(const std::vector<Statement>& statements, Column& reached, std::size_t depth) {
    for (const Statement& statement : statements) {
        // A record of branches must not depend on which other paths share the block.
        if (frame_->branchesTaken == nullptr && isEmpty(reached)) return;
        switch (statement.type) {
            case Statement::Type::set: set(statement, reached, depth); break;
            case Statement::Type::pay: pay(statement, reached); break;
            case Statement::Type::stop:
                if (frame_->watch) frame_->watch(statement, reached, reached);
                update(reached, [] { return Lanes{}; });
                break;
            default: branch(statement, reached, depth);
        }
    }
}

const Column& AgendaRunner::evaluate(const Statement& statement) {
    using payoff_language::Operation;
    const auto load = [this](const payoff_language::Instruction& instruction, Column& scratch) -> const Column& {
        if (instruction.operation == Operation::price) return frame_->price(instruction.index);
        if (instruction.operation == Operation::variable) return *frame_->variables[instruction.index];
        update(scratch, [time = time_] { return lanes::all(time); });
        return scratch;
    };
    if (frame_->smoothing == nullptr)
        return evaluator_.run(statement.value, load, frame_->count, frame_->branchesTaken);
    return evaluator_.run(statement.value, load, blockSize, nullptr,
                          [this](const payoff_language::Instruction& test, const Column* const* operands, Column& out) {
                              frame_->smoothing->apply(test, date_, operands, out);
                          });
}

void AgendaRunner::set(const Statement& statement, const Column& reached, std::size_t depth) {
    const Column& values = evaluate(statement);
    if (frame_->watch) frame_->watch(statement, reached, values);
    Column& variable = *frame_->variables[statement.variable];
    // Outside any braces, only the paths that have stopped are passed over, and their variables no longer matter.
    if (depth == 0)
        return update(
            variable, [](Lanes fresh) { return fresh; }, values);
    update(
        variable, [](Lanes old, Lanes fresh, Lanes share) { return share != 0 ? fresh : old; }, variable, values,
        reached);
}

void AgendaRunner::pay(const Statement& statement, const Column& reached) {
    const Column& amounts = evaluate(statement);
    if (frame_->smoothing == nullptr) requireNumbers(statement, amounts, reached, largestPayment);
    if (frame_->watch) frame_->watch(statement, reached, amounts);
    if (!std::exchange(hasPaid_, true)) update(paid_, [] { return Lanes{}; });
    update(
        paid_,
        [](Lanes paid, Lanes amount, Lanes share) {
            return paid + lanes::where(lanes::abs(amount) <= largestPayment, share * amount);
        },
        paid_, amounts, reached);
}

void AgendaRunner::branch(const Statement& statement, Column& reached, std::size_t depth) {
    if (depth == taken_.size()) taken_.emplace_back();
    Column& taken = taken_[depth];
    if (frame_->smoothing != nullptr && !statement.isChoice()) return branchByDegrees(statement, reached, taken, depth);
    if (statement.isChoice()) {
        update(
            taken, [isOffered = frame_->choose ? 1.0 : 0.0](Lanes share) { return isOffered * share; }, reached);
        if (frame_->choose) frame_->choose(firstChoice_ + statement.choice, taken);
    } else {
        const Column& tests = evaluate(statement);
        requireNumbers(statement, tests, reached, unbounded);
        update(
            taken, [](Lanes test, Lanes share) { return lanes::where(test != 0, share); }, tests, reached);
        for (std::size_t i = 0; frame_->branchesTaken != nullptr && i < frame_->count; ++i)
            (*frame_->branchesTaken)[i] = payoff_language::withBranch((*frame_->branchesTaken)[i], tests[i] != 0);
    }
    if (frame_->watch) frame_->watch(statement, reached, taken);
    update(reached, std::minus{}, reached, taken);
    runAll(statement.body, taken, depth + 1);
    runAll(statement.otherwise, reached, depth + 1);
    update(reached, std::plus{}, reached, taken);
}

void AgendaRunner::branchByDegrees(const Statement& condition, Column& reached, Column& taken, std::size_t depth) {
    frame_->smoothing->truthOf(condition, evaluate(condition), taken);
    multiply(taken, reached);
    addScaled(reached, -1, taken);
    // Each branch starts from the same variables, and the two outcomes are blended by the shares that still run.
    const std::vector<std::size_t>& changed = frame_->smoothing->variablesSetIn(condition);
    std::vector<Column> others;
    others.reserve(changed.size());
    for (const std::size_t variable : changed) others.push_back(*frame_->variables[variable]);
    runAll(condition.body, taken, depth + 1);
    const auto exchange = [](double* a, double* b) {
        const Lanes first = lanes::load(a);
        lanes::store(a, lanes::load(b));
        lanes::store(b, first);
    };
    for (std::size_t i = 0; i < changed.size(); ++i)
        forEachVector(blockSize, exchange, others[i].data(), frame_->variables[changed[i]]->data());
    runAll(condition.otherwise, reached, depth + 1);
    addScaled(reached, 1, taken);
    const auto mix = [](Lanes ifTaken, Lanes ifNot, Lanes share, Lanes whole) {
        return blend(lanes::where(share > 0, share / whole), ifTaken, ifNot);
    };
    for (std::size_t i = 0; i < changed.size(); ++i) {
        Column& variable = *frame_->variables[changed[i]];
        update(variable, mix, others[i], variable, taken, reached);
    }
}

void AgendaRunner::requireNumbers(const Statement& statement, const Column& values, const Column& reached,
                                  double largest) const {
    LaneMask isFaulty{};
    for (std::size_t i = 0; i < frame_->count; i += laneCount)
        isFaulty |= ~(lanes::abs(lanes::load(&values[i])) <= largest) & (lanes::load(&reached[i]) != 0);
    for (std::size_t i = 0; lanes::any(isFaulty) && i < frame_->count; ++i) {
        if (reached[i] == 0 || std::abs(values[i]) <= largest) continue;
        const std::string where = "Line " + std::to_string(statement.line) + " (" + quote(statement.text) +
                                  "), at t = " + toText(time_, 6) + " and a price of " +
                                  toText(frame_->price(0)[i], 6) + ": ";
        if (std::isfinite(values[i]))
            throw Error(ErrorCode::limit, "contract.text", where + "The amount is beyond " + toText(largest) + '.');
        throw Error(ErrorCode::invalid, "contract.text",
                    where +
                        "This is not a finite number. Look, here or where its variables are set, for a division by "
                        "zero, or the log or root of a negative number. Variables start at 0.");
    }
}

}  // namespace optionscope

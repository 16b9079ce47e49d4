#include "optionscope/contracts/agenda/few_states.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <mutex>
#include <tuple>
#include <utility>

namespace optionscope {

struct Agenda::Memo {
    std::mutex lock;
    std::optional<double> spot;
    std::shared_ptr<const FewStates> states;
};

std::shared_ptr<Agenda::Memo> Agenda::freshMemo() { return std::make_shared<Memo>(); }

namespace {

using payoff_language::Instruction;
using payoff_language::Operation;

constexpr std::size_t mostLayersOnDate = 400;
/// Instructions and statements followed, which keeps the analysis to about a twentieth of a second.
constexpr std::size_t mostAnalysisWork = 400'000;
/// An expression with more possible values than this counts as ranging.
constexpr std::size_t mostValues = 16;
/// Each combination of a date's choices is valued for itself.
constexpr std::size_t mostChoicesOnDate = 4;

/// A value's slope along the axis, in each of the ways in which it may be free of this date's price. A break in such a
/// value stays sharp along the axis, where nothing smooths it.
using Slopes = std::vector<double>;

/// One variable in one state. If it ranges, its number means nothing.
struct Known {
    double number = 0;
    bool ranges = false;
    Slopes slopes{0};

    bool operator==(const Known&) const = default;
    bool operator<(const Known& other) const {
        return std::tie(number, ranges, slopes) < std::tie(other.number, other.ranges, other.slopes);
    }
};
using KnownState = std::vector<Known>;

/// The values that an expression may take. There are none listed if it ranges.
struct Domain {
    std::vector<double> values{};
    Slopes slopes{0};

    [[nodiscard]] bool ranges() const { return values.empty(); }
    [[nodiscard]] bool mayBe(bool truth) const {
        return ranges() ||
               std::any_of(values.begin(), values.end(), [=](double value) { return (value != 0) == truth; });
    }
};

struct BeyondLattice {};

template <class T>
void keepDistinct(std::vector<T>& list) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
}

/// For a value that a branch depends on.
void requireBlurred(const Slopes& slopes) {
    if (std::any_of(slopes.begin(), slopes.end(), [](double slope) { return slope != 0; })) throw BeyondLattice{};
}

Slopes eachPair(const Slopes& first, const Slopes& second, const auto& combine) {
    Slopes all;
    for (const double a : first) {
        for (const double b : second) all.push_back(combine(a, b));
    }
    if (!std::all_of(all.begin(), all.end(), [](double slope) { return std::isfinite(slope); })) throw BeyondLattice{};
    keepDistinct(all);
    if (all.size() > mostValues) throw BeyondLattice{};
    return all;
}

/// Of an operation on which some operand ranges, and which does not outgrow the price.
Slopes slopesOf(Operation operation, std::span<const Domain> operands) {
    const Domain& first = operands.front();
    const Domain& last = operands.back();
    if (branches(operation)) {
        const bool compares = operands.size() == 2 && operation < Operation::both;
        requireBlurred(compares ? eachPair(first.slopes, last.slopes, std::minus{}) : first.slopes);
        if (operands.size() == 2 && !compares) requireBlurred(last.slopes);
    }
    switch (operation) {
        case Operation::negate: return eachPair(first.slopes, {-1}, std::multiplies{});
        case Operation::add: return eachPair(first.slopes, last.slopes, std::plus{});
        case Operation::subtract: return eachPair(first.slopes, last.slopes, std::minus{});
        case Operation::divide: return eachPair(first.slopes, last.values, std::divides{});
        case Operation::multiply:
            return first.ranges() ? eachPair(first.slopes, last.values, std::multiplies{})
                                  : eachPair(last.slopes, first.values, std::multiplies{});
        case Operation::max:
        case Operation::min:
        case Operation::choose: {
            Slopes either = last.slopes;
            const Slopes& other = operands[operands.size() - 2].slopes;
            either.insert(either.end(), other.begin(), other.end());
            keepDistinct(either);
            return either;
        }
        default: return first.slopes;
    }
}

/// Follows every branch that the statements may take, from every state that they may be in.
class StateAnalysis {
public:
    StateAnalysis(const Agenda& agenda, double spot) : agenda_(agenda), spot_(spot) {}

    FewStates run() {
        const std::vector<std::vector<bool>> live = agenda_.liveVariables();
        std::vector<KnownState> states{KnownState(agenda_.variables.size())};
        FewStates found;
        for (std::size_t date = 0; date < agenda_.dates.size(); ++date) {
            const FewStates::Interval& interval = found.intervals.emplace_back(settle(states, live[date]));
            found.mostLayers = std::max(found.mostLayers, interval.layers.size());
            found.hasAxis |= interval.axis.has_value();
            if (agenda_.choicesOn(date).size() > mostChoicesOnDate) throw BeyondLattice{};
            time_ = agenda_.dates[date].time;
            for (const std::size_t block : agenda_.dates[date].blocks) follow(agenda_.blocks[block].statements, states);
        }
        found.intervals.emplace_back();
        return found;
    }

private:
    /// Forgets what is not live, and makes a variable that ranges in any state the axis of all.
    static FewStates::Interval settle(std::vector<KnownState>& states, const std::vector<bool>& live) {
        FewStates::Interval interval;
        for (std::size_t variable = 0; variable < live.size(); ++variable) {
            const bool ranges =
                live[variable] && std::any_of(states.begin(), states.end(),
                                              [=](const KnownState& state) { return state[variable].ranges; });
            if (ranges && std::exchange(interval.axis, variable)) throw BeyondLattice{};
            if (live[variable] && !ranges) {
                interval.keys.push_back(variable);
                continue;
            }
            for (KnownState& state : states) state[variable] = {0, ranges, {ranges ? 1.0 : 0.0}};
        }
        keepDistinct(states);
        if (states.size() > mostLayersOnDate) throw BeyondLattice{};
        for (const KnownState& state : states) {
            std::vector<double>& layer = interval.layers.emplace_back();
            for (const std::size_t key : interval.keys) layer.push_back(state[key].number);
        }
        return interval;
    }

    void follow(const std::vector<Statement>& statements, std::vector<KnownState>& states) {
        for (const Statement& statement : statements) {
            std::vector<KnownState> taken;
            std::vector<KnownState> rest;
            for (KnownState& state : std::exchange(states, {})) {
                spend(1 + statement.value.instructions.size());
                if (statement.type == Statement::Type::stop) continue;
                const Domain domain = statement.isChoice() ? Domain{{0, 1}} : domainOf(statement.value, state);
                if (statement.type == Statement::Type::set) {
                    if (domain.ranges()) rest.emplace_back(state)[statement.variable] = {0, true, domain.slopes};
                    for (const double value : domain.values) rest.emplace_back(state)[statement.variable] = {value};
                    continue;
                }
                const bool isPayment = statement.type == Statement::Type::pay;
                if (!isPayment) requireBlurred(domain.slopes);
                if (!isPayment && domain.mayBe(true)) taken.push_back(state);
                if (isPayment || domain.mayBe(false)) rest.push_back(std::move(state));
            }
            follow(statement.body, taken);
            follow(statement.otherwise, rest);
            states = std::move(rest);
            states.insert(states.end(), taken.begin(), taken.end());
            keepDistinct(states);
        }
    }

    void spend(std::size_t work) {
        if ((work_ += work) > mostAnalysisWork) throw BeyondLattice{};
    }

    Domain domainOf(const payoff_language::Program& program, const KnownState& state) {
        std::vector<Domain> stack;
        for (const Instruction& instruction : program.instructions) {
            const std::size_t place = stack.size() - operandsOf(instruction.operation);
            Domain result = place == stack.size() ? loaded(instruction, state)
                                                  : combined(instruction.operation, std::span(stack).subspan(place));
            stack.resize(place);
            stack.push_back(std::move(result));
        }
        return std::move(stack.front());
    }

    [[nodiscard]] Domain loaded(const Instruction& instruction, const KnownState& state) const {
        if (instruction.operation == Operation::price) return time_ == 0 ? Domain{{spot_}} : Domain{{}, {}};
        if (instruction.operation == Operation::time) return {{time_}};
        if (instruction.operation == Operation::number) return {{instruction.number}};
        const Known& known = state[instruction.index];
        return known.ranges ? Domain{{}, known.slopes} : Domain{{known.number}};
    }

    Domain combined(Operation operation, std::span<const Domain> operands) {
        if (operation == Operation::choose && !operands[0].mayBe(false)) return operands[1];
        if (operation == Operation::choose && !operands[0].mayBe(true)) return operands[2];
        std::size_t combinations = 1;
        for (const Domain& operand : operands) combinations *= operand.values.size();
        if (combinations > 0 && combinations <= blockSize) {
            std::vector<double> values = allResults(operation, operands, combinations);
            if (!values.empty() && values.size() <= mostValues) return {std::move(values)};
        }
        // With too many values to list, or one that is not finite, it is taken to range.
        if (combinations > 0) return {};
        if (mayOutgrowPrice(operation, operands)) throw BeyondLattice{};
        Slopes slopes = slopesOf(operation, operands);
        return isTest(operation) ? Domain{{0, 1}} : Domain{{}, std::move(slopes)};
    }

    /// Some operand ranges.
    static bool mayOutgrowPrice(Operation operation, std::span<const Domain> operands) {
        return operation == Operation::exp || operation == Operation::square || operation == Operation::power ||
               (operation == Operation::multiply && operands[0].ranges() && operands[1].ranges()) ||
               (operation == Operation::divide && operands[1].ranges());
    }

    /// By the evaluator's own arithmetic, so that a run meets these very numbers. Empty if one is not finite.
    std::vector<double> allResults(Operation operation, std::span<const Domain> operands, std::size_t count) {
        std::size_t stride = 1;
        for (std::size_t k = 0; k < operands.size(); ++k) {
            const std::vector<double>& values = operands[k].values;
            for (std::size_t i = 0; i < count; ++i) columns_[k][i] = values[i / stride % values.size()];
            stride *= values.size();
        }
        const std::array<const Column*, 3> given{columns_.data(), &columns_[1], &columns_[2]};
        apply(operation, given.data(), columns_[0], count);
        std::vector<double> results(columns_[0].begin(), columns_[0].begin() + count);
        if (!std::all_of(results.begin(), results.end(), [](double value) { return std::isfinite(value); })) return {};
        keepDistinct(results);
        return results;
    }

    std::array<Column, 3> columns_{};
    const Agenda& agenda_;
    double spot_;
    double time_ = 0;
    std::size_t work_ = 0;
};

}  // namespace

std::shared_ptr<const FewStates> FewStates::of(const Agenda& agenda, double spot) {
    if (agenda.dates.front().time > 0) spot = 0;
    Agenda::Memo& memo = *agenda.memo;
    const std::lock_guard guard(memo.lock);
    if (std::exchange(memo.spot, spot) == spot) return memo.states;
    memo.states.reset();
    try {
        memo.states = std::make_shared<const FewStates>(StateAnalysis(agenda, spot).run());
    } catch (const BeyondLattice&) {
        // The null answer is kept too.
    }
    return memo.states;
}

}  // namespace optionscope

#include "optionscope/contracts/agenda/few_states.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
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

/// What a value moves with, beyond the few-valued variables.
enum class Source { none, axis, price };

/// One variable in one state. If it has a source, it ranges, and its number means nothing.
struct Known {
    double number = 0;
    Source source = Source::none;

    auto operator<=>(const Known&) const = default;
};
using KnownState = std::vector<Known>;

/// The values that an expression may take. There are none listed if it ranges.
struct Domain {
    std::vector<double> values{};
    Source source = Source::none;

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
                live[variable] && std::any_of(states.begin(), states.end(), [=](const KnownState& state) {
                    return state[variable].source != Source::none;
                });
            if (ranges && std::exchange(interval.axis, variable)) throw BeyondLattice{};
            if (live[variable] && !ranges) {
                interval.keys.push_back(variable);
                continue;
            }
            for (KnownState& state : states) state[variable] = {0, ranges ? Source::axis : Source::none};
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
                    if (domain.ranges()) rest.emplace_back(state)[statement.variable] = {0, domain.source};
                    for (const double value : domain.values) rest.emplace_back(state)[statement.variable] = {value};
                    continue;
                }
                const bool isPayment = statement.type == Statement::Type::pay;
                if (!isPayment && domain.ranges() && domain.source == Source::axis) throw BeyondLattice{};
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
        if (instruction.operation == Operation::price) return time_ == 0 ? Domain{{spot_}} : Domain{{}, Source::price};
        if (instruction.operation == Operation::time) return {{time_}};
        if (instruction.operation == Operation::number) return {{instruction.number}};
        const Known& known = state[instruction.index];
        return known.source == Source::none ? Domain{{known.number}} : Domain{{}, known.source};
    }

    Domain combined(Operation operation, std::span<const Domain> operands) {
        if (operation == Operation::choose && !operands[0].mayBe(false)) return operands[1];
        if (operation == Operation::choose && !operands[0].mayBe(true)) return operands[2];
        Source source = Source::none;
        std::size_t combinations = 1;
        for (const Domain& operand : operands) {
            if (operand.ranges()) source = std::max(source, operand.source);
            combinations *= operand.values.size();
        }
        if (combinations > 0 && combinations <= blockSize) {
            std::vector<double> values = allResults(operation, operands, combinations);
            if (!values.empty() && values.size() <= mostValues) return {std::move(values)};
        }
        // A test on the price gives too many values to list only through the price.
        if (combinations > 0) return {{}, Source::price};
        const bool testRanges = operation != Operation::choose || operands[0].ranges();
        const Source tested = operation == Operation::choose ? operands[0].source : source;
        if ((branches(operation) && testRanges && tested == Source::axis) || mayOutgrowPrice(operation, operands))
            throw BeyondLattice{};
        return isTest(operation) ? Domain{{0, 1}} : Domain{{}, source};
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

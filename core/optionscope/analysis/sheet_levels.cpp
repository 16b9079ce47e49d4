#include "optionscope/analysis/sheet_levels.hpp"

#include <algorithm>
#include <bitset>
#include <string>

#include "optionscope/contracts/contract.hpp"

namespace optionscope {
namespace {

constexpr std::size_t mostLevelsEach = 8;

/// A bit for each asset, and then for each variable.
using Subjects = std::bitset<assetLimit + Agenda::variableLimit>;

/// What is known of a value on an expression's stack.
struct Operand {
    /// It is one of these, or the least or the greatest of them.
    Subjects isAmong{};
    /// The assets that it depends on.
    Subjects reads{};
    const payoff_language::Instruction* number = nullptr;
};

class LevelFinder {
public:
    explicit LevelFinder(const Agenda& agenda)
        : termNames_(agenda.terms), variables_(agenda.variables.size()), levels_(Subjects().size()) {}

    void read(const Statement& statement) {
        std::vector<Operand> stack;
        for (const payoff_language::Instruction& instruction : statement.value.instructions) {
            const auto count = static_cast<std::size_t>(operandsOf(instruction.operation));
            const Operand result = count == 0 ? leaf(instruction) : combine(instruction, std::span(stack).last(count));
            stack.resize(stack.size() - count);
            stack.push_back(result);
        }
        if (statement.type != Statement::Type::set) return;
        variables_[statement.variable].isAmong |= stack.back().isAmong;
        variables_[statement.variable].reads |= stack.back().reads;
    }

    [[nodiscard]] SheetLevels result(std::size_t assetCount) const {
        SheetLevels found;
        for (std::size_t asset = 0; asset < assetCount; ++asset) found.ofAssets.push_back(levels_[asset]);
        for (std::size_t i = 0; i < variables_.size(); ++i) {
            found.ofVariables.push_back(levels_[assetLimit + i]);
            found.joinsAssets.push_back(variables_[i].reads.count() > 1);
        }
        return found;
    }

private:
    using Operation = payoff_language::Operation;

    [[nodiscard]] Operand leaf(const payoff_language::Instruction& instruction) const {
        if (instruction.operation == Operation::number) return {.number = &instruction};
        Operand named;
        if (instruction.operation == Operation::price) named.reads = named.isAmong.set(instruction.index);
        if (instruction.operation == Operation::variable) {
            named = variables_[instruction.index];
            named.isAmong.set(assetLimit + instruction.index);
        }
        return named;
    }

    Operand combine(const payoff_language::Instruction& instruction, std::span<const Operand> operands) {
        const Operation operation = instruction.operation;
        Operand result;
        for (const Operand& operand : operands) {
            result.reads |= operand.reads;
            if (operation == Operation::max || operation == Operation::min) result.isAmong |= operand.isAmong;
        }
        if (operation == Operation::subtract ||
            (operation >= Operation::max && operation <= Operation::greaterOrEqual)) {
            mark(operands[0], operands[1]);
            mark(operands[1], operands[0]);
        }
        return result;
    }

    void mark(const Operand& tested, const Operand& bound) {
        if (bound.number == nullptr || bound.number->number <= 0) return;
        const std::size_t term = bound.number->index;
        const Level level{term > 0 ? termNames_[term - 1] : "Level", bound.number->number};
        const auto repeats = [&](const Level& each) { return term > 0 ? each == level : each.price == level.price; };
        for (std::size_t subject = 0; subject < levels_.size(); ++subject) {
            std::vector<Level>& own = levels_[subject];
            if (tested.isAmong[subject] && own.size() < mostLevelsEach && std::none_of(own.begin(), own.end(), repeats))
                own.push_back(level);
        }
    }

    std::vector<std::string> termNames_;
    std::vector<Operand> variables_;
    std::vector<std::vector<Level>> levels_;  ///< by subject
};

}  // namespace

SheetLevels SheetLevels::of(const Agenda& agenda, std::size_t assetCount) {
    LevelFinder finder(agenda);
    for (const Block& block : agenda.blocks)
        forEachStatement(block.statements, [&](const Statement& statement) { finder.read(statement); });
    return finder.result(assetCount);
}

}  // namespace optionscope

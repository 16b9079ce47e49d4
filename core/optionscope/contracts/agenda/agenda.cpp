#include "optionscope/contracts/agenda/agenda.hpp"

#include <algorithm>

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;

/// Turns the variables that are live after some statements into those that are live before them.
void traceBack(const std::vector<Statement>& statements, std::vector<bool>& live) {
    for (std::size_t place = statements.size(); place-- > 0;) {
        const Statement& statement = statements[place];
        if (statement.type == Statement::Type::stop) std::fill(live.begin(), live.end(), false);
        if (statement.type == Statement::Type::set) live[statement.variable] = false;
        if (statement.type == Statement::Type::condition || statement.isChoice()) {
            std::vector<bool> ifTaken = live;
            traceBack(statement.body, ifTaken);
            traceBack(statement.otherwise, live);
            for (std::size_t i = 0; i < live.size(); ++i) live[i] = live[i] || ifTaken[i];
        }
        for (const Instruction& instruction : statement.value.instructions) {
            if (instruction.operation == Operation::variable) live[instruction.index] = true;
        }
    }
}

}  // namespace

std::vector<bool> Agenda::choicesOn(std::size_t date) const {
    std::vector<bool> all;
    for (const std::size_t block : dates[date].blocks)
        all.insert(all.end(), blocks[block].choicesAreHolders.begin(), blocks[block].choicesAreHolders.end());
    return all;
}

bool Agenda::usesPricesOn(std::size_t date) const {
    bool uses = false;
    for (const std::size_t block : dates[date].blocks) {
        forEachStatement(blocks[block].statements,
                         [&](const Statement& statement) { uses |= statement.value.uses(Operation::price); });
    }
    return uses;
}

std::vector<std::vector<bool>> Agenda::liveVariables() const {
    std::vector<std::vector<bool>> live(dates.size() + 1, std::vector<bool>(variables.size()));
    for (std::size_t date = dates.size(); date-- > 0;) {
        live[date] = live[date + 1];
        for (auto block = dates[date].blocks.rbegin(); block != dates[date].blocks.rend(); ++block)
            traceBack(blocks[*block].statements, live[date]);
    }
    return live;
}

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "optionscope/contracts/payoff_language/program.hpp"
#include "optionscope/contracts/terms.hpp"

namespace optionscope {

struct Statement {
    enum class Type { set, pay, stop, condition, holdersChoice, issuersChoice };

    Type type = Type::stop;
    /// What is set, paid or tested.
    payoff_language::Program value{};
    std::size_t variable = 0;
    /// These run if the condition holds or the choice is taken, and `otherwise` if a condition fails.
    std::vector<Statement> body{};
    std::vector<Statement> otherwise{};
    /// A choice's place among those of its block, in the order written.
    std::size_t choice = 0;
    int line = 0;
    /// As written, up to any brace.
    std::string text{};

    [[nodiscard]] bool isChoice() const { return type == Type::holdersChoice || type == Type::issuersChoice; }
};

struct Block {
    std::vector<Statement> statements{};
    /// For each of its choices, whether it is the holder's.
    std::vector<bool> choicesAreHolders{};
    /// Its statements and their instructions, as a measure of work.
    std::size_t size = 0;
};

/// Calls visit(statement) for each, and for those within it, in the order written.
void forEachStatement(const std::vector<Statement>& statements, const auto& visit) {
    for (const Statement& statement : statements) {
        visit(statement);
        forEachStatement(statement.body, visit);
        forEachStatement(statement.otherwise, visit);
    }
}

/// A contract's events as statements on dates. They pay, set the description's variables, test, choose and stop.
struct Agenda {
    static constexpr std::size_t variableLimit = 100;

    struct Date {
        double time = 0;
        /// Their places in `blocks`, in the order in which they run.
        std::vector<std::size_t> blocks{};
    };

    std::vector<Block> blocks{};
    /// In order of time. There is at least one.
    std::vector<Date> dates{};
    /// Each starts at 0.
    std::vector<std::string> variables{};
    /// The names of the terms, by the places that instructions give.
    std::vector<std::string> terms{};
    /// The prices that the first asset's is set against.
    std::vector<Level> levels{};
    bool hasChoices = false;
    /// Whether a small change in a path can change what is paid by a jump.
    bool jumps = false;
    /// The sum of the blocks' sizes over all dates.
    std::size_t size = 0;

    /// For each choice on a date, in the order written, whether it is the holder's.
    [[nodiscard]] std::vector<bool> choicesOn(std::size_t date) const;
    [[nodiscard]] bool usesPricesOn(std::size_t date) const;
    /// For each date and one more for the end: which variables' values from before it may still be read.
    [[nodiscard]] std::vector<std::vector<bool>> liveVariables() const;

    /// Keeps the last analysis of its states, which every refusal and every run asks for.
    struct Memo;
    static std::shared_ptr<Memo> freshMemo();
    std::shared_ptr<Memo> memo = freshMemo();
};

}  // namespace optionscope

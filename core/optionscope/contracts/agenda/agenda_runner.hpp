#pragma once

#include <deque>
#include <functional>
#include <span>

#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

class Smoothing;

/// Many states of the market and the contract on one date: a block of paths, or some nodes of a lattice.
struct AgendaFrame {
    std::function<const Column&(std::size_t asset)> price;
    /// A date changes them. Those of a path that has stopped mean nothing.
    std::span<Column* const> variables;
    /// 1 where the contract still runs, and 0 where it has stopped.
    Column& alive;
    /// The first so many entries count. The rest of their group of 8 must be initialised.
    std::size_t count = blockSize;

    /// `taken` comes as 1 on the paths that reach a choice, and is to be cleared on those that skip it. The choice is
    /// given by its place among the date's. If this is empty, every choice is skipped.
    std::function<void(std::size_t choice, Column& taken)> choose{};
    /// Is shown each statement that some path reaches, before it acts. `values` has what is set or paid, or else is
    /// not 0 where the body is to run.
    std::function<void(const Statement&, const Column& reached, const Column& values)> watch{};
    /// As for Evaluator::run, with the conditions' branches too.
    Column* branchesTaken = nullptr;
    /// If given, for a whole block, conditions hold by degrees. A path then takes a share of both branches, and `alive`
    /// is the share of it that runs. A payment that is not a number counts for nothing.
    Smoothing* smoothing = nullptr;
};

/// Runs an agenda's statements, a date at a time.
class AgendaRunner {
public:
    explicit AgendaRunner(std::shared_ptr<const Agenda> agenda) : agenda_(std::move(agenda)) {}

    [[nodiscard]] const Agenda& agenda() const { return *agenda_; }
    /// Returns what each path is paid on that date, which is valid until the next run, or null if no path reaches a
    /// payment. Throws at a payment or a condition that is not a number.
    Column* run(std::size_t date, const AgendaFrame& frame);

private:
    /// `reached` loses the paths that stop.
    void runAll(const std::vector<Statement>& statements, Column& reached, std::size_t depth);
    void set(const Statement& statement, const Column& reached, std::size_t depth);
    void pay(const Statement& statement, const Column& reached);
    void branch(const Statement& statement, Column& reached, std::size_t depth);
    void branchByDegrees(const Statement& condition, Column& reached, Column& taken, std::size_t depth);
    const Column& evaluate(const Statement& statement);
    void requireNumbers(const Statement& statement, const Column& values, const Column& reached, double largest) const;
    [[nodiscard]] bool isEmpty(const Column& reached) const;
    template <class Formula, class... Columns>
    void update(Column& out, Formula formula, const Columns&... in) const;

    Column paid_{};
    std::shared_ptr<const Agenda> agenda_;
    payoff_language::Evaluator evaluator_;
    std::deque<Column> taken_;  ///< by depth
    // These belong to the present run.
    const AgendaFrame* frame_ = nullptr;
    std::size_t date_ = 0;
    double time_ = 0;
    std::size_t firstChoice_ = 0;
    bool hasPaid_ = false;
};

}  // namespace optionscope

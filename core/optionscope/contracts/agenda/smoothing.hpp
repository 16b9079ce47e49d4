#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

/// Gives an agenda's tests degrees of truth from 0 to 1, so that what a path is paid moves smoothly with the inputs.
/// This is known as fuzzy evaluation.
///
/// An inequality between ranging values turns true over a width that scales with their difference's own spread. A test
/// of whole numbers is linear between them, so a flag or a count that is part set passes its degree on. Every other
/// test stays sharp.
class Smoothing {
public:
    /// At first every test is sharp, and those on ranging values note their spread over the block that is run.
    explicit Smoothing(std::shared_ptr<const Agenda> agenda);
    /// After that block. The half-widths are `share` of the spreads, and then times `factor`, which is at most 2.
    [[nodiscard]] Smoothing withWidths(double share, double factor) const;

    /// The statements and instructions below must be its own.
    [[nodiscard]] const std::shared_ptr<const Agenda>& agenda() const { return agenda_; }

    /// In place of payoff_language::apply, for a test or an `if`.
    void apply(const payoff_language::Instruction& instruction, std::size_t date, const Column* const* operands,
               Column& out);
    /// The degree to which a condition with these values holds.
    void truthOf(const Statement& condition, const Column& values, Column& out) const;
    /// Those that either of a condition's branches may set.
    [[nodiscard]] const std::vector<std::size_t>& variablesSetIn(const Statement& condition) const {
        return conditions_.at(&condition).variables;
    }

private:
    /// What values an expression takes when nothing is smoothed. Each kind includes those before it.
    enum class Values { whole, few, ranging };
    struct Test {
        Values first = Values::whole;
        Values second = Values::whole;
    };
    struct Condition {
        bool isWhole = false;
        std::vector<std::size_t> variables{};
    };
    struct Spread {
        double size = 0;
        /// From the edge to the nearest value that several paths share, which must stay on its own side.
        double room = 0;
    };
    using Place = std::pair<const payoff_language::Instruction*, std::size_t>;

    Values classify(const payoff_language::Program& program, const std::vector<Values>& variables);
    void noteSpread(Place place, const Column& gaps);

    std::shared_ptr<const Agenda> agenda_;
    std::map<const payoff_language::Instruction*, Test> tests_;
    std::map<const Statement*, Condition> conditions_;
    std::map<Place, Spread> spreads_;  ///< by instruction and date
    std::map<const payoff_language::Instruction*, Column> lastGaps_;
    double share_ = 0;  ///< 0 while spreads are noted
    double factor_ = 1;
};

/// `first` to the degree `share`, and `second` for the rest. A value that is not a number gives way to the other, since
/// a branch that runs a little beyond its condition may leave its domain.
inline Lanes blend(Lanes share, Lanes first, Lanes second) {
    const Lanes mixed = second + share * (first - second);
    const LaneMask isFirst = (share == 1) | ((share > 0) & ~(lanes::abs(second) < unbounded));
    return isFirst ? first : lanes::abs(mixed) < unbounded ? mixed : second;
}

}  // namespace optionscope

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/valuation/problem.hpp"
#include "optionscope/workings/workings.hpp"

namespace optionscope {

std::string capitalised(std::string_view words);

/// How the pictures of trees and grids speak of a leg's choices and barriers, from its description.
class ActWords {
public:
    explicit ActWords(const Problem& leg) : description_(describe(leg.contract)) {}

    [[nodiscard]] const Act& act() const { return description_.act; }
    /// Whether the holder has any choice before expiry.
    [[nodiscard]] bool hasChoice() const;
    /// Whether the contract goes on after the holder's act, which then pays nothing by itself.
    [[nodiscard]] bool goesOn() const { return description_.stageAfterAct() != nullptr; }
    [[nodiscard]] bool endsOnTouch() const { return !description_.first().onTouchEnters; }

    /// For the key to the nodes in the state `exercised`.
    [[nodiscard]] std::string markName() const;
    /// A sentence, after a space, on whose values are drawn. Empty if there is only one kind of holder.
    [[nodiscard]] std::string valuesNote() const;
    /// The same on a contract that ends before its tree does.
    [[nodiscard]] std::string endNote() const;
    /// What the value is once a barrier has been touched.
    [[nodiscard]] std::string touchedValue() const;

    /// Adds what the holder compares at a node, and returns how its value follows. `waiting` is empty at expiry, and
    /// `amount` where there is no choice. `where` says what an amount depends on.
    std::string addComparison(std::vector<WorkingLine>& lines, double price, std::optional<WorkingLine> waiting,
                              std::optional<double> amount, const std::string& where) const;

private:
    Description description_;
};

}  // namespace optionscope

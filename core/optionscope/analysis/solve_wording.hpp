#pragma once

#include <optional>
#include <string>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/analysis/target_search.hpp"

namespace optionscope {

/// The sentences of a search for the values of `input` at which the price, or a Greek, meets `target`.
struct SolveWording {
    Input input;
    std::optional<Greek> greek;
    double target = 0;

    /// For any meeting but a plain crossing.
    [[nodiscard]] Warning about(const Meeting& meeting) const;
    [[nodiscard]] Warning aboutOpenEdge(double x) const;
    [[nodiscard]] Warning aboutMiss(double x, double value) const;
    /// `reach` is the range of the quantity. It is only rough if it comes from a draft.
    [[nodiscard]] std::string outOfReach(Range reach, bool isRough) const;
    /// "The price" or "Delta", to start a sentence.
    [[nodiscard]] std::string subject() const;

private:
    [[nodiscard]] std::string inputName() const;
    [[nodiscard]] std::string inputText(double x) const;
    [[nodiscard]] std::string valueText(double value, int digits = 6) const;
};

}  // namespace optionscope

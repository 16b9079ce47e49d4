#include "optionscope/workings/act_words.hpp"

#include <cctype>
#include <utility>

namespace optionscope {

std::string capitalised(std::string_view words) {
    std::string text(words);
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
    return text;
}

bool ActWords::hasChoice() const { return description_.first().rights.any() || description_.hasEarlyChoice(); }

std::string ActWords::markName() const { return capitalised(act().done) + ", or pays"; }

std::string ActWords::valuesNote() const {
    return goesOn() ? " Each value is for a holder who did not " + std::string(act().verb) + " at an earlier time."
                    : "";
}

std::string ActWords::endNote() const {
    return description_.horizon() > description_.expiry
               ? " The tree runs on past the contract's expiry, to value the option that it delivers."
               : "";
}

std::string ActWords::touchedValue() const {
    const Stage& first = description_.first();
    if (first.onTouchEnters)
        return description_.stages[*first.onTouchEnters].payoff.sum()
                   ? "the sum is now sure to be paid at expiry"
                   : "this is the option that the contract turns into";
    return first.rebate != 0 ? "the contract ends with what a touch pays" : "the contract ends with nothing";
}

std::string ActWords::addComparison(std::vector<WorkingLine>& lines, double price, std::optional<WorkingLine> waiting,
                                    std::optional<double> amount, const std::string& where) const {
    if (!waiting) {
        if (amount) lines.push_back({"Payoff", "what the contract pays " + where, *amount});
        return "the payoff";
    }
    if (amount) waiting->name = capitalised(act().declining);
    lines.push_back(std::move(*waiting));
    if (!amount) return "the holder must wait";
    const Stage* next = description_.stageAfterAct();
    if (next != nullptr && next->onEntry && next->onEntry->lockedIn.at(price) <= 0 && *amount <= lines.back().value)
        return "there is no gain to lock in, so the holder waits";
    lines.push_back({capitalised(act().doing),
                     next == nullptr ? "what the contract pays " + where
                     : next->onEntry ? "the gain locked in, discounted from expiry, plus an option struck at this price"
                                     : "its value at this node, on the same tree",
                     *amount});
    return "the larger of the two";
}

}  // namespace optionscope

#pragma once

#include <functional>

#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

/// Gives how much more the outcome of a choice is worth than going on without it, in money of that date.
using ChoiceGain = std::function<void(const Observed& seen, const PathBlock& paths, Column& gains)>;

/// Whether the event is a choice, or is settled at the model's value.
inline bool needsGain(const Description& description, const Event& event) {
    return event.trigger != Trigger::always ||
           (event.outcome.enters && description.stages[*event.outcome.enters].isSettledOnEntry);
}

/// For a choice on one date, which a simulation can make only if the model gives exact values. Null if it does not.
/// `time` is counted as the market counts it.
ChoiceGain choiceGainOf(const Problem& leg, const Description& description, const Stage& stage, const Event& event,
                        double time);

/// Empty if a simulation can make every such choice of a leg.
Refusal whyNoChoices(const Problem& leg);

}  // namespace optionscope

#include "optionscope/methods/simulation/choice_gain.hpp"

#include <cmath>
#include <memory>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/laws/later_values.hpp"

namespace optionscope {
namespace {

/// A call less a put of the same strike and expiry is a forward, whose value needs no model while rates are known.
ChoiceGain gainByParity(const Problem& leg, const Stage& from, const Stage& to, const Outcome& outcome, double time) {
    const std::optional<Vanilla> held = asVanilla(from);
    const std::optional<Vanilla> taken = asVanilla(to);
    if (!held || !taken || held->right == taken->right || held->strike != taken->strike ||
        held->expiry != taken->expiry || from.rights.any() || to.rights.any() || outcome.units != 1 ||
        outcome.flow.sum() != 0.0 || stateOf(leg.model) == StateVariable::shortRate)
        return nullptr;
    const Problem later = problemAfter(leg, time, *taken);
    const double left = taken->expiry + leg.thetaShift - time;
    const double growth = std::exp(later.market.growth(0, 0, left));
    const double weight = signOf(taken->right) * later.discount(left);
    const double level = later.forward(0, left) - growth * later.market.spot[0] - taken->strike;
    return [=](const Observed& /*seen*/, const PathBlock& paths, Column& gains) {
        compute(
            gains, [=](Lanes price) { return weight * (growth * price + level); }, paths.price());
    };
}

}  // namespace

ChoiceGain choiceGainOf(const Problem& leg, const Description& description, const Stage& stage, const Event& event,
                        double time) {
    // What is left of the stage must be its payoff alone.
    if (&event != &stage.events.back()) return nullptr;
    Stage rest = stage;
    rest.events.clear();
    const bool endsNow = event.time == stage.expiry;
    if (const std::optional<std::size_t> entered = event.outcome.enters) {
        if (ChoiceGain gain = gainByParity(leg, rest, description.stages[*entered], event.outcome, time)) return gain;
        if (!LaterValues::exist(leg, description.stages[*entered], time)) return nullptr;
    }
    if (!endsNow && !LaterValues::exist(leg, rest, time)) return nullptr;
    const auto taking = std::make_shared<OutcomeValues>(leg, description, event.outcome, time);
    const auto holding = endsNow ? nullptr : std::make_shared<LaterValues>(leg, rest, time);
    return
        [taking, holding, payoff = stage.payoff.payout](const Observed& seen, const PathBlock& paths, Column& gains) {
            Column held{};
            holding ? holding->fill(paths.price(), paths.state(), held) : payoff(seen, held);
            taking->fill(seen, paths.state(), gains);
            addScaled(gains, -1, held);
        };
}

Refusal whyNoChoices(const Problem& leg) {
    const Description description = describe(heldToExpiry(leg.contract));
    for (const Stage& stage : description.stages) {
        for (const Event& event : stage.events) {
            if (!needsGain(description, event) || choiceGainOf(leg, description, stage, event, leg.timeOf(event.time)))
                continue;
            return Error(ErrorCode::unsupported, "contract.type",
                         "A simulation needs an exact value for the option that the holder may take, and this model or "
                         "these dividends give none.");
        }
    }
    return std::nullopt;
}

}  // namespace optionscope

#include "optionscope/methods/simulation/controls/controls.hpp"

#include <algorithm>
#include <utility>

namespace optionscope {

Refusal whyNotControl(Control control, const Problem& problem) {
    const auto refuse = [](const char* reason) { return Error(ErrorCode::unsupported, "method.controls", reason); };
    const std::vector<Leg> legs = legsOf(problem.contract);
    const auto anyLeg = [&](auto test) {
        return std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) { return test(leg.contract); });
    };
    if (control == Control::geometric && !anyLeg(hasGeometricCompanion)) {
        return refuse("The geometric control needs an average, or a basket with positive weights.");
    }
    if ((control == Control::delta || control == Control::gamma) && !anyLeg(hasHedgeRule)) {
        return refuse("A typed payoff has no formula to take a hedge from.");
    }
    return std::nullopt;
}

Controls::Controls(const std::vector<Control>& wanted, const Problem& problem, const Timeline& timeline) {
    for (const Control control : wanted) {
        if (control == Control::delta || control == Control::gamma) {
            if (!hedge_) hedge_.emplace(problem, timeline, std::vector(timeline.steps(), true));
            kinds_.push_back(control);
            continue;
        }
        for (Companion& companion : control == Control::european ? europeanCompanions(problem, timeline)
                                                                 : geometricCompanions(problem, timeline)) {
            companions_.push_back(std::move(companion));
            kinds_.push_back(control);
        }
    }
}

void Controls::observe(std::size_t date, const Scenario& scenario) {
    for (Companion& companion : companions_) companion.payoff->observe(date, scenario.paths());
    if (hedge_) hedge_->observe(date, scenario);
}

void Controls::finish(std::span<Column> columns) const {
    auto companion = companions_.begin();
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
        if (kinds_[i] == Control::delta || kinds_[i] == Control::gamma) {
            copy(columns[i], kinds_[i] == Control::delta ? hedge_->deltaGains() : hedge_->gammaGains());
            continue;
        }
        const auto surprise = [quantity = companion->quantity, price = companion->price](Lanes paid) {
            return quantity * (paid - price);
        };
        compute(columns[i], surprise, companion->payoff->presentValue());
        ++companion;
    }
}

}  // namespace optionscope

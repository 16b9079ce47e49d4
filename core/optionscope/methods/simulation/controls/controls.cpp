#include "optionscope/methods/simulation/controls/controls.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/methods/fourier/fourier.hpp"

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
    if (control == Control::geometric && !problem.isLognormal()) {
        return refuse("The geometric control has an exact price only under Black-Scholes, with no cash dividends.");
    }
    const double time = problem.timeLeft();
    if (control == Control::european && !problem.isLognormal() && !exactLawOf(problem, 0, time)) {
        return refuse("The European control needs an exact price, and this model or these dividends give none.");
    }
    const auto hasHedgeRule = [&](const SingleContract& leg) {
        return hedgeRuleOf(problem.with(leg), Timeline({time}, 1)) != nullptr;
    };
    if (isHedge(control) && !anyLeg(hasHedgeRule)) return refuse("This contract has no formula to take a hedge from.");
    if (control == Control::vega && stateOf(problem.model) != StateVariable::variance)
        return refuse("The vega hedge needs a model whose variance is random.");
    if (isHedge(control) && shortfallOf(problem.model, problem.market, time) > 1e-9) {
        return refuse(
            "The expected price falls short of the forward here, so a hedge's gains do not have a mean of zero.");
    }
    return std::nullopt;
}

Controls::Controls(const std::vector<Control>& wanted, const Problem& problem, const Problem& unshifted,
                   const Timeline& timeline) {
    for (const Control control : wanted) {
        if (isHedge(control)) {
            if (!hedge_) hedge_.emplace(problem, timeline, std::vector(timeline.steps(), true));
            kinds_.push_back(control);
            continue;
        }
        for (Companion& companion : control == Control::european ? europeanCompanions(problem, unshifted, timeline)
                                                                 : geometricCompanions(problem, unshifted, timeline)) {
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
        if (isHedge(kinds_[i])) {
            copy(columns[i], hedge_->gains(kinds_[i]));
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

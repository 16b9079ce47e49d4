#include "optionscope/methods/simulation/scenario.hpp"

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

Scenario::Scenario(const Problem& problem, const Timeline& timeline, const Realism& realism) : paths_(problem.market) {
    std::vector<double> times(timeline.times().begin(), timeline.times().end());
    times.front() -= problem.headStart;
    Market market = problem.market;
    // Lowering the yield raises the growth and leaves the discounting alone.
    for (std::size_t asset = 0; realism.drift && asset < market.assetCount(); ++asset) {
        market.dividendYield.set(asset, market.assetCount(),
                                 problem.market.dividendYield[asset] + market.rate - *realism.drift);
    }
    stepper_ = stepperOf(problem.model, market, times);

    const auto vanillaValue = [today = flatMarketOf(problem)](const Vanilla& option, double price) {
        return europeanPrice({price, today.rate, today.yield, today.volatility, option.expiry}, option.right,
                             option.strike);
    };
    const PathSetting setting{timeline, realism.drawsTouches, vanillaValue};
    for (const Leg& leg : legsOf(problem.contract)) {
        legs_.push_back({leg.quantity, pathPayoffOf(leg.contract, setting), pathOfLeg(problem.contract, legs_.size())});
    }
}

Column Scenario::presentValue() const {
    Column sum{};
    for (const HeldLeg& leg : legs_) addScaled(sum, leg.quantity, leg.payoff->presentValue());
    return sum;
}

void Scenario::restart(const RandomStream& noise) {
    paths_.restart(noise);
    observe(0);
}

void Scenario::step(std::size_t index, std::span<const Column> normals) {
    stepper_->step(index, normals, paths_);
    observe(index + 1);
}

void Scenario::observe(std::size_t date) {
    for (HeldLeg& leg : legs_) {
        try {
            leg.payoff->observe(date, paths_);
        } catch (const Error& error) {
            throw error.within(leg.path);
        }
    }
}

}  // namespace optionscope

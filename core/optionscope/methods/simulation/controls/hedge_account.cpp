#include "optionscope/methods/simulation/controls/hedge_account.hpp"

#include <cmath>
#include <utility>

namespace optionscope {

HedgeAccount::HedgeAccount(const Problem& problem, const Timeline& timeline, std::vector<bool> rebalances)
    : problem_(problem),
      times_(timeline.times()),
      rebalances_(std::move(rebalances)),
      pricesThen_(problem.market.assetCount()) {
    holdings_ = {pricesThen_, pricesThen_};
    rebalances_.resize(times_.size());
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg.contract);
        std::unique_ptr<HedgeRule> rule = tabulatedRule(own, timeline);
        if (!rule) rule = normalRule(own, timeline);
        legs_.push_back({leg.quantity, timeline.expiryDateOf(own.timeLeft()), std::move(rule)});
        rebalances_[legs_.back().expiryDate] = true;
    }
}

void HedgeAccount::observe(std::size_t date, const Scenario& scenario) {
    if (date == 0) {
        deltaGains_.fill(0);
        gammaGains_.fill(0);
    } else if (rebalances_[date]) {
        collectGains(date, scenario.paths());
    } else {
        return;
    }
    rebalance(date, scenario);
}

void HedgeAccount::collectGains(std::size_t date, const PathBlock& paths) {
    const double length = times_[date] - times_[dateThen_];
    for (std::size_t asset = 0; asset < pricesThen_.size(); ++asset) {
        const double growth = std::exp(problem_.market.carry(asset) * length);
        const double relativeVariance = std::expm1(std::pow(volatilityOf(problem_.model, asset), 2) * length);
        // Dividends buy more shares along the way.
        const double perShare = paths.discount() * std::exp(problem_.market.dividendYield[asset] * length);
        const auto addDelta = [=](Lanes sum, Lanes delta, Lanes then, Lanes now) {
            return sum + perShare * delta * (now - growth * then);
        };
        const auto addGamma = [=, half = paths.discount() / 2](Lanes sum, Lanes gamma, Lanes then, Lanes now) {
            const Lanes expected = growth * then;
            return sum + half * gamma * ((now - expected) * (now - expected) - relativeVariance * expected * expected);
        };
        compute(deltaGains_, addDelta, deltaGains_, holdings_.delta[asset], pricesThen_[asset], paths.price(asset));
        compute(gammaGains_, addGamma, gammaGains_, holdings_.gamma[asset], pricesThen_[asset], paths.price(asset));
    }
}

void HedgeAccount::rebalance(std::size_t date, const Scenario& scenario) {
    dateThen_ = date;
    for (std::size_t asset = 0; asset < pricesThen_.size(); ++asset) {
        copy(pricesThen_[asset], scenario.paths().price(asset));
        holdings_.delta[asset].fill(0);
        holdings_.gamma[asset].fill(0);
    }
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const HedgedLeg& leg = legs_[i];
        if (leg.rule && date < leg.expiryDate)
            leg.rule->addTo(holdings_, leg.quantity, date, scenario.paths(), scenario.payoff(i).memory());
    }
}

}  // namespace optionscope

#include "optionscope/methods/simulation/controls/hedge_account.hpp"

#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

HedgeAccount::HedgeAccount(const Problem& problem, const Timeline& timeline, std::vector<bool> rebalances)
    : times_(timeline.times().begin(), timeline.times().end()),
      rebalances_(std::move(rebalances)),
      positions_(problem.market.assetCount()),
      varianceIsRandom_(stateOf(problem.model) == StateVariable::variance) {
    holdings_.delta.resize(positions_.size());
    holdings_.gamma.resize(positions_.size());
    rebalances_.resize(times_.size());
    for (std::size_t date = 1; date < times_.size(); ++date) times_[date] += problem.thetaShift;
    for (const Leg& leg : legsOf(problem.contract)) {
        Problem own = problem.with(leg);
        own.thetaShift = 0;  // the rules read the timeline, and any rule gives gains with a mean of zero
        legs_.push_back({leg.quantity, timeline.expiryDateOf(own.timeLeft()), hedgeRuleOf(own, timeline)});
        rebalances_[legs_.back().expiryDate] = true;
    }
    for (std::size_t asset = 0; asset < positions_.size(); ++asset)
        positions_[asset].steps = factsOf(problem, asset, times_);
}

std::vector<HedgeAccount::StepFacts> HedgeAccount::factsOf(const Problem& problem, std::size_t asset,
                                                           std::span<const double> times) {
    const auto logMoment = [&](double power, double time) {
        return transformOf(problem.model, asset, time)->logMoment(power).real();
    };
    // The square of a price is a usable control only if it has a variance of its own.
    const bool isKnown = hasIndependentReturns(problem.model) && logMoment(4, times.back()) < 200;
    const double today = volatilityOf(problem.model, problem.market, asset);
    Model raised = problem.model;
    shiftVolatility(raised, problem.market, asset, std::sqrt(today * today + 1) - today);
    const bool varianceIsRandom = stateOf(problem.model) == StateVariable::variance;
    const double typical = std::pow(flatMarketOf(problem, asset).volatility, 2);

    std::vector<StepFacts> facts;
    for (std::size_t step = 0; step + 1 < times.size(); ++step) {
        const double left = times.back() - times[step + 1];
        const auto varianceLeft = [&](const Model& model) {
            return std::pow(logDeviationOf(model, problem.market, asset, left), 2);
        };
        facts.push_back({std::exp(problem.market.dividendYield[asset].integral(times[step], times[step + 1])),
                         isKnown ? std::optional(std::expm1(logMoment(2, times[step + 1]) - logMoment(2, times[step])))
                                 : std::nullopt,
                         typical, varianceIsRandom ? varianceLeft(raised) - varianceLeft(problem.model) : 0});
    }
    return facts;
}

void HedgeAccount::observe(std::size_t date, const Scenario& scenario) {
    // Escrowed dividends earn the interest rate for certain, so only the rest of the price gains or loses.
    const PathBlock& paths = scenario.movedPaths();
    if (date == 0) {
        deltaGains_.fill(0);
        gammaGains_.fill(0);
        vegaGains_.fill(0);
    }
    for (std::size_t asset = 0; asset < positions_.size(); ++asset) {
        if (date > 0) collectGains(date - 1, asset, scenario);
        Position& position = positions_[asset];
        copy(position.value, paths.price(asset));
        paths.discountToToday(position.value);
        if (varianceIsRandom_) copy(position.variance, paths.state(asset));
    }
    if (date == 0 || rebalances_[date]) rebalance(date, scenario);
}

void HedgeAccount::collectGains(std::size_t step, std::size_t asset, const Scenario& scenario) {
    const PathBlock& paths = scenario.movedPaths();
    Position& position = positions_[asset];
    const StepFacts facts = position.steps[step];

    Column move;  // NOLINT(*-member-init): filled on the next lines
    const Column* beforeDividend = paths.logReturnBeforeDividend(asset);
    beforeDividend != nullptr ? exponentials(move, *beforeDividend, paths.spot(asset)) : copy(move, paths.price(asset));
    paths.discountToToday(move);
    const double shares = position.shares;
    compute(
        move, [=](Lanes now, Lanes before) { return shares * (facts.reinvestment * now - before); }, move,
        position.value);
    position.shares *= facts.reinvestment;
    compute(
        deltaGains_, [](Lanes sum, Lanes delta, Lanes change) { return sum + delta * change; }, deltaGains_,
        holdings_.delta[asset], move);

    // The move's square less its mean or, where that is not known, the same of the normal that drove it.
    Column square;  // NOLINT(*-member-init): filled on the next lines
    if (facts.relativeVariance) {
        compute(
            square,
            [mean = shares * shares * *facts.relativeVariance](Lanes change, Lanes before) {
                return change * change - mean * before * before;
            },
            move, position.value);
    } else {
        if (!varianceIsRandom_) position.variance.fill(facts.typicalVariance);
        const auto fromNormal = [weight = shares * shares * (times_[step + 1] - times_[step])](Lanes before, Lanes v,
                                                                                               Lanes z) {
            return weight * before * before * lanes::positivePart(v) * (z * z - 1);
        };
        compute(square, fromNormal, position.value, position.variance, scenario.normals()[asset]);
    }
    const auto addGamma = [](Lanes sum, Lanes gamma, Lanes earlier, Lanes change, Lanes squared) {
        return sum + gamma * (earlier * change + 0.5 * squared);
    };
    compute(gammaGains_, addGamma, gammaGains_, holdings_.gamma[asset], position.surprise, move, square);
    addScaled(position.surprise, 1, move);

    if (!varianceIsRandom_) return;
    const auto addVega = [=](Lanes sum, Lanes vega, Lanes v, Lanes expected) {
        return sum + facts.persistence * vega * (v - expected);
    };
    compute(vegaGains_, addVega, vegaGains_, position.varianceVega, paths.state(asset), paths.expectedState(asset));
}

void HedgeAccount::rebalance(std::size_t date, const Scenario& scenario) {
    const PathBlock& paths = scenario.paths();
    for (std::size_t asset = 0; asset < positions_.size(); ++asset) {
        holdings_.delta[asset].fill(0);
        holdings_.gamma[asset].fill(0);
    }
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const HedgedLeg& leg = legs_[i];
        if (leg.rule && date < leg.expiryDate)
            leg.rule->addTo(holdings_, leg.quantity, date, paths, scenario.payoff(i).memory());
    }

    const Column discount = paths.discount();
    for (std::size_t asset = 0; asset < positions_.size(); ++asset) {
        Position& position = positions_[asset];
        position.shares = 1;
        position.surprise.fill(0);
        // A rule may make no sense of a price of zero, which needs no hedge.
        const auto ifAlive = [least = 1e-100 * paths.spot(asset)](Lanes held, Lanes price) {
            return lanes::where(price > least, held);
        };
        Column& gamma = holdings_.gamma[asset];
        compute(holdings_.delta[asset], ifAlive, holdings_.delta[asset], paths.price(asset));
        compute(
            gamma, [=](Lanes held, Lanes price, Lanes factor) { return ifAlive(held / factor, price); }, gamma,
            paths.price(asset), discount);
        // A value's slope in the variance still to come is half its gamma times the price squared.
        if (varianceIsRandom_)
            compute(
                position.varianceVega, [](Lanes held, Lanes value) { return 0.5 * held * value * value; }, gamma,
                position.value);
    }
}

}  // namespace optionscope

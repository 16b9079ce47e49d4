#include "optionscope/analysis/positions/later_leg.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/pricing/auto.hpp"
#include "optionscope/pricing/routes.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// As a share of the strike. It is auto's usual tolerance.
constexpr double toleranceOfBoundary = 1e-6;
/// A picture's tolerance is this many times auto's usual one, up to a share of the spot that is about a pixel.
constexpr double draftLooseness = 20;
constexpr double loosestDraft = 1e-3;

Estimate exactValue(double value) { return {.price = value, .errorEstimate = 0}; }

}  // namespace

LaterLeg::LaterLeg(const Request& request, std::size_t leg, double time, double volatilityShift)
    : leg_(legsOf(request.contract)[leg]),
      path_(pathOfLeg(request.contract, leg)),
      quoted_(request.market),
      today_(request.problem().with(leg_)),
      volatilityShift_(volatilityShift) {
    moveTo(time);
}

void LaterLeg::moveTo(double time) {
    time_ = time;
    try {
        prepare();
    } catch (const Error& error) {
        throw withinLeg(error, path_);
    }
}

void LaterLeg::prepare() {
    if (leg_.isAsset()) {
        holding_ = holdingAt(quoted_, time_);
        return;
    }
    const double spot = today_.market.spot[0];
    const Aged state = agedAt(spot);
    assumption_ = state.assumption;
    later_ = {today_.market.delayed(-time_), today_.model, state.contract.value_or(Forward{.expiry = 0})};
    delay(later_.model, -time_);
    if (volatilityShift_ != 0) {
        shiftVolatility(later_.model, later_.market, 0, volatilityShift_);
        later_.market.followVolatility(0, volatilityShift_);
    }
    const double left = horizonOf(later_.contract);
    // With no time left every model agrees, and this one has the most formulas.
    if (left == 0 && state.due == 0) later_.model = BlackScholes{};
    logDeviationLeft_ = logDeviationOf(later_.model, later_.market, 0, left);

    shortcut_ = nullptr;
    const bool isSameAtEverySpot = state.contract && assumption_.empty();
    const std::optional<Vanilla> option = isSameAtEverySpot ? asVanilla(later_.contract) : std::nullopt;
    if (option && left > 0 && !american_) american_ = americanValuesOf(later_, toleranceOfBoundary);
    if (isSameAtEverySpot && left == 0 && describe(later_.contract).isPlain()) {
        shortcut_ = [payout = describe(later_.contract).first().payoff.payout](double price) {
            return exactValue(payOn(payout, 0, price));
        };
    } else if (option && american_) {
        shortcut_ = [values = american_, option = *option](double price) {
            const double scale = option.right == Right::put ? option.strike : std::min(price, 2 * option.strike);
            return Estimate{.price = values(price, option.expiry), .errorEstimate = toleranceOfBoundary * scale};
        };
    } else if (option && later_.isLognormal() && !Formula::whyNot(later_)) {
        shortcut_ = [market = flatMarketOf(later_), option = *option](double price) mutable {
            market.spot = price;
            return exactValue(europeanPrice(market, option.right, option.strike));
        };
    }
    // The formula of a contract that is outlasted is an integral.
    isQuick_ = shortcut_ || left == 0 ||
               (left == later_.timeLeft() && !hasSlowFormulaLaw(later_.model) && !Formula::whyNot(later_));
    if (isQuick_) return;
    if (Refusal refusal = whyNotAuto(later_)) throw Error(*refusal);
    relativeTolerance_ = std::min(draftLooseness * Routes(later_, {}).next()->defaultTolerance(), loosestDraft);
}

double LaterLeg::draftTolerance(double spot) const {
    return (isQuick_ ? toleranceOfBoundary : relativeTolerance_) * std::max(spot, today_.market.spot[0]);
}

Problem LaterLeg::problemAt(double spot, const Contract& contract) const {
    Problem problem{later_.market, later_.model, contract};
    problem.market.spot = spot;
    return problem;
}

Estimate LaterLeg::certainValue(double spot, const Aged& state) const {
    if (leg_.isAsset()) {
        Estimate held = exactValue(holding_.units * spot + holding_.cash);
        held.greeks = Greeks{{holding_.units}, {0}, {0}, 0, 0};
        return held;
    }
    Estimate sum = exactValue(state.sum * later_.discount(state.due));
    const Curve& rate = later_.market.rate;
    sum.greeks = Greeks{{0},
                        {0},
                        {0},
                        state.due > 0 ? rate.today() * sum.price : 0,
                        -state.due * sum.price * slopeToQuote(rate.mean(0, state.due), quoted_.compounding)};
    return sum;
}

Estimate LaterLeg::valueAt(double spot) const {
    try {
        return shortcut_ ? shortcut_(spot) : start(spot, draftTolerance(spot))->finish();
    } catch (const Error& error) {
        throw shortcut_ ? withinLeg(error, path_) : error;
    }
}

JobPtr<Estimate> LaterLeg::start(double spot, std::optional<double> tolerance, bool greeks) const {
    if (shortcut_ && !greeks && !(american_ && tolerance < toleranceOfBoundary * spot))
        return finishedJob(valueAt(spot));
    const Aged state = leg_.isAsset() ? Aged{} : agedAt(spot);
    if (!state.contract) return finishedJob(certainValue(spot, state));
    const Pricer byAuto = [=](const Problem& problem) {
        return convertedJob(startAuto({tolerance}, problem, greeks),
                            [](const Result& result) -> Estimate { return result; });
    };
    return startLeg(byAuto, problemAt(spot, *state.contract), path_);
}

}  // namespace optionscope

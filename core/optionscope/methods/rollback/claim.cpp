#include "optionscope/methods/rollback/claim.hpp"

#include <cmath>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/laws/later_values.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

namespace {

/// For a layer whose payout may jump.
std::vector<double> jumpLevelsOf(const Problem& leg, const Layer& layer) {
    if (layer.payoff.breaks) return *layer.payoff.breaks;
    // A typed payoff's are found by halving each cell that changes far more than one of its neighbours.
    const double reach =
        4 * std::min(leg.logDeviation(), 3.0) + std::abs(leg.market.growth(0, 0, leg.timeLeft())) + 1e-3;
    std::vector<double> prices = evenGrid(-reach, reach, 1024);
    for (double& price : prices) price = leg.market.spot[0] * std::exp(price);
    std::vector<double> amounts(prices.size());
    payOn(layer.payoff.payout, 0, prices, amounts);
    std::vector<double> levels;
    const auto rise = [&](std::size_t cell) { return std::abs(amounts[cell + 1] - amounts[cell]); };
    for (std::size_t cell = 1; cell + 2 < prices.size() && levels.size() < 16; ++cell) {
        if (rise(cell) <= 2 * std::min(rise(cell - 1), rise(cell + 1))) continue;
        std::array ends{prices[cell], prices[cell + 1]};
        std::array paid{amounts[cell], amounts[cell + 1]};
        for (int halving = 0; halving < 46; ++halving) {
            const double middle = (ends[0] + ends[1]) / 2;
            const double amount = payOn(layer.payoff.payout, 0, middle);
            const std::size_t side = std::abs(amount - paid[0]) > std::abs(amount - paid[1]) ? 1 : 0;
            ends.at(side) = middle;
            paid.at(side) = amount;
        }
        if (std::abs(paid[1] - paid[0]) > 1e-3 * rise(cell)) levels.push_back(ends[0]);
    }
    return levels;
}

}  // namespace

double Layer::growthPower(double spot, double logDeviation, double direction) const {
    if (payoff.breaks) return 0;
    const double stride = std::clamp(logDeviation, 1e-3, 3.0);
    const auto sizeAt = [&](double strides) {
        return std::abs(payOn(payoff.payout, expiry, spot * std::exp(direction * strides * stride))) + spot;
    };
    const double power = std::log(sizeAt(6) / sizeAt(5)) / stride;
    return power > (direction > 0 ? 1.1 : 0.1) ? std::min(power, 8 / stride) : 0;
}

Refusal whyNoClaim(const Problem& leg, const std::string& method) {
    if (leg.market.assetCount() > 1) return unsupported(method + " follows one asset.");
    if (agendaOf(leg.contract))
        return unsupported(method + " cannot carry this term sheet's variables, under this model and market.");
    if (!describe(leg.contract).isPathDependent()) return whyNoValuesOnEntry(leg, method);
    return unsupported(method + " forgets the path, so it has no average, extreme or earlier price to pay on.");
}

Refusal whyNoValuesOnEntry(const Problem& leg, const std::string& method) {
    const Description description = describe(leg.contract);
    for (const Stage& stage : description.stages) {
        // A lattice's drop and the dividend's own date need not coincide, so a value beside it could count it twice.
        if (!stage.onEntry || (!leg.paysDividends() && LaterValues::exist(leg, stage, 0))) continue;
        return unsupported(method +
                           " needs an exact value for the option that this contract turns into, and this model or "
                           "these dividends give none.");
    }
    return std::nullopt;
}

Claim claimOf(const Contract& single) {
    Description description = describe(single);
    Claim claim;
    for (std::size_t stage = 0; stage < description.stages.size(); ++stage) {
        if (!description.stages[stage].onEntry) claim.push_back({std::move(description.stages[stage]), stage});
    }
    return claim;
}

Claim withJumpLevels(const Problem& leg) {
    Claim claim = claimOf(leg.contract);
    Layer& layer = claim.back();
    if (layer.payoff.jumps && layer.rights.any()) layer.jumpLevels = jumpLevelsOf(leg, layer);
    return claim;
}

bool valueJumps(const Problem& leg) {
    if (whyNoClaim(leg, "")) return payoffJumps(leg.contract);
    const Layer top = claimOf(leg.contract).back();
    return top.barriers.any() || (top.payoff.jumps && (top.payoff.variesWithTime || !jumpLevelsOf(leg, top).empty()));
}

JobPtr<Estimate> startByLiveLegs(const Problem& problem, WantedGreeks greeks, const Pricer& start) {
    const Pricer startLive = [start](const Problem& leg) { return withLowerBound(start(leg), leg); };
    return startByLegs(problem, [greeks, startLive](const Problem& leg) {
        const Description description = describe(leg.contract);
        const Stage& first = description.first();
        if (!first.barriers.areTouchedToday(leg.market.spot[0])) return startLive(leg);
        if (first.onTouchEnters) {
            const Stage& entered = description.stages[*first.onTouchEnters];
            if (const std::optional<Vanilla> option = asVanilla(entered)) return startLive(leg.with(*option));
            if (!entered.isPlain() || entered.rights.any() || !entered.payoff.sum()) return startLive(leg);
            return startSmooth(leg, greeks, [sum = *entered.payoff.sum()](const Problem& own) {
                return Estimate{.price = sum * own.discount(own.timeLeft()), .errorEstimate = 1e-15 * sum};
            });
        }
        Estimate settled{.price = first.rebate, .errorEstimate = 0};
        if (greeks) settled.greeks = Greeks{{0}, {0}, {0}, 0, 0};
        return finishedJob(settled);
    });
}

std::vector<double> gridDatesOf(const Problem& leg) {
    const double end = horizonOf(leg.contract) + leg.thetaShift;
    Dates dates{end, leg.market.changesBefore(end)};
    for (const double change : steppingOf(leg.model, end).dates) dates.times.push_back(change);
    for (const Dividend& dividend : leg.market.dividends) {
        // Problem::lessEscrow leaves dividends of no amount, whose dates still matter.
        if ((dividend.amount > 0 || leg.market.isEscrowed()) && dividend.time <= end * (1 + sameDateTolerance))
            dates.times.push_back(dividend.time);
    }
    for (const double date : datesOf(leg.contract).times) dates.times.push_back(leg.timeOf(date));
    dates.times.push_back(leg.timeLeft());
    const Description description = describe(leg.contract);
    for (const Stage& stage : description.stages) {
        for (const double date : stage.rights.dates) dates.times.push_back(leg.timeOf(date));
    }
    const Timeline timeline(dates, 1);
    return {timeline.times().begin(), timeline.times().end()};
}

}  // namespace optionscope

#include "optionscope/methods/rollback/claim.hpp"

#include <cmath>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"

namespace optionscope {

namespace {

Layer plainLayer(const Contract& single) {
    Layer layer{.expiry = expiryOf(single), .payout = payoutOf(single), .rights = rightsOf(single)};
    if (const auto* custom = std::get_if<Custom>(&single)) {
        layer.payoutVariesWithTime = custom->usesTime();
        layer.payoutJumps = custom->jumps();
    } else {
        layer.payoutJumps = std::holds_alternative<Digital>(single);
        layer.breaks = std::vector{levelsOf(single).front().price};
    }
    return layer;
}

Vanilla vanillaOf(const Barrier& barrier) {
    return {barrier.right, barrier.strike, barrier.expiry, barrier.exercise, barrier.exerciseDates};
}

Claim barrierClaim(const Barrier& barrier) {
    Claim claim{plainLayer(vanillaOf(barrier))};
    if (barrier.knock == Knock::in) {
        const auto rebate = [amount = barrier.rebate](const Observed& seen, std::span<double> amounts) {
            std::fill_n(amounts.begin(), seen.prices[0].size(), amount);
        };
        claim.push_back({.expiry = barrier.expiry, .payout = rebate, .breaks = std::vector<double>{}});
    } else {
        claim.back().rebate = barrier.rebate;
    }
    claim.back().lower = barrier.lower;
    claim.back().upper = barrier.upper;
    claim.back().monitoring = barrier.monitoring;
    return claim;
}

/// For a layer whose payout may jump.
std::vector<double> jumpLevelsOf(const Problem& leg, const Layer& layer) {
    if (layer.breaks) return *layer.breaks;
    // A typed payoff's are found by halving each cell that changes far more than one of its neighbours.
    const double reach = 4 * std::min(leg.spread(), 3.0) + std::abs(leg.market.growth(0, 0, leg.timeLeft())) + 1e-3;
    std::vector<double> prices = evenGrid(-reach, reach, 1024);
    for (double& price : prices) price = leg.market.spot[0] * std::exp(price);
    std::vector<double> amounts(prices.size());
    payOn(layer.payout, 0, prices, amounts);
    std::vector<double> levels;
    const auto rise = [&](std::size_t cell) { return std::abs(amounts[cell + 1] - amounts[cell]); };
    for (std::size_t cell = 1; cell + 2 < prices.size() && levels.size() < 16; ++cell) {
        if (rise(cell) <= 2 * std::min(rise(cell - 1), rise(cell + 1))) continue;
        std::array ends{prices[cell], prices[cell + 1]};
        std::array paid{amounts[cell], amounts[cell + 1]};
        for (int halving = 0; halving < 46; ++halving) {
            const double middle = (ends[0] + ends[1]) / 2;
            const double amount = payOn(layer.payout, 0, middle);
            const std::size_t side = std::abs(amount - paid[0]) > std::abs(amount - paid[1]) ? 1 : 0;
            ends.at(side) = middle;
            paid.at(side) = amount;
        }
        if (std::abs(paid[1] - paid[0]) > 1e-3 * rise(cell)) levels.push_back(ends[0]);
    }
    return levels;
}

}  // namespace

double Layer::growthPower(double spot, double spread, double direction) const {
    if (breaks || onLayerBelow) return 0;
    const double stride = std::clamp(spread, 1e-3, 3.0);
    const auto sizeAt = [&](double strides) {
        return std::abs(payOn(payout, expiry, spot * std::exp(direction * strides * stride))) + spot;
    };
    const double power = std::log(sizeAt(6) / sizeAt(5)) / stride;
    return power > (direction > 0 ? 1.1 : 0.1) ? std::min(power, 8 / stride) : 0;
}

Refusal whyNoClaim(const Problem& leg, const std::string& method) {
    if (leg.market.assetCount() > 1) return unsupported(method + " follows one asset.");
    if (historyOf(leg.contract, 1).statistics.empty()) return std::nullopt;
    return unsupported(method + " forgets the path, so it has no average or extreme to pay on.");
}

Claim claimOf(const Contract& single) {
    if (const auto* barrier = std::get_if<Barrier>(&single)) return barrierClaim(*barrier);
    if (const auto* compound = std::get_if<Compound>(&single)) {
        return {plainLayer(compound->underlying),
                {.expiry = compound->expiry,
                 .payout = payoutOf(single),
                 .rights = rightsOf(single),
                 .onLayerBelow = Vanilla{compound->right, compound->strike}}};
    }
    Claim claim{plainLayer(single)};
    const auto* basket = std::get_if<Basket>(&single);
    if (basket != nullptr && basket->weights[0] != 0) claim.back().breaks->front() /= basket->weights[0];
    return claim;
}

Claim withJumpLevels(const Problem& leg) {
    Claim claim = claimOf(leg.contract);
    Layer& layer = claim.back();
    if (layer.payoutJumps && layer.rights.any()) layer.jumpLevels = jumpLevelsOf(leg, layer);
    return claim;
}

bool valueJumps(const Problem& leg) {
    if (whyNoClaim(leg, "")) return payoffJumps(leg.contract);
    const Layer top = claimOf(leg.contract).back();
    return top.hasBarrier() || (top.payoutJumps && (top.payoutVariesWithTime || !jumpLevelsOf(leg, top).empty()));
}

JobPtr<Estimate> startByLiveLegs(const Problem& problem, bool greeks, const Pricer& start) {
    const Pricer startLive = [start](const Problem& leg) { return withLowerBound(start(leg), leg); };
    return startByLegs(problem, [greeks, startLive](const Problem& leg) {
        const auto* barrier = std::get_if<Barrier>(&leg.contract);
        if (barrier == nullptr || !barrier->monitoring.includesToday() || !barrier->isTouchedBy(leg.market.spot[0]))
            return startLive(leg);
        if (barrier->knock == Knock::in) return startLive(leg.with(vanillaOf(*barrier)));
        Estimate settled{.price = barrier->rebate, .errorEstimate = 0};
        if (greeks) settled.greeks = Greeks{{0}, {0}, {0}, 0, 0};
        return finishedJob(settled);
    });
}

std::vector<double> gridDatesOf(const Problem& leg) {
    const double end = horizonOf(leg.contract) + leg.headStart;
    Dates dates{end, leg.market.changesBefore(end)};
    for (const double change : steppingOf(leg.model, end).dates) dates.times.push_back(change);
    for (const Dividend& dividend : leg.market.dividendsBy(end)) dates.times.push_back(dividend.time);
    for (const double date : datesOf(leg.contract).times) dates.times.push_back(leg.timeOf(date));
    dates.times.push_back(leg.timeLeft());
    for (const double date : rightsOf(leg.contract).dates) dates.times.push_back(leg.timeOf(date));
    if (const auto* compound = std::get_if<Compound>(&leg.contract)) {
        for (const double date : ExerciseRights::of(compound->underlying).dates)
            dates.times.push_back(leg.timeOf(date));
    }
    const Timeline timeline(dates, 1);
    return {timeline.times().begin(), timeline.times().end()};
}

}  // namespace optionscope

#include "optionscope/methods/trees/trinomial_plan.hpp"

#include <cmath>

namespace optionscope {

namespace {

/// Splits each part between the rows on either side of one barrier, in proportion to their nearness in price.
void interpolateBarrier(TrinomialPlan& plan, std::optional<double> Barriers::*side) {
    const std::optional<double> level = plan.parts.front().barriers.*side;
    if (!level) return;
    const double row = std::floor(plan.rows.rowOf(*level) + 1e-9);
    const std::array prices{plan.rows.priceOf(row), plan.rows.priceOf(row + 1)};
    const double share = (*level - prices[0]) / (prices[1] - prices[0]);
    if (share < 1e-8) return;
    std::vector<TrinomialPlan::Part> parts;
    for (const TrinomialPlan::Part& part : plan.parts) {
        for (const int above : {0, 1}) {
            Barriers moved = part.barriers;
            moved.*side = prices.at(above);
            parts.push_back({part.weight * (above == 1 ? share : 1 - share), moved});
        }
    }
    plan.parts = std::move(parts);
}

}  // namespace

TrinomialPlan TrinomialPlan::of(const Problem& leg, const Trinomial& method) {
    const double spot = leg.market.spot[0] - leg.escrow(0, 0);
    const double usual =
        volatilityOf(leg.model, leg.market) * std::sqrt(3 * (horizonOf(leg.contract) + leg.thetaShift) / method.steps);
    const Barriers barriers = describe(leg.contract).first().barriers;
    TrinomialPlan plan{.rows = {spot, usual}, .parts = {{1, barriers}}};
    if (!barriers.any() || method.barrier == BarrierPlacement::naive) return plan;
    plan.fidelity = Fidelity::barriers;
    if (!barriers.monitoring.continuous() || barriers.isTouchedBy(spot)) return plan;

    const double down = barriers.lower ? std::log(spot / *barriers.lower) : unbounded;
    const double up = barriers.upper ? std::log(*barriers.upper / spot) : unbounded;
    const double distance = std::min(down, up);
    // No node comes near.
    if (distance > 2 * usual * (method.steps + 2)) return plan;
    const double rowsAway = std::round(distance / usual);
    if (method.barrier == BarrierPlacement::onNodes && down + up < 4 * usual * (method.steps + 2)) {
        const double rowsAcross = std::round((down + up) / usual);
        plan.fits = rowsAcross >= 2;
        if (plan.fits)
            plan.rows = {*barriers.lower, (down + up) / rowsAcross,
                         static_cast<int>(std::round(down / (down + up) * rowsAcross))};
        return plan;
    }
    if (method.barrier == BarrierPlacement::adaptiveMesh)
        plan.meshLevels = std::max(0, static_cast<int>(std::round(std::log2(usual / distance))));
    if (plan.meshLevels > 0) {
        plan.rows = {down < up ? *barriers.lower : *barriers.upper, std::ldexp(distance, plan.meshLevels),
                     down < up ? 1 : -1};
        plan.fits = down + up >= 2 * plan.rows.spacing;
    } else if (method.barrier != BarrierPlacement::interpolate) {
        plan.fits = rowsAway >= 1;
        if (plan.fits) plan.rows.spacing = distance / rowsAway;
    }
    interpolateBarrier(plan, &Barriers::lower);
    interpolateBarrier(plan, &Barriers::upper);
    return plan;
}

}  // namespace optionscope

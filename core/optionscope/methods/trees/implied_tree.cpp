#include "optionscope/methods/trees/implied_tree.hpp"

#include <cmath>
#include <map>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/rollback.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {
namespace {

class ImpliedLattice final : public Lattice {
public:
    ImpliedLattice(const Problem& leg, ImpliedNodes nodes) : market_(leg.market), nodes_(std::move(nodes)) {}

    [[nodiscard]] int steps() const override { return static_cast<int>(nodes_.upChances.size()); }
    [[nodiscard]] double time(int step) const override { return step * nodes_.stepLength; }
    [[nodiscard]] std::size_t width() const override { return nodes_.prices.size() + laneCount; }
    Slice slice(int step) override { return {nodes_.prices[step], step, 0, nodes_.prices[step].size()}; }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        layer_ = constraints.layer;
        if (step < 2) early_[layer_].at(step).assign(sheet.data, sheet.data + step + 2);
        const double discount = std::exp(-market_.rate.integral(time(step), time(step + 1)));
        for (int node = 0; node <= step; ++node) {
            const double held =
                discount * std::lerp(sheet.data[node], sheet.data[node + 1], nodes_.upChances[step][node]);
            sheet.data[node] = constraints.floor ? std::max(held, constraints.floor.data[node]) : held;
        }
    }

    Reading read(Sheet sheet, std::size_t /*first*/, std::size_t /*end*/) override {
        Reading reading{.value = sheet.data[0], .isFromLaterNodes = true};
        const auto& [afterOne, afterTwo] = early_[layer_];
        if (!afterOne.empty()) reading.delta = interpolate(nodes_.prices[1], afterOne.data(), market_.spot[0], 2).slope;
        if (afterTwo.empty()) return reading;
        const Local later = interpolate(nodes_.prices[2], afterTwo.data(), market_.spot[0], 3);
        reading.gamma = later.curvature;
        reading.theta = (later.value - reading.value) / time(2);
        return reading;
    }

private:
    Market market_;
    ImpliedNodes nodes_;
    std::map<std::size_t, std::array<std::vector<double>, 2>>
        early_;  ///< each layer's values after one step and after two
    std::size_t layer_ = 0;
};

}  // namespace

std::unique_ptr<Lattice> impliedLattice(const Problem& leg, ImpliedNodes nodes) {
    return std::make_unique<ImpliedLattice>(leg, std::move(nodes));
}

Refusal ImpliedTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        if (!followsSurface(leg.model)) return unsupported("An implied tree is for the local volatility model.");
        if (leg.paysDividends()) return unsupported("An implied tree takes no cash dividends.");
        if (logDeviationOf(leg.model, leg.market, 0, horizonOf(leg.contract)) > 2)
            return unsupported("An implied tree takes a volatility × √expiry of at most 2.");
        return whyNoClaim(leg, "An implied tree");
    });
}

JobPtr<Estimate> ImpliedTree::start(const Problem& problem, bool greeks) const {
    return startByLiveLegs(problem, greeks, [greeks, method = *this](const Problem& leg) {
        const bool hasNodes = leg.logDeviation() > 1e-4;
        const Pricer price = [=](const Problem& own) {
            return isCertain(own) ? rollBackCertain(own)
                                  : rollBack(own, impliedLattice(own, ImpliedNodes::of(own, method)),
                                             {.readsGreeks = greeks && hasNodes});
        };
        const WantedGreeks notInNodes{Greek::vega, Greek::rho};
        if (!greeks) return price(leg);
        const Bumps bumps(leg, hasNodes ? notInNodes : WantedGreeks(true), 0.1);
        return withoutGreeksAtJumps(priceWithBumps(bumps, price), leg, {.givesGamma = hasNodes});
    });
}

}  // namespace optionscope

#include "optionscope/analysis/final_price.hpp"

#include <cmath>
#include <utility>

#include "optionscope/analysis/law_density.hpp"
#include "optionscope/math/net_sum.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

FinalPrice::FinalPrice(const DistributionRequest& request, bool forwardMeasure) {
    Problem problem = request.problem();
    problem.market = withDrift(problem.market, request.drift);
    const double time = problem.timeLeft();
    const double convexity = forwardMeasure ? 0 : convexityOf(problem.model, time);
    likeness_ = {problem.forward(request.asset, time) * std::exp(convexity), problem.logDeviation(request.asset)};
    const bool hasLognormalModel = capabilitiesOf(problem.model).isLognormal;
    const bool drops = !problem.market.isEscrowed() && !problem.market.dividendsBy(time).empty();
    isLognormal_ = time == 0 || (hasLognormalModel && !drops && problem.escrow(request.asset, time) == 0);
    law_ =
        isLognormal_ ? lognormalLaw(likeness_.mean, likeness_.logDeviation) : knownLawOf(problem, request.asset, time);
    isFromGrid_ = !isLognormal_ && lognormalVolatilityOf(problem.model, problem.market);
}

Density FinalPrice::density(std::string label, std::span<const double> breaks) const {
    return isLognormal_ ? exactDensity(std::move(label), likeness_, breaks)
                        : lawDensity(std::move(label), *law_, likeness_.logDeviation, breaks);
}

RealFunction finalPayoffOf(const Problem& problem) {
    const double expiry = problem.timeLeft();
    std::vector<std::pair<double, Payout>> legs;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg);
        if (whyNoClaim(own, "") || own.timeLeft() != expiry) return nullptr;
        const Claim claim = claimOf(own.contract);
        if (claim.size() > 1 || !claim.back().isPlain()) return nullptr;
        legs.emplace_back(leg.quantity, claim.back().payoff.payout);
    }
    return [legs, expiry](double price) {
        NetSum sum;
        for (const auto& [quantity, payout] : legs) sum.add(quantity * payOn(payout, expiry, price));
        return sum.value();
    };
}

}  // namespace optionscope

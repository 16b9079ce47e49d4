#include "optionscope/methods/fourier/fourier_rollback.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/fourier/convolution_lattice.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/methods/rollback/rollback.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// In points × dates: about a minute.
constexpr double convolutionWorkLimit = 1.5e9;

/// Exercise on even dates after today, and on both sides of each dividend: a call may be worth exercising just
/// before one, and a put just after.
Problem bermudanTwin(const Problem& leg, int count) {
    const double expiry = expiryOf(leg.contract);
    Dates dates{expiry};
    for (const Dividend& dividend : leg.market.dividendsBy(leg.timeLeft())) {
        const double date = dividend.time - leg.thetaShift;
        dates.times.insert(dates.times.end(), {date - 1e-9 * expiry, date});
    }
    const Timeline timeline(dates, count);
    return {leg.market, leg.model,
            withExerciseOn(leg.contract, std::vector(timeline.times().begin() + 1, timeline.times().end())),
            leg.thetaShift};
}

double stepCount(const Fourier& method, const Problem& leg) {
    return static_cast<double>(gridDatesOf(leg).size() - 1) +
           (rightsOf(leg.contract).always ? method.dates.value_or(Fourier::usualDates) : 0);
}

/// A Bermudan's price nears the American's in the powers 1, 1½ and 2 of the time between its dates (Howison 2007).
/// These weights, for the finest of four Bermudans first, take all three off.
std::vector<double> extrapolationWeights() {
    std::vector<double> weights{1};
    for (const double power : {1.0, 1.5, 2.0}) {
        const double ratio = std::exp2(power);
        weights.push_back(0);
        for (std::size_t i = weights.size(); i-- > 0;)
            weights[i] = (ratio * weights[i] - (i > 0 ? weights[i - 1] : 0)) / (ratio - 1);
    }
    return weights;
}

}  // namespace

Refusal whyNoFourierRollback(const Fourier& method, const Problem& leg) {
    if (!hasIndependentReturns(leg.model))
        return unsupported(
            "Under this model, Fourier inversion takes European vanillas, digitals, gaps and forwards, with no cash "
            "dividends.");
    if (Refusal refusal = whyNoClaim(leg, "A Fourier rollback")) return refusal;
    const Claim claim = claimOf(leg.contract);
    for (const Layer& layer : claim) {
        if (layer.barriers.areContinuous())
            return unsupported("A Fourier rollback sees the price only on dates, so it takes no continuous barrier.");
        if (layer.rights.always && (claim.size() > 1 || layer.barriers.any() || layer.payoff.jumps))
            return unsupported(
                "A Fourier rollback extrapolates to American exercise, which fails for barriers, compound options and "
                "payoffs that jump.");
    }
    if (Refusal refusal = refuseWideDistribution(leg)) return refusal;
    const double end = horizonOf(leg.contract);
    if (end == 0) return std::nullopt;
    double travel = std::abs(leg.market.growth(0, 0, end));
    for (const Dividend& dividend : leg.lessEscrow().market.dividendsBy(end))
        travel += dividend.amount / leg.market.spot[0];
    if (isCertain(leg) || travel > 20 * logDeviationOf(leg.model, leg.market, 0, end))
        return unsupported("A Fourier rollback needs more volatility beside this drift, to tell its points apart.");
    // A straight line is carried apart, but what grows faster wraps round from the highest nodes, by the 1e-10 of paths
    // that leave the span. At exp(16) that is a thousandth of the payoff's size. A normal tail dies too soon to matter.
    const double top = convolutionSpan(leg).most;
    const double power =
        claim.front().growthPower(leg.market.spot[0], logDeviationOf(leg.model, leg.market, 0, end), 1);
    if (!(top < 300) || (power * top > 16 && !localVolatilityOf(leg.model)))
        return unsupported("Under this model the payoff has so heavy a tail that a Fourier rollback cannot hold it.");
    const double most = std::exp2(std::floor(std::log2(convolutionWorkLimit / stepCount(method, leg))));
    if (method.points.value_or(0) <= most) return std::nullopt;
    return Error(ErrorCode::limit, "method.points", "With this many dates, use at most " + toText(most) + " points.");
}

int usualFourierPoints(const Fourier& method, const Problem& leg) {
    if (isCertain(leg)) return 4096;
    const Range span = convolutionSpan(leg);
    const double steps = stepCount(method, leg);
    const double stepLogDeviation =
        logDeviationOf(leg.model, leg.market, 0, horizonOf(leg.contract)) / std::sqrt(steps);
    const double wanted =
        std::max((span.most - span.least) / stepLogDeviation * (rightsOf(leg.contract).always ? 12 : 48), 4096.0);
    return 1 << static_cast<int>(std::ceil(std::log2(std::min({wanted, 65536.0, convolutionWorkLimit / steps / 2}))));
}

JobPtr<Estimate> startFourierRollback(const Fourier& method, const Problem& leg, bool greeks) {
    return startOnFixedNodes(leg, greeks, [method](const Problem& own, const Problem& frame, bool readsGreeks) {
        const auto solve = [=](const Problem& twin) {
            return rollBack(twin, convolutionLattice(twin, frame, method.points.value()),
                            {Fidelity::smooth, readsGreeks});
        };
        const bool isAmerican = rightsOf(own.contract).always;
        JobPtr<Estimate> job =
            isAmerican ? startWeighted(extrapolationWeights(),
                                       [=](std::size_t halvings) {
                                           return solve(bermudanTwin(own, method.dates.value() >> halvings));
                                       })
                       : solve(own);
        return convertedJob(withLowerBound(std::move(job), own),
                            [onlyDecays = isAmerican && !own.hasCurves() && !own.paysDividends() &&
                                          claimOf(own.contract)[0].isPlain() &&
                                          !claimOf(own.contract)[0].payoff.variesWithTime](Estimate estimate) {
                                // The Bermudans must wait for their first date, even where the American holder would
                                // not.
                                if (onlyDecays && estimate.greeks)
                                    estimate.greeks->theta = std::min(estimate.greeks->theta.value(), 0.0);
                                return estimate;
                            });
    });
}

}  // namespace optionscope

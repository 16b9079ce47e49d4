#include "optionscope/methods/fourier/fourier.hpp"

#include <cmath>

#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/fourier/fourier_rollback.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

namespace {

Error neverDecays() {
    return unsupported(
        "Jumps of one exact size, with so little else moving the price, leave a characteristic function that does not "
        "die away.");
}

Estimate fourierEstimate(const Problem& leg) {
    // A certain price has an exact law, where inversion would split a digital at its strike.
    if (leg.logDeviation() == 0 && jumpsOf(leg.model).empty())
        return estimateFrom(*lognormalLaw(leg.forward(0, leg.timeLeft()), 0), leg);
    const PriceLawPtr law =
        leg.timeLeft() == 0 ? lognormalLaw(leg.market.spot[0], 0) : fourierLawOf(leg, 0, leg.timeLeft());
    if (!law) throw neverDecays();
    return estimateFrom(*law, leg);
}

}  // namespace

void Fourier::check(const Checker& checker) const {
    if (points && (*points & (*points - 1)) != 0)
        checker.at("points").refuse("Points must be a power of two, such as " +
                                    toText(std::exp2(std::round(std::log2(*points)))) + '.');
    if (dates && *dates % 8 != 0)
        checker.at("dates").refuse("Dates to extrapolate must be a multiple of 8, such as " +
                                   toText(*dates - *dates % 8) + '.');
}

Refusal Fourier::whyNot(const Problem& problem) const {
    if (!transformOf(problem.model, 0, 0))
        return unsupported("The " + quote(kindOf(problem.model).name) +
                           " model has no characteristic function to invert.");
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (rollsBack(leg)) return whyNoFourierRollback(*this, leg);
        if (Refusal refusal = refuseWideDistribution(leg)) return refusal;
        if (leg.stepping().jumpsPerPath > 0 && !fourierLawOf(leg, 0, leg.timeLeft())) return neverDecays();
        return std::nullopt;
    });
}

Fourier Fourier::settled(const Problem& problem) const {
    Fourier method;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg);
        if (const std::optional<int> usual = usualFourierDates(own))
            method.dates = dates ? *dates : std::max(method.dates.value_or(0), *usual);
        if (rollsBack(own))
            method.points = points ? *points : std::max(method.points.value_or(0), usualFourierPoints(*this, own));
    }
    return method;
}

JobPtr<Estimate> Fourier::start(const Problem& problem, WantedGreeks greeks) const {
    return startByLegs(problem, [greeks, method = settled(problem)](const Problem& leg) {
        return rollsBack(leg) ? startFourierRollback(method, leg, greeks) : startSmooth(leg, greeks, fourierEstimate);
    });
}

}  // namespace optionscope

#include "optionscope/analysis/positions/position.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/given_factors.hpp"
#include "optionscope/math/net_sum.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

double leastVolatilityOf(const Problem& leg) {
    if (!isBlackScholes(leg.model)) return volatilityOf(leg.model, leg.market);
    const Curve& curve = volatilityCurvesOf(leg.model)[0];
    return curve.isStepwise() ? *std::min_element(curve.values().begin(), curve.values().end()) : curve.today();
}

void checkVolatilityShift(const Problem& leg, double shift, const Checker& checker) {
    const double least = leastVolatilityOf(leg);
    if (least + shift < 0) {
        checker.refuse("Volatility shift must be at least " + toText(-100 * least, 6) +
                       "%, which takes the lowest volatility to zero.");
    }
    Request shifted{leg.market, leg.model, leg.contract};
    shiftVolatility(shifted.model, leg.market, 0, shift);
    try {
        validate(shifted);
    } catch (const Error& error) {
        checker.refuse(std::string("With this volatility shift the model is refused. ") + error.what(), error.code());
    }
}

}  // namespace

std::optional<double> firstExpiryOf(const Contract& contract) {
    std::optional<double> first;
    for (const Leg& leg : legsOf(contract)) {
        if (!leg.isAsset()) first = std::min(first.value_or(unbounded), expiryOf(asContract(leg.contract)));
    }
    return first;
}

void checkLaterDate(double time, const Request& request, const Checker& checker) {
    const std::optional<double> first = firstExpiryOf(request.contract);
    if (!first || time <= *first * (1 + sameDateTolerance)) return;
    checker.refuse(std::string("Date must be no later than the ") +
                   (*first < expiryOf(request.contract) ? "first " : "") + "expiry, " + toText(*first, 6) +
                   " years from today, but is " + toText(time, 6) + '.');
}

void checkLaterValues(const Request& request, double volatilityShift, const Checker& checker) {
    if (checker.assetCount() > 1) {
        checker.at("market.spot")
            .refuse("A profit on a later date is given against one asset's price, and there are " +
                        std::to_string(checker.assetCount()) + " assets.",
                    ErrorCode::unsupported);
    }
    if (givenFactorsOf(request)) {
        checker.at("method.tree")
            .refuse(
                "With given up and down factors, the contract has a value only at the tree's nodes. Workings shows "
                "them.",
                ErrorCode::unsupported);
    }
    if (volatilityShift == 0) return;
    const Problem problem = request.problem();
    for (const Leg& leg : legsOf(request.contract)) {
        if (!leg.isAsset()) checkVolatilityShift(problem.with(leg), volatilityShift, checker.at("volatilityShift"));
    }
}

JobPtr<Estimate> startCost(const Request& request, const Method& method) {
    Problem unpaid = request.problem();
    double paid = 0;
    std::vector<Leg> legs = legsOf(request.contract);
    for (const Leg& leg : legs) paid += leg.quantity * leg.premium.value_or(0);
    if (std::erase_if(legs, [](const Leg& leg) { return leg.premium.has_value(); }) > 0)
        unpaid.contract = Portfolio{legs};
    if (legs.empty()) return finishedJob(Estimate{.price = paid, .errorEstimate = 0});
    // A method for early exercise may refuse the legs that are left.
    const bool refusesRest = whyNot(method, unpaid) && !whyNot(method, request.problem());
    return convertedJob(startMethod(refusesRest ? Auto{} : method, unpaid, false), [paid](const Result& result) {
        Estimate cost = result;
        cost.price += paid;
        return cost;
    });
}

std::vector<LaterLeg> laterLegsOf(const Request& request, double time, double volatilityShift) {
    std::vector<LaterLeg> legs;
    const std::size_t count = legsOf(request.contract).size();
    legs.reserve(count);
    for (std::size_t leg = 0; leg < count; ++leg) legs.emplace_back(request, leg, time, volatilityShift);
    return legs;
}

std::vector<std::string> assumptionsOf(std::span<const LaterLeg> legs, double time) {
    std::vector<std::string> sentences;
    const auto add = [&](std::string_view sentence) {
        if (!sentence.empty() && std::find(sentences.begin(), sentences.end(), sentence) == sentences.end())
            sentences.emplace_back(sentence);
    };
    if (time == 0) return sentences;
    for (const LaterLeg& leg : legs) {
        const Problem& today = leg.today();
        add(leg.assumption());
        if (exercisesEarly(today.contract))
            add("No holder " + std::string(earlyActOf(today.contract).does) + " before that date.");
        const StateVariable state = stateOf(today.model);
        if (state != StateVariable::none && leg.logDeviationLeft() > 0) {
            add(state == StateVariable::shortRate ? "The short rate is then what it is today."
                                                  : "The model's variance is then what it is today.");
        }
    }
    return sentences;
}

bool dependsOnPath(std::span<const LaterLeg> legs) {
    return std::any_of(legs.begin(), legs.end(), [](const LaterLeg& leg) { return !leg.assumption().empty(); });
}

JobPtr<Estimate> startValueOf(std::shared_ptr<const std::vector<LaterLeg>> legs, double spot,
                              std::optional<double> tolerance, bool greeks) {
    std::vector<double> quantities;
    double total = 0;
    for (const LaterLeg& leg : *legs) total += std::abs(quantities.emplace_back(leg.quantity()));
    if (tolerance) *tolerance /= std::max(total, 1.0);
    return startWeighted(std::move(quantities), [=, legs = std::move(legs)](std::size_t leg) {
        return (*legs)[leg].start(spot, tolerance, greeks);
    });
}

JobPtr<ProfitCurve> ProfitCurve::start(std::vector<LaterLeg> legs, double cost) {
    using SlowCurve = std::optional<LegCurve>;
    ProfitCurve profit;
    profit.legs_ = std::move(legs);
    profit.cost_ = cost;
    const auto startLeg = [all = profit.legs_](std::size_t leg) {
        if (all[leg].isQuick()) return finishedJob(SlowCurve{});
        return convertedJob(LegCurve::start(all[leg]), [](LegCurve curve) { return SlowCurve(std::move(curve)); });
    };
    const auto combine = [profit](std::span<const SlowCurve> curves) -> std::optional<ProfitCurve> {
        if (curves.size() < profit.legs_.size()) return std::nullopt;
        ProfitCurve whole = profit;
        whole.curves_.assign(curves.begin(), curves.end());
        return whole;
    };
    return std::make_unique<SeriesJob<SlowCurve, ProfitCurve>>(profit.legs_.size(), startLeg, combine);
}

Estimate ProfitCurve::at(double spot) const {
    NetSum profit;
    profit.add(-cost_);
    double error = roundingOfPrice * std::abs(cost_);
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
        const std::optional<LegCurve>& curve = curves_[leg];
        const Estimate value = curve ? curve->at(spot) : legs_[leg].valueAt(spot);
        profit.add(legs_[leg].quantity() * value.price);
        error += std::abs(legs_[leg].quantity()) *
                 (value.errorEstimate.value_or(0) + roundingOfPrice * std::abs(value.price));
    }
    return {.price = profit.value(), .errorEstimate = error};
}

}  // namespace optionscope

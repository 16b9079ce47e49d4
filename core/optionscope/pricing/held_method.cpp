#include "optionscope/pricing/held_method.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/pricing/routes.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// The error of an exact method, as a share of the notional.
constexpr double exactError = 1e-10;

Request requestForLeg(Request request, std::size_t leg) {
    const Leg own = legsOf(request.contract)[leg];
    request.contract = own.isAsset() ? Portfolio{{{1, own.contract}}} : asContract(own.contract);
    if (own.volatility) request.model = BlackScholes{*own.volatility};
    return request;
}

/// The seed and the size of a method's random sample.
struct Sample {
    std::int64_t* seed = nullptr;
    std::int64_t* paths = nullptr;
    int* trees = nullptr;
};

/// It has no seed if the method draws nothing, or was given its draws.
Sample sampleOf(Method& method) {
    return std::visit(
        []<class T>(T& held) -> Sample {
            if constexpr (std::is_same_v<T, MonteCarlo>) {
                if (held.givenNormals.empty()) return {.seed = &held.seed, .paths = &held.paths};
            } else if constexpr (std::is_base_of_v<RuleSimulation, T>) {
                if (held.givenPaths.empty()) return {.seed = &held.simulation.seed, .paths = &held.simulation.paths};
            } else if constexpr (T::capabilities.simulates) {
                return {.seed = &held.seed, .trees = &held.trees};
            }
            return {};
        },
        method);
}

/// An upper bound takes longer than the price, and does not change it.
Method withoutUpperBound(Method method) {
    std::visit(
        []<class T>(T& held) {
            if constexpr (std::is_base_of_v<RuleSimulation, T>) held.upperBound = false;
        },
        method);
    return method;
}

template <class T, class... Listed>
constexpr bool isAmong = (std::is_same_v<T, Listed> || ...);

}  // namespace

HeldMethod::HeldMethod(Script& script, const Request& request, const Result& result, Use use)
    : isExact_(result.errorEstimate && !result.standardError && !result.methodForGreeks &&
               *result.errorEstimate <= exactError * (notionalOf(request) + std::abs(result.price))) {
    const auto hold = [&](const Result& priced) {
        methods_.push_back(
            withoutUpperBound(use == Use::greeks ? priced.methodForGreeks.value_or(priced.method) : priced.method));
    };
    if (!std::holds_alternative<Auto>(result.method)) {
        hold(result);
        return;
    }
    const std::vector<Leg> legs = legsOf(request.contract);
    double quantity = 0;
    for (const Leg& leg : legs) quantity += std::abs(leg.quantity);
    Auto each = std::get<Auto>(result.method);
    if (each.tolerance) *each.tolerance /= std::max(quantity, 1.0);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        const auto startOneLeg = [&] {
            return startPricing(requestForLeg({request.market, request.model, request.contract, each}, leg));
        };
        hold(script.price(startOneLeg).value());
    }
}

JobPtr<Result> HeldMethod::start(Request request) const {
    request.method = methods_.front();
    if (methods_.size() == 1) return startPricing(request);
    std::vector<double> quantities;
    for (const Leg& leg : legsOf(request.contract)) quantities.push_back(leg.quantity);
    const auto startOneLeg = [request, methods = methods_](std::size_t leg) {
        Request own = requestForLeg(request, leg);
        own.method = methods[leg];
        return convertedJob(startPricing(own), [](const Result& result) -> Estimate { return result; });
    };
    return convertedJob(startWeighted(quantities, startOneLeg), [](Estimate sum) { return Result{std::move(sum)}; });
}

bool HeldMethod::takes(const Problem& problem) const {
    if (methods_.size() == 1) return !whyNot(methods_.front(), problem);
    const std::vector<Leg> legs = legsOf(problem.contract);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        if (whyNot(methods_[leg], problem.with(legs[leg]))) return false;
    }
    return true;
}

int HeldMethod::treeSteps() const {
    int fewest = 0;
    for (const Method& method : methods_) {
        std::visit(
            [&]<class T>(const T& held) {
                if constexpr (isAmong<T, Binomial, Trinomial, BinaryTree, PathTree, TwoAssetTree, ImpliedTree>)
                    fewest = fewest == 0 ? held.steps : std::min(fewest, held.steps);
            },
            method);
    }
    return fewest;
}

bool HeldMethod::isRandom() const {
    return std::any_of(methods_.begin(), methods_.end(), [](Method method) { return sampleOf(method).seed; });
}

HeldMethod HeldMethod::batch(int index, int count) const {
    // Seeds stay within the field's limit, which is 2⁵³ − 1.
    constexpr std::int64_t seedCount = std::int64_t{1} << 53;
    HeldMethod part = *this;
    for (Method& method : part.methods_) {
        const auto [seed, paths, trees] = sampleOf(method);
        if (seed != nullptr) *seed = (*seed * count + index) % seedCount;
        if (paths != nullptr) *paths = std::max<std::int64_t>(*paths / count, 2);
        if (trees != nullptr) *trees = std::max(*trees / count, 2);
    }
    return part;
}

double notionalOf(const Request& request) {
    double quantity = 0;
    for (const Leg& leg : legsOf(request.contract)) quantity += std::abs(leg.quantity);
    return quantity * largestSpot(request.market);
}

bool isValid(const Request& request) {
    try {
        validate(request);
        return true;
    } catch (const Error&) {
        return false;
    }
}

}  // namespace optionscope

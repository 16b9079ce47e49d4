#include "optionscope/pricing/price.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <variant>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/more_greeks.hpp"
#include "optionscope/pricing/rounding.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/schema/unit_hints.hpp"

namespace optionscope {
namespace {

std::vector<MethodVerdict> verdictsOn(const Request& request) {
    const Problem problem = request.problem();
    std::vector<MethodVerdict> verdicts;
    forEachAlternative(request.method, [&](const Method& byDefault) {
        const Method& method = byDefault.index() == request.method.index() ? request.method : byDefault;
        const bool isForEarlyExercise =
            std::visit([]<class T>(const T& /*method*/) { return T::capabilities.isForEarlyExercise; }, method);
        verdicts.push_back({kindOf(method), whyNot(method, problem), isForEarlyExercise});
    });
    return verdicts;
}

Error withAlternatives(const Error& refusal, const Request& request) {
    std::vector<std::string_view> names;
    for (const MethodVerdict& verdict : verdictsOn(request)) {
        if (!verdict.refusal) names.push_back(verdict.method.name);
    }
    if (names.empty()) return refusal;
    return {refusal.code(), refusal.field(), refusal.what() + (" Use " + alternatives(names) + '.')};
}

bool isFinite(const std::optional<Greeks>& greeks) {
    return !greeks || std::all_of(allGreeks.begin(), allGreeks.end(), [&](Greek greek) {
        const std::vector<double> values = (*greeks)[greek];
        return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
    });
}

/// The last guard. The limits on fields are meant to keep every request short of it.
void requireFinite(const Result& result) {
    if (std::isfinite(result.price + result.standardError.value_or(0) + result.errorEstimate.value_or(0)) &&
        isFinite(result.greeks) && isFinite(result.greekStandardErrors) && isFinite(result.greekErrorEstimates)) {
        return;
    }
    throw Error(ErrorCode::limit, "method.type",
                "These inputs overflow this method's arithmetic. Try less extreme values, or another method.");
}

}  // namespace

Result price(const Request& request) { return startPricing(request)->finish(); }

JobPtr<Result> startPricing(const Request& request, Warnings earlier) {
    if (request.moreGreeks) {
        const Request usual{request.market, request.model, request.contract, request.method, true};
        return chainedJob(startPricing(usual, std::move(earlier)), 0.1,
                          [usual](const Result& result) { return startMoreGreeks(usual, result); });
    }
    Warnings warnings = std::move(earlier);
    for (Warning& warning : validate(request)) {
        if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
            warnings.push_back(std::move(warning));
    }
    try {
        const Problem problem = request.problem();
        return convertedJob(startMethod(request.method, problem, request.greeks), [problem, warnings](Result result) {
            requireFinite(result);
            clearRoundingNoise(result, problem);
            prependWarnings(result, warnings);
            return result;
        });
    } catch (const Error& refusal) {
        const bool isWrongMethod = refusal.code() == ErrorCode::unsupported && refusal.field() == "method.type";
        throw withUnitHints(isWrongMethod ? withAlternatives(refusal, request) : refusal, warnings);
    }
}

std::vector<MethodVerdict> methodsFor(const Request& request) {
    validate(request);
    return verdictsOn(request);
}

}  // namespace optionscope

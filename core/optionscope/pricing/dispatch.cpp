#include "optionscope/pricing/dispatch.hpp"

#include <type_traits>
#include <utility>

#include "optionscope/pricing/auto.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

namespace {

JobPtr<Result> namedAs(Method method, JobPtr<Estimate> job) {
    return convertedJob(std::move(job), [method = std::move(method)](Estimate estimate) {
        return Result{std::move(estimate), method};
    });
}

template <class T>
Refusal whyNotNamed(const T& method, const Problem& problem) {
    if (T::capabilities.simulates && problem.escrowDiffersByLeg()) {
        return unsupported(
            "Each leg escrows the dividends up to its own expiry, and these differ, so the legs cannot share "
            "simulated paths.");
    }
    return method.whyNot(problem);
}

/// Such a leg, as the underlying asset is, needs no method.
bool isSettled(const Problem& leg) { return leg.timeLeft() == 0; }

/// Auto sees to this for itself.
bool isTakenApart(const Method& method, const Problem& problem) {
    return !std::holds_alternative<Auto>(method) && needsLegsApart(problem.contract);
}

}  // namespace

Refusal whyNot(const Method& method, const Problem& problem) {
    if (isTakenApart(method, problem)) {
        return refuseAnyLeg(problem,
                            [&](const Problem& leg) { return isSettled(leg) ? Refusal{} : whyNot(method, leg); });
    }
    return std::visit(
        [&]<class T>(const T& held) {
            if constexpr (std::is_same_v<T, Auto>) {
                return whyNotAuto(problem);
            } else {
                return whyNotNamed(held, problem);
            }
        },
        method);
}

JobPtr<Result> startMethod(const Method& method, const Problem& problem, WantedGreeks greeks) {
    if (isTakenApart(method, problem)) {
        if (Refusal refusal = whyNot(method, problem)) throw Error(*refusal);
        const Method settled = settledOf(method, problem);
        return namedAs(settled, startByLegs(problem, [settled, greeks](const Problem& leg) {
                           return convertedJob(startMethod(isSettled(leg) ? Auto{} : settled, leg, greeks),
                                               [](const Result& result) -> Estimate { return result; });
                       }));
    }
    return std::visit(
        [&]<class T>(T held) {
            if constexpr (std::is_same_v<T, Auto>) {
                return startAuto(held, problem, greeks);
            } else {
                if (Refusal refusal = whyNotNamed(held, problem)) throw Error(*refusal);
                if constexpr (T::capabilities.hasOpenSettings) held = held.settled(problem);
                return namedAs(held, held.start(problem, greeks));
            }
        },
        method);
}

Method settledOf(const Method& method, const Problem& problem) {
    return std::visit(
        [&]<class T>(const T& held) -> Method {
            if constexpr (T::capabilities.hasOpenSettings) return held.settled(problem);
            return held;
        },
        method);
}

Method draftOf(const Method& method, const Problem& problem) {
    return std::visit(
        [&]<class T>(const T& held) -> Method {
            if constexpr (T::capabilities.hasDraft) return held.draft(problem);
            return held;
        },
        std::holds_alternative<Auto>(method) ? firstChoice(problem) : method);
}

}  // namespace optionscope

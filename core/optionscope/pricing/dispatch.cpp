#include "optionscope/pricing/dispatch.hpp"

#include <type_traits>
#include <utility>

#include "optionscope/pricing/auto.hpp"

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

}  // namespace

Refusal whyNot(const Method& method, const Problem& problem) {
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

JobPtr<Result> startMethod(const Method& method, const Problem& problem, bool greeks) {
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

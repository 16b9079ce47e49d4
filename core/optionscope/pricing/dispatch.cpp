#include "optionscope/pricing/dispatch.hpp"

#include <type_traits>
#include <utility>

#include "optionscope/pricing/auto.hpp"

namespace optionscope {

Refusal whyNot(const Method& method, const Problem& problem) {
    return std::visit(
        [&]<class T>(const T& held) {
            if constexpr (std::is_same_v<T, Auto>) {
                return whyNotAuto(problem);
            } else {
                return held.whyNot(problem);
            }
        },
        method);
}

JobPtr<Result> startMethod(const Method& method, const Problem& problem, bool greeks) {
    if (Refusal refusal = whyNot(method, problem)) throw Error(*refusal);
    return std::visit(
        [&]<class T>(T held) {
            if constexpr (std::is_same_v<T, Auto>) {
                return startAuto(held, problem, greeks);
            } else {
                if constexpr (requires { held.settled(problem); }) held = held.settled(problem);
                return convertedJob(held.start(problem, greeks), [held](Estimate estimate) {
                    return Result{std::move(estimate), held};
                });
            }
        },
        method);
}

Method draftOf(const Method& method, const Problem& problem) {
    return std::visit(
        [&]<class T>(const T& held) -> Method {
            if constexpr (std::is_same_v<T, Auto>) return draftOf(firstChoice(problem), problem);
            if constexpr (requires { held.draft(problem); }) return held.draft(problem);
            return held;
        },
        method);
}

}  // namespace optionscope

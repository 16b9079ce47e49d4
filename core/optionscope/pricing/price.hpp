#pragma once

#include <vector>

#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

/// Throws an Error for a request that is invalid, unsupported or too large.
Result price(const Request& request);

/// As `price`, for a caller that wants progress or may give up. `earlier` warnings join the result's.
JobPtr<Result> startPricing(const Request& request, Warnings earlier = {});

struct MethodVerdict {
    Kind method;
    Refusal refusal;  ///< Empty if the method applies.
    bool isForEarlyExercise = false;

    static constexpr AnswerKind answer{"MethodVerdict"};

    static void members(const auto& self, auto&& member) {
        const Refusal& error = self.refusal;
        member(self.method.name, {.name = "type", .typeScript = R"(Method["type"])"});
        member(self.method.label, {"label"});
        member(!error, {"applies"});
        member(error ? std::optional<std::string>(error->what()) : std::nullopt, {"reason", "Why it does not apply."});
        member(error ? std::optional(error->code()) : std::nullopt, {"code"});
        member(self.isForEarlyExercise,
               {"isForEarlyExercise", "Without early exercise, it only repeats a simpler method."});
    }
};

/// Every method's verdict: on the request's own settings for the method that it names, and on the defaults for the
/// rest.
std::vector<MethodVerdict> methodsFor(const Request& request);

}  // namespace optionscope

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct Input {
    std::string path;
    std::string label;
    Field field;
    double value = 0;
    std::size_t asset = 0;

    static constexpr AnswerKind answer{"Input",
                                       "A real-valued input of a market, model or contract, which a sweep can vary."};

    static void members(const auto& self, auto&& member) {
        member(self.path, {"path", R"(Such as "market.spot", or "market.spot.1" for the second asset.)"});
        member(self.label, {"label"});
        member(self.field.unit, {"unit"});
        member(self.value, {"value"});
    }
};

std::vector<Input> inputsOf(const Request& request);

/// Refuses a path that is not among the inputs, as the field "input".
Input inputAt(const Request& request, std::string_view path);

/// Changing an expiry moves that contract's listed dates in proportion.
Request withInput(Request request, std::string_view path, double value);

/// With all of the model's inputs replaced, in their order.
Request withModelValues(Request request, std::span<const double> values);

/// The first of the request's expiries.
double nearestExpiry(const Request& request);

/// With every expiry earlier by the same time, so that the first is `expiry`.
Request withNearestExpiry(Request request, double expiry);

}  // namespace optionscope

#pragma once

#include <string>
#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct SweepRequest : Request {
    std::string input{};
    std::vector<double> values{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.input, {.name = "input",
                           .label = "Input",
                           .help = R"(The path of the number to vary, such as "contract.strike".)",
                           .required = true});
        field(self.values, {.name = "values", .label = "Values", .help = "The values to give it.", .required = true});
    }
};

struct SweptInputs {
    Market market{};
    Model model{};
    Contract contract{};

    static constexpr AnswerKind answer{"SweptInputs", "A request's inputs in full, with one of them set."};

    static void members(const auto& self, auto&& member) {
        member(self.market, {"market"});
        member(self.model, {"model"});
        member(self.contract, {"contract"});
    }
};

/// What a sweep would price at each value.
std::vector<SweptInputs> sweptInputs(const SweepRequest& request);

/// One result for each value, exactly as `price` would give it. Every value is validated before any is priced.
JobPtr<std::vector<Result>> startSweep(const SweepRequest& request);

}  // namespace optionscope

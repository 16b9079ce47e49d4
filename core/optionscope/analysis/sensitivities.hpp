#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct SensitivitiesRequest : Request {
    std::optional<std::vector<std::string>> inputs{};

    static constexpr std::size_t inputLimit = 500;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.inputs, {.name = "inputs",
                            .label = "Inputs",
                            .help = R"(Paths such as "model.kappa". If left out: every number of the market, the )"
                                    "model and the contract.",
                            .longest = inputLimit});
    }
};

struct InputSlopes {
    std::vector<std::string> inputs{};
    std::vector<std::optional<double>> slopes{};
    std::vector<std::optional<double>> errors{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Sensitivities", "The price's slope to each of several inputs."};

    static void members(const auto& self, auto&& member) {
        member(self.inputs, {"inputs"});
        member(self.slopes, {"slopes", "Per 1.00 of the input. There is none where the input cannot be moved."});
        member(self.errors,
               {"errors", "A simulation's standard errors. Otherwise how far two sizes of step disagree."});
        warningMembers(self, member);
    }
};

JobPtr<InputSlopes> startSensitivities(const SensitivitiesRequest& request);

}  // namespace optionscope

#pragma once

#include <vector>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct StrategyRequest {
    double spot = 100;
    double expiry = 1;

    static void fields(auto& self, auto&& field) {
        field(self.spot, {.name = "spot",
                          .label = "Spot",
                          .help = "The price that the strikes lie around.",
                          .required = true,
                          .range = positive,
                          .limit = moneyLimit / 10});
        field(self.expiry, expiryField);
    }
};

struct Strategy {
    Kind kind;
    Portfolio contract;

    static constexpr AnswerKind answer{"Strategy"};

    static void members(const auto& self, auto&& member) {
        member(self.kind.name, {"name"});
        member(self.kind.label, {"label"});
        member(self.contract, {"contract"});
    }
};

/// The usual option strategies, with strikes at the spot and 10% or 20% to either side.
std::vector<Strategy> strategies(const StrategyRequest& request);

}  // namespace optionscope

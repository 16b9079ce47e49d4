#pragma once

#include <array>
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

/// The view of the market that a strategy suits.
enum class Outlook { bullish, bearish, neutral, largeMove, lockedIn };

constexpr auto choices(Outlook /*unused*/) {
    return std::array{Kind{"bullish"}, Kind{"bearish"}, Kind{"neutral"}, Kind{"volatile"}, Kind{"locked-in"}};
}

struct Strategy {
    Kind kind;
    Portfolio contract;
    Outlook outlook = Outlook::neutral;

    static constexpr AnswerKind answer{"Strategy"};

    static void members(const auto& self, auto&& member) {
        member(self.kind.name, {"name"});
        member(self.kind.label, {"label"});
        member(self.contract, {"contract"});
        member(self.outlook, {"outlook", "The view of the market that it suits."});
    }
};

/// The usual option strategies, with strikes at the spot and up to 20% to either side. The nearer leg of a calendar or
/// a diagonal expires half way.
std::vector<Strategy> strategies(const StrategyRequest& request);

}  // namespace optionscope

#pragma once

#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct HedgingRequest : Request {
    int rebalances = 52;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.rebalances, {.name = "rebalances",
                                .label = "Rebalances",
                                .help = "How many times the hedge is set, evenly over the contract's life.",
                                .range = {.least = 1},
                                .limit = 1000});
    }
};

struct Hedging {
    std::vector<Density> profits{};
    double premium = 0;
    std::vector<double> payoffs{};
    std::vector<double> accounts{};

    static constexpr AnswerKind answer{"Hedging",
                                       "The writer's outcome on risk-neutral paths, in money of the last expiry."};

    static void members(const auto& self, auto&& member) {
        member(
            self.profits,
            {"profits",
             "The premium, less the payoff, plus the hedge's gains: unhedged, delta-hedged and delta-gamma-hedged."});
        member(self.premium, {"premium"});
        member(self.payoffs, {"payoffs", "On the first few hundred paths."});
        member(self.accounts, {"accounts", "On the same paths, the premium plus the delta hedge's gains."});
    }
};

JobPtr<Hedging> startHedging(const HedgingRequest& request);

}  // namespace optionscope

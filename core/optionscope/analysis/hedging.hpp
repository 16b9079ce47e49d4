#pragma once

#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/pricing/request.hpp"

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

/// The writer's outcome on risk-neutral paths, in money of the last expiry.
struct Hedging {
    /// The premium, less the payoff, plus the hedge's gains: unhedged, delta-hedged and delta-gamma-hedged.
    std::vector<Density> profits{};
    double premium = 0;
    /// For the first few hundred paths: the payoff, and the premium plus the delta hedge's gains.
    std::vector<double> payoffs{};
    std::vector<double> accounts{};
};

JobPtr<Hedging> startHedging(const HedgingRequest& request);

}  // namespace optionscope

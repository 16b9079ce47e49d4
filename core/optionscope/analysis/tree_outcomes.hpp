#pragma once

#include "optionscope/analysis/plot.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct TreeOutcomesRequest : Request {
    bool draws = false;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.draws, {.name = "draws",
                           .label = "Draws",
                           .help = "Shows random draws from the final nodes, in place of their probabilities."});
    }
};

/// A binomial tree's final probabilities beside the lognormal, or the mean payoff of draws from them beside its price.
Plot treeOutcomes(const TreeOutcomesRequest& request);

}  // namespace optionscope

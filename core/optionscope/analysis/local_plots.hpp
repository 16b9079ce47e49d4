#pragma once

#include "optionscope/analysis/plot.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct LocalPlotRequest : Request {
    bool density = false;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.density, {.name = "density",
                             .label = "Density",
                             .help = "Shows the final price's density, in place of the volatilities."});
    }
};

/// At the contract's expiry, for a model with a local volatility: that beside the implied volatility, or the density
/// beside the lognormal.
Plot localPlot(const LocalPlotRequest& request);

}  // namespace optionscope

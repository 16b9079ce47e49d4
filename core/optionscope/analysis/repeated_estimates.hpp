#pragma once

#include <optional>

#include "optionscope/analysis/density.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct RepeatedEstimatesRequest : Request {
    int runs = 200;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.runs, {.name = "runs",
                          .label = "Runs",
                          .help = "How many seeds to try, from the method's own on.",
                          .range = {.least = 10},
                          .limit = 10'000});
    }
};

/// The same simulation under many seeds.
struct RepeatedEstimates {
    Density estimates;
    double typicalStandardError = 0;  ///< their root mean square
    std::optional<double> exact{};    ///< from a formula or by Fourier inversion
    /// The share of 95% intervals that hold the exact price or, failing that, the mean of all the estimates.
    double coverage = 0;
};

JobPtr<RepeatedEstimates> startRepeatedEstimates(const RepeatedEstimatesRequest& request);

}  // namespace optionscope

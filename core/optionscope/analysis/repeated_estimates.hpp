#pragma once

#include <optional>

#include "optionscope/analysis/density.hpp"
#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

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

struct RepeatedEstimates {
    Density estimates;
    double typicalStandardError = 0;
    std::optional<double> exact{};
    double coverage = 0;

    static constexpr AnswerKind answer{"RepeatedEstimates", "The same simulation under many seeds."};

    static void members(const auto& self, auto&& member) {
        member(self.estimates, {"estimates"});
        member(self.typicalStandardError, {"typicalStandardError", "The root mean square of their standard errors."});
        member(self.exact, {"exact", "From a formula or by Fourier inversion."});
        member(
            self.coverage,
            {"coverage",
             "The share of 95% intervals that hold the exact price or, failing that, the mean of all the estimates."});
    }
};

JobPtr<RepeatedEstimates> startRepeatedEstimates(const RepeatedEstimatesRequest& request);

}  // namespace optionscope

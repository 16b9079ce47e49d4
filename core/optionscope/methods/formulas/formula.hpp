#pragma once

#include <functional>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct Formula {
    static constexpr Kind kind{
        "formula", "Formula",
        "The exact closed form, or a single integral of one, where the contract and model have it."};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

/// Of a problem that Formula accepts.
double formulaPrice(const Problem& problem);

/// A smooth function's price, and its Greeks by small differences.
JobPtr<Estimate> startSmooth(const Problem& problem, bool greeks, const std::function<Estimate(const Problem&)>& value);

}  // namespace optionscope

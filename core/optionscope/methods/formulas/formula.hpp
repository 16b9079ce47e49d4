#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct Formula {
    static constexpr Kind kind{"formula", "Formula", "The exact closed form, where the contract and model have one."};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

}  // namespace optionscope

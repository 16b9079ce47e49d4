#pragma once

#include <functional>

#include "optionscope/methods/formulas/price_law.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct Formula {
    static constexpr Kind kind{
        "formula", "Formula",
        "The exact closed form, or a series or single integral of one, where the contract and model have it."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, WantedGreeks greeks);
};

/// Null if the model has no formula for it.
PriceLawPtr formulaLawOf(const Problem& problem, std::size_t asset, double time);
/// Whether that formula is slower than Fourier inversion.
bool hasSlowFormulaLaw(const Model& model);

}  // namespace optionscope

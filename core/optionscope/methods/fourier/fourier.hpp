#pragma once

#include <memory>

#include "optionscope/methods/fourier/inversion.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct Fourier {
    static constexpr Kind kind{"fourier", "Fourier", "Inverts the characteristic function of the final price."};
    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

/// Null with cash dividends, or if the model has no characteristic function that can be inverted.
std::unique_ptr<const FourierLaw> fourierLawOf(const Problem& problem, std::size_t asset, double time);

/// From a formula or by inversion, whichever is quicker for many prices. Null if there is neither.
PriceLawPtr exactLawOf(const Problem& problem, std::size_t asset, double time);

}  // namespace optionscope

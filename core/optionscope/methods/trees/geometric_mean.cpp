#include "optionscope/methods/trees/geometric_mean.hpp"

#include <array>
#include <cmath>

#include "optionscope/valuation/combination.hpp"

namespace optionscope {

// As a weighted sum, whose weights are the mean's derivatives, so that the Greeks follow.
Estimate geometricMeanOf(std::span<const Estimate> priced) {
    const double ratio = priced[1].price / priced[0].price;
    if (ratio > 0 && std::isfinite(ratio))
        return weightedSum(std::array{std::sqrt(ratio) / 2, 1 / std::sqrt(ratio) / 2}, priced);
    Estimate estimate = weightedSum(std::array{0.5, 0.5}, priced);
    if (priced[0].price != priced[1].price)
        estimate.warn(WarningCode::priceAdjusted,
                      "The two trees' prices do not have the same sign, so this is their plain mean.");
    return estimate;
}

Error refuseAcceleratingFixedFactors() {
    return {ErrorCode::unsupported, "method.acceleration", "A tree with fixed factors has no limit to get nearer to."};
}

}  // namespace optionscope

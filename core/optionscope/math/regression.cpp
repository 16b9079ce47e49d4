#include "optionscope/math/regression.hpp"

#include <cmath>
#include <numeric>

#include "optionscope/math/matrix.hpp"
#include "optionscope/math/moments.hpp"

namespace optionscope {

std::vector<double> regress(const std::vector<double>& outcome, std::vector<std::vector<double>> predictors) {
    // In standard units, so that the cut-off for a negligible direction means the same for all.
    std::vector<double> perUnit;
    for (std::vector<double>& values : predictors) {
        const Moments moments = Moments::of(values);
        const double length = std::sqrt(moments.squaredDeviations);
        perUnit.push_back(length > 1e-100 ? 1 / length : 0);
        for (double& value : values) value = (value - moments.mean) * perUnit.back();
    }
    const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    const std::size_t count = predictors.size();
    Matrix products(count, std::vector<double>(count));
    std::vector<double> withOutcome(count);
    for (std::size_t i = 0; i < count; ++i) {
        withOutcome[i] = dot(predictors[i], outcome);
        for (std::size_t j = 0; j <= i; ++j) products[i][j] = products[j][i] = dot(predictors[i], predictors[j]);
    }
    std::vector<double> slopes;
    for (const std::vector<double>& row : pseudoInverse(products))
        slopes.push_back(dot(row, withOutcome) * perUnit[slopes.size()]);
    return slopes;
}

}  // namespace optionscope

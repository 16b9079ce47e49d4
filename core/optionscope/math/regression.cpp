#include "optionscope/math/regression.hpp"

#include <cmath>
#include <numeric>

#include "optionscope/math/matrix.hpp"
#include "optionscope/math/moments.hpp"

namespace optionscope {

std::vector<double> regress(const std::vector<double>& outcome, std::vector<std::vector<double>> predictors) {
    // The predictors are put in standard units, so that the cut-off for a negligible direction means the same for all.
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

void BlockRegression::add(std::span<Column> columns) {
    for (std::size_t j = 0; j + 1 < columns.size(); ++j) {
        double& diagonal = triangle_[j][j];
        const double squares = dot(columns[j], columns[j]);
        if (squares < 1e-280) continue;
        const double length = std::copysign(std::sqrt(diagonal * diagonal + squares), diagonal);
        const double head = diagonal + length;
        for (std::size_t k = j + 1; k < columns.size(); ++k) {
            const double share = (head * triangle_[k][j] + dot(columns[j], columns[k])) / (head * length);
            triangle_[k][j] -= share * head;
            addScaled(columns[k], -share, columns[j]);
        }
        diagonal = -length;
    }
}

std::vector<double> BlockRegression::coefficients() const {
    const auto product = [](const std::vector<double>& a, const std::vector<double>& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    const std::size_t terms = triangle_.size() - 1;
    // Gram-Schmidt runs on the small triangle, passing over the terms that add nothing.
    Matrix left = triangle_;
    Matrix shares(terms, std::vector<double>(terms + 1));
    for (std::size_t j = 0; j < terms; ++j) {
        const double squares = product(left[j], left[j]);
        if (!(squares > 1e-18 * product(triangle_[j], triangle_[j]))) continue;
        for (std::size_t k = j + 1; k <= terms; ++k) {
            shares[j][k] = product(left[j], left[k]) / squares;
            for (std::size_t row = 0; row <= j; ++row) left[k][row] -= shares[j][k] * left[j][row];
        }
    }
    std::vector<double> found(terms);
    for (std::size_t j = terms; j-- > 0;) {
        found[j] = shares[j][terms];
        for (std::size_t k = j + 1; k < terms; ++k) found[j] -= shares[j][k] * found[k];
    }
    return found;
}

}  // namespace optionscope

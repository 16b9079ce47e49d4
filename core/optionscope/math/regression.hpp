#pragma once

#include <span>
#include <vector>

#include "optionscope/math/column.hpp"
#include "optionscope/math/matrix.hpp"

namespace optionscope {

/// The least-squares slopes of `outcome` on the predictors, with an intercept. A constant predictor gets 0, and
/// predictors that repeat each other share their slope.
std::vector<double> regress(const std::vector<double>& outcome, std::vector<std::vector<double>> predictors);

/// Least squares over rows that come a block at a time. Householder reflections fold each block into a triangle, so
/// the condition of the problem is never squared.
class BlockRegression {
public:
    explicit BlockRegression(std::size_t terms) : triangle_(terms + 1, std::vector<double>(terms + 1)) {}

    /// Takes a column for each term and then the outcome, and overwrites them. A row of zeros counts for nothing.
    void add(std::span<Column> columns);
    /// A term that the earlier ones already explain gets 0.
    [[nodiscard]] std::vector<double> coefficients() const;

private:
    Matrix triangle_;  ///< It is stored by column.
};

}  // namespace optionscope

#include "optionscope/market/correlation.hpp"

#include <cmath>
#include <string>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Allows for a matrix that was computed, or typed with many digits.
constexpr double rounding = 1e-12;

void checkEntries(const Matrix& matrix, const Field& field, const Checker& checker) {
    const std::size_t assets = checker.assetCount();
    const std::size_t size = field.withVariances && matrix.size() == 2 * assets ? 2 * assets : assets;
    bool isSquare = matrix.size() == size;
    for (const auto& row : matrix) isSquare &= row.size() == size;
    if (!isSquare) {
        checker.refuse("Correlation must be one number or a " + std::to_string(size) + " × " + std::to_string(size) +
                       " matrix, with a row and a column for each asset" +
                       (field.withVariances ? ", or twice that with their variances." : "."));
    }
    for (std::size_t i = 0; i < size; ++i) {
        const Checker inRow = checker.at(i);
        if (!(std::abs(matrix[i][i] - 1) <= rounding))
            inRow.at(i).refuse("An asset's correlation with itself must be 1.");
        for (std::size_t j = 0; j < i; ++j) {
            checkValue(matrix[i][j], field, inRow.at(j));
            if (std::abs(matrix[i][j] - matrix[j][i]) <= rounding) continue;
            inRow.at(j).refuse("Correlation must be symmetric, but rows " + std::to_string(j + 1) + " and " +
                               std::to_string(i + 1) + " have both " + toText(matrix[j][i]) + " and " +
                               toText(matrix[i][j]) + '.');
        }
    }
}

/// Rounds the nearest valid matrix to four decimals, after moving just far enough towards independence that the
/// rounding cannot make it impossible again.
Matrix readableNearest(const Matrix& matrix) {
    Matrix nearest = nearestCorrelation(matrix);
    const double kept = 1 - 0.5e-4 * static_cast<double>(matrix.size());
    for (std::size_t i = 0; i < nearest.size(); ++i) {
        nearest[i][i] = 1;
        for (std::size_t j = 0; j < i; ++j)
            nearest[i][j] = nearest[j][i] = std::round(1e4 * kept * nearest[i][j]) / 1e4;
    }
    return nearest;
}

}  // namespace

Matrix Correlation::matrix(std::size_t size) const {
    if (const auto* whole = std::get_if<Matrix>(&value_)) return *whole;
    Matrix matrix(size, std::vector(size, std::get<double>(value_)));
    for (std::size_t i = 0; i < size; ++i) matrix[i][i] = 1;
    return matrix;
}

void checkValue(const Correlation& correlation, const Field& field, const Checker& checker) {
    if (const auto* everyPair = std::get_if<double>(&correlation.asGiven())) {
        checkValue(*everyPair, field, checker);
    } else {
        checkEntries(std::get<Matrix>(correlation.asGiven()), field, checker);
    }
    const Matrix matrix = correlation.matrix(checker.assetCount());
    if (matrix.size() < 3) return;
    const double smallest = smallestEigenvalue(matrix);
    if (smallest >= -rounding * static_cast<double>(matrix.size())) return;
    Error error(ErrorCode::invalid, checker.path(),
                "No assets can have these correlations all at once: the matrix has a negative eigenvalue, " +
                    toText(smallest, 3) + ". The nearest valid matrix would work.");
    error.suggestion = readableNearest(matrix);
    throw Error(error);
}

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <vector>

// The little linear algebra that the core needs. Eigen stays behind this header, because it is slow to compile.

namespace optionscope {

/// A matrix is a list of its rows.
using Matrix = std::vector<std::vector<double>>;

double smallestEigenvalue(const Matrix& symmetric);

/// The lower triangular L with L L' = the matrix. A singular matrix gives columns of zeros.
Matrix choleskyFactor(const Matrix& semidefinite);

/// An A with A A' = the matrix, whose columns are the principal components, the largest first.
Matrix principalFactor(const Matrix& semidefinite);

/// Ignores directions whose eigenvalue is lost in rounding.
Matrix pseudoInverse(const Matrix& semidefinite);

/// The correlation matrix nearest in the Frobenius norm, by alternating projections (Higham 2002).
Matrix nearestCorrelation(const Matrix& symmetric);

/// The eigenvalues are in increasing order. Each column of `vectors` has a length of 1.
struct Spectrum {
    std::vector<double> values;
    Matrix vectors;
};
Spectrum spectrumOf(const Matrix& symmetric);

/// Replaces `right` by the x with matrix × x = right, and spoils the matrix. A singular one gives values that are not
/// finite.
void solveInPlace(Matrix& matrix, std::vector<double>& right);

/// The transpose of a matrix with at least one row, times itself.
Matrix gramOf(const Matrix& rows);

}  // namespace optionscope

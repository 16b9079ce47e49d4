#include "optionscope/math/matrix.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace optionscope {
namespace {

using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// A value counts as zero below this share of the largest eigenvalue or of the diagonal.
constexpr double negligible = 1e-12;

Eigen::MatrixXd toEigen(const Matrix& matrix) {
    Eigen::MatrixXd converted(matrix.size(), matrix.size());
    for (std::size_t i = 0; i < matrix.size(); ++i) {
        for (std::size_t j = 0; j < matrix.size(); ++j) converted(i, j) = matrix[i][j];
    }
    return converted;
}

Matrix fromEigen(const Eigen::MatrixXd& matrix) {
    Matrix converted(matrix.rows(), std::vector<double>(matrix.cols()));
    for (std::size_t i = 0; i < converted.size(); ++i) {
        for (std::size_t j = 0; j < converted.size(); ++j) converted[i][j] = matrix(i, j);
    }
    return converted;
}

/// The matrix with the same eigenvectors and other eigenvalues.
Eigen::MatrixXd withEigenvalues(const Solver& solver, const Eigen::VectorXd& values) {
    const Eigen::MatrixXd scaled = solver.eigenvectors() * values.asDiagonal();
    return scaled.lazyProduct(solver.eigenvectors().transpose());
}

}  // namespace

double smallestEigenvalue(const Matrix& symmetric) { return Solver(toEigen(symmetric)).eigenvalues()(0); }

// This is written by hand, because Eigen's LLT fails on a singular matrix and its LDLT reorders the rows.
Matrix choleskyFactor(const Matrix& semidefinite) {
    const std::size_t size = semidefinite.size();
    Matrix factor(size, std::vector<double>(size));
    for (std::size_t column = 0; column < size; ++column) {
        for (std::size_t row = column; row < size; ++row) {
            double rest = semidefinite[row][column];
            for (std::size_t k = 0; k < column; ++k) rest -= factor[row][k] * factor[column][k];
            if (row == column && rest <= negligible * semidefinite[row][row]) break;
            factor[row][column] = row == column ? std::sqrt(rest) : rest / factor[column][column];
        }
    }
    return factor;
}

Matrix principalFactor(const Matrix& semidefinite) {
    const Solver solver(toEigen(semidefinite));
    const Eigen::MatrixXd ascending = solver.eigenvectors() * solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal();
    return fromEigen(ascending.rowwise().reverse());
}

Matrix pseudoInverse(const Matrix& semidefinite) {
    const Solver solver(toEigen(semidefinite));
    Eigen::VectorXd values = solver.eigenvalues();
    const double least = negligible * values.maxCoeff();
    for (double& value : values) value = value > least ? 1 / value : 0;
    return fromEigen(withEigenvalues(solver, values));
}

Matrix nearestCorrelation(const Matrix& symmetric) {
    Eigen::MatrixXd unitDiagonal = toEigen(symmetric);
    Eigen::MatrixXd semidefinite = unitDiagonal;
    Eigen::MatrixXd correction = Eigen::MatrixXd::Zero(unitDiagonal.rows(), unitDiagonal.cols());  // Dykstra's
    for (int round = 0; round < 100; ++round) {
        const Eigen::MatrixXd corrected = unitDiagonal - correction;
        const Solver solver(corrected);
        semidefinite = withEigenvalues(solver, solver.eigenvalues().cwiseMax(0));
        correction = semidefinite - corrected;
        unitDiagonal = semidefinite;
        unitDiagonal.diagonal().setOnes();
        if ((unitDiagonal - semidefinite).norm() < 1e-7) break;
    }
    // Scaling keeps it semidefinite even if the rounds ran out.
    const Eigen::VectorXd scale = semidefinite.diagonal().cwiseSqrt().cwiseInverse();
    return fromEigen(scale.asDiagonal() * semidefinite * scale.asDiagonal());
}

Spectrum spectrumOf(const Matrix& symmetric) {
    const Solver solver(toEigen(symmetric));
    return {{solver.eigenvalues().begin(), solver.eigenvalues().end()}, fromEigen(solver.eigenvectors())};
}

// This is written by hand, because Eigen's LU brings its blocked kernels into the download.
void solveInPlace(Matrix& matrix, std::vector<double>& right) {
    const std::size_t size = right.size();
    for (std::size_t k = 0; k < size; ++k) {
        std::size_t pivot = k;
        for (std::size_t row = k + 1; row < size; ++row)
            pivot = std::abs(matrix[row][k]) > std::abs(matrix[pivot][k]) ? row : pivot;
        std::swap(matrix[k], matrix[pivot]);
        std::swap(right[k], right[pivot]);
        for (std::size_t row = k + 1; row < size; ++row) {
            const double factor = matrix[row][k] / matrix[k][k];
            for (std::size_t column = k + 1; column < size; ++column) matrix[row][column] -= factor * matrix[k][column];
            right[row] -= factor * right[k];
        }
    }
    for (std::size_t k = size; k-- > 0;) {
        for (std::size_t column = k + 1; column < size; ++column) right[k] -= matrix[k][column] * right[column];
        right[k] /= matrix[k][k];
    }
}

Matrix gramOf(const Matrix& rows) {
    const std::size_t size = rows.front().size();
    Matrix gram(size, std::vector<double>(size));
    for (const std::vector<double>& row : rows) {
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t j = 0; row[i] != 0 && j < size; ++j) gram[i][j] += row[i] * row[j];
        }
    }
    return gram;
}

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <variant>
#include <vector>

#include "optionscope/math/matrix.hpp"
#include "optionscope/schema/validation.hpp"

namespace optionscope {

/// One correlation for every pair of assets, or a whole matrix.
class Correlation {
public:
    Correlation(double everyPair = 0) : value_(everyPair) {}
    Correlation(Matrix matrix) : value_(std::move(matrix)) {}
    Correlation(std::initializer_list<std::vector<double>> rows) : value_(Matrix(rows)) {}

    [[nodiscard]] const std::variant<double, Matrix>& asGiven() const { return value_; }
    [[nodiscard]] Matrix matrix(std::size_t size) const;

private:
    std::variant<double, Matrix> value_;
};

/// A singular matrix passes. An impossible one is refused, with the nearest valid one as the suggestion.
void checkValue(const Correlation& correlation, const Field& field, const Checker& checker);

}  // namespace optionscope

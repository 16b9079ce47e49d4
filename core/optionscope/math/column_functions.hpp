#pragma once

#include <span>

#include "optionscope/math/column.hpp"
#include "optionscope/math/matrix.hpp"

// Elementary functions of whole columns. `out` may be the input.

namespace optionscope {

/// scale * e^x. Measured relative error: below 4e-16 on [-708, 709]. Gives 0 below -710 and infinity above 710.
void exponentials(Column& out, const Column& x, double scale = 1);

/// ln x, for finite x of at least 1e-300. Measured error: below 4e-16 of the result or of 1, whichever is larger.
void logarithms(Column& out, const Column& x);

/// out = matrix * in, path by path. Here `out` must be apart from `in`.
void multiplyByMatrix(std::span<Column> out, const Matrix& matrix, std::span<const Column> in);

}  // namespace optionscope

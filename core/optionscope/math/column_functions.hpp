#pragma once

#include "optionscope/math/column.hpp"

// Elementary functions of whole columns. `out` may be the input.

namespace optionscope {

/// scale * e^x. Measured relative error: below 4e-16 on [-708, 709]. Gives 0 below -710 and infinity above 710.
void exponentials(Column& out, const Column& x, double scale = 1);

}  // namespace optionscope

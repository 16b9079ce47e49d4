#pragma once

#include "optionscope/math/column.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

/// The log returns strictly between two barriers, either of which may be infinitely far.
struct Corridor {
    double lower = -unbounded;
    double upper = unbounded;

    /// 1 or 0.
    void inside(Column& out, const Column& x) const;

    /// The chance that a Brownian bridge with this variance stays inside, between two points.
    void survival(Column& out, const Column& from, const Column& to, const Column& variance) const;
};

}  // namespace optionscope

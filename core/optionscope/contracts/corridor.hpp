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

    /// The chance that a Brownian bridge between two points stays inside. Its variance is `variance`, times each
    /// path's `share` if there are any.
    void survival(Column& out, const Column& from, const Column& to, double variance,
                  const Column* share = nullptr) const;
};

}  // namespace optionscope

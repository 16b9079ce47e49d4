#pragma once

#include <vector>

#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/grids/stencil.hpp"

namespace optionscope {

/// Solves (1 - weight × stencil) V = right side between two given ends, with V held at or above a floor.
///
/// Brennan and Schwartz's (1977) elimination is exact if the floor binds only towards the end where its substitution
/// starts. Here one lane runs each way and the larger answer is kept, so that the floor may bind at either end or
/// between them (Le Floc'h 2022).
class Tridiagonal {
public:
    void factor(std::span<const Stencil> stencils, GridEnds ends, double weight);
    /// `values` has the right side between the ends, and their values on them. `floor` may be null.
    void solve(double* values, const double* floor);

private:
    GridEnds ends_;
    // By the order of elimination.
    std::vector<Lanes> inversePivots_;
    std::vector<Lanes> fromLast_;
    std::vector<Lanes> fromNext_;
    std::vector<Lanes> reduced_;
};

}  // namespace optionscope

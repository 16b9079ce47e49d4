#pragma once

#include <array>
#include <functional>
#include <vector>

namespace optionscope {

using RealFunction = std::function<double(double)>;

/// The integral of f from the first of the increasing `edges` to the last. Pieces are halved until the whole is good to
/// about 1e-13 of the integral of |f|, or to `tolerance`.
double integrate(const RealFunction& f, const std::vector<double>& edges, double tolerance = 0);

/// A zero of a smooth f, to within `tolerance`, between two points where its values are given and differ in sign.
double rootBetween(const RealFunction& f, std::array<double, 2> ends, std::array<double, 2> values, double tolerance);

/// Finds where f changes sign between neighbours in the increasing `grid`.
std::vector<double> signChanges(const RealFunction& f, const std::vector<double>& grid);

std::vector<double> evenGrid(double from, double to, int intervals);

/// What is known of a function of a standard normal z, to integrate it well.
struct NormalIntegrand {
    RealFunction value;
    /// The value bends where any of these is zero.
    std::vector<RealFunction> kinks{};
    /// The distance in z over which those bends are rounded off; 0 if they are sharp.
    double rounding = 0;
    /// The value grows no faster than exp(growth |z|).
    double growth = 0;
};

double expectation(const NormalIntegrand& integrand);

}  // namespace optionscope

#pragma once

namespace optionscope {

/// P(X <= x) for a noncentral chi-square X, where `excess` is x less the noncentrality. The caller gives both because
/// either can be lost in rounding the other. Measured absolute error: below 1e-13, in a time that does not grow with
/// the noncentrality, as that of Boost's series does.
double noncentralChiSquareCdf(double x, double excess, double degrees, double noncentrality);

}  // namespace optionscope

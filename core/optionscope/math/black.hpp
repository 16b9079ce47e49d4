#pragma once

// Black's formula in the normalised variables of Jäckel, "Let's Be Rational" (2015):
//   x = -|ln(F / K)|,   s = volatility * sqrt(time),   b = time value / sqrt(F K), undiscounted.
// The time value is the same for a call and a put, so one function serves both.

namespace optionscope {

/// b(x, s) for x <= 0 and s >= 0. Measured relative error: below 2e-15 (1 + x² / s²), the size of the change that
/// rounding x or s itself makes.
double normalisedBlack(double x, double s);

/// The s at which b(x, s) = b, for x <= 0 and 0 < b < exp(x / 2).
double normalisedBlackInverse(double x, double b);

}  // namespace optionscope

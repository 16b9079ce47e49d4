#pragma once

namespace optionscope {

double normalDensity(double z);

/// P(Z <= z), with full relative accuracy in the lower tail.
double normalCdf(double z);

/// The inverse of normalCdf, for 0 < probability < 1.
double normalQuantile(double probability);

/// normalCdf(z) / normalDensity(z) , where either alone may underflow. Measured relative error for z <= 0: below 1e-15.
double cdfOverDensity(double z);

/// exp(logWeight) * normalCdf(z), where the first may overflow and the second underflow.
double weightedCdf(double logWeight, double z);

/// normalCdf(z), for a caller that has the density there already.
inline double cdfFromDensity(double z, double density) {
    return z < 0 ? density * cdfOverDensity(z) : 1 - density * cdfOverDensity(-z);
}

}  // namespace optionscope

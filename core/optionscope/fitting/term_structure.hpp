#pragma once

#include <vector>

namespace optionscope {

/// The integral of a rate or a yield from today, as some quotes tell it.
struct Accrual {
    double time = 0;
    double value = 0;
    double error = 0;  ///< a standard error
};

/// One smooth curve through accruals, which follows each as closely as its error asks. It is the mean, given them, of a
/// rate that wanders as a Brownian motion: a cubic smoothing spline (Wahba 1978), level beyond the last of them.
class TermStructure {
public:
    /// Needs at least one. Their times differ.
    explicit TermStructure(std::vector<Accrual> accruals);

    [[nodiscard]] Accrual at(double time) const;

private:
    void solve();
    /// The weight of each score in the accrual at a time.
    [[nodiscard]] std::vector<double> loadingsAt(double time) const;

    std::vector<Accrual> accruals_;
    std::vector<std::vector<double>> factor_;  ///< Cholesky's, of their covariances
    std::vector<double> scores_;               ///< their values, made independent by it
};

}  // namespace optionscope

#pragma once

#include <cmath>

namespace optionscope {

/// A sum that is exactly 0 where its terms cancel but for rounding, so that its sign can be trusted.
class NetSum {
public:
    void add(double term) {
        sum_ += term;
        size_ += std::abs(term);
    }
    [[nodiscard]] double value() const { return std::abs(sum_) > 1e-14 * size_ ? sum_ : 0; }

private:
    double sum_ = 0;
    double size_ = 0;
};

}  // namespace optionscope

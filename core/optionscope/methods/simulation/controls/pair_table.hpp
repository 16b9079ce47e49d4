#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "optionscope/math/lanes.hpp"

namespace optionscope {

/// Two functions on an even grid, read by straight lines and held level beyond its ends.
class PairTable {
public:
    PairTable() = default;
    PairTable(double from, double spacing, std::vector<Lanes> pairs)
        : from_(from), perUnit_(1 / spacing), pairs_(std::move(pairs)) {
        pairs_.push_back(pairs_.back());
    }

    [[nodiscard]] bool empty() const { return pairs_.empty(); }

    Lanes operator()(double x) const {
        // In this order a NaN reads as the first entry.
        const double place = std::min(std::max(0.0, (x - from_) * perUnit_), static_cast<double>(pairs_.size() - 2));
        const auto index = static_cast<int>(place);
        return pairs_[index] + (place - index) * (pairs_[index + 1] - pairs_[index]);
    }

private:
    double from_ = 0;
    double perUnit_ = 0;
    std::vector<Lanes> pairs_;
};

}  // namespace optionscope

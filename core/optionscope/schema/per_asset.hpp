#pragma once

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace optionscope {

inline constexpr std::size_t assetLimit = 50;

/// One number that serves every asset, or a list with one for each.
class PerAsset {
public:
    PerAsset(double value) : values_{value} {}
    PerAsset(std::initializer_list<double> values) : values_(values) {}
    PerAsset(std::vector<double> values) : values_(std::move(values)) {}

    [[nodiscard]] std::size_t size() const { return values_.size(); }
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    double operator[](std::size_t asset) const { return values_[values_.size() == 1 ? 0 : asset]; }

    /// Changes one of `assetCount` assets and leaves the others as they were.
    void set(std::size_t asset, std::size_t assetCount, double value) {
        values_.resize(assetCount, values_.front());
        values_[asset] = value;
    }

private:
    std::vector<double> values_;
};

}  // namespace optionscope

#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace optionscope {

inline constexpr std::size_t assetLimit = 50;

/// One value that serves every asset, or a list with one for each.
template <class T>
class PerAssetOf {
public:
    PerAssetOf() : values_(1) {}
    template <std::convertible_to<T> Given>
    PerAssetOf(Given value) : values_{T(std::move(value))} {}
    PerAssetOf(std::initializer_list<T> values) : values_(values) {}
    PerAssetOf(std::vector<T> values) : values_(std::move(values)) {}

    [[nodiscard]] std::size_t size() const { return values_.size(); }
    [[nodiscard]] const std::vector<T>& values() const { return values_; }
    const T& operator[](std::size_t asset) const { return values_[values_.size() == 1 ? 0 : asset]; }

    /// Changes one of `assetCount` assets and leaves the others as they were.
    void set(std::size_t asset, std::size_t assetCount, T value) {
        values_.resize(assetCount, T(values_.front()));
        values_[asset] = std::move(value);
    }

    /// Replaces each value by change(value).
    void update(auto change) {
        for (T& value : values_) value = change(value);
    }

    bool operator==(const PerAssetOf&) const = default;

private:
    std::vector<T> values_;
};

using PerAsset = PerAssetOf<double>;

}  // namespace optionscope

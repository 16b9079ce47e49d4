#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "optionscope/schema/error.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/named_numbers.hpp"
#include "optionscope/schema/per_asset.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

/// Walks a request, holding each value against its Field. A record with rules that span several fields adds a member
/// `void check(const Checker&) const`; a new kind of value adds an overload of `checkValue`.
class Checker {
public:
    Checker(std::size_t assetCount, Warnings& warnings) : assetCount_(assetCount), warnings_(&warnings) {}

    /// The checker for a field of this record, or for an item of this list. It must not outlive this one.
    [[nodiscard]] Checker at(std::string_view name) const;
    [[nodiscard]] Checker at(std::size_t index) const;

    [[nodiscard]] std::size_t assetCount() const { return assetCount_; }
    [[noreturn]] void refuse(const std::string& message, ErrorCode code = ErrorCode::invalid) const;
    void warn(WarningCode code, std::string sentence) const { warnings_->push_back({code, std::move(sentence)}); }

    [[nodiscard]] std::string path() const;

private:
    std::size_t assetCount_;
    Warnings* warnings_;
    // The path is spelt out only for a refusal.
    const Checker* parent_ = nullptr;
    std::string_view name_;
    std::size_t index_ = 0;
};

void checkValue(double value, const Field& field, const Checker& checker);

void checkValue(const std::string& text, const Field& field, const Checker& checker);
void checkValue(const NamedNumbers& numbers, const Field& field, const Checker& checker);
void checkLength(std::size_t length, const Field& field, const Checker& checker);

void checkAssetList(std::size_t length, const Field& field, const Checker& checker);

template <class T>
void checkValue(const PerAssetOf<T>& value, const Field& field, const Checker& checker) {
    checkAssetList(value.size(), field, checker);
    if (value.size() == 1) return checkValue(value[0], field, checker);
    for (std::size_t asset = 0; asset < value.size(); ++asset) checkValue(value[asset], field, checker.at(asset));
}

template <std::integral T>
void checkValue(T value, const Field& field, const Checker& checker) {
    checkValue(static_cast<double>(value), field, checker);
}

template <Choice T>
void checkValue(T value, const Field& field, const Checker& checker) {
    if (static_cast<std::size_t>(value) >= choices(value).size()) {
        checker.refuse(std::string(field.label) + " is not one of its choices.");
    }
}

template <class T>
void checkValue(const std::optional<T>& value, const Field& field, const Checker& checker) {
    if (value) checkValue(*value, field, checker);
}

template <class T>
void checkValue(const std::vector<T>& list, const Field& field, const Checker& checker) {
    checkLength(list.size(), field, checker);
    for (std::size_t i = 0; i < list.size(); ++i) checkValue(list[i], field, checker.at(i));
}

template <class... Types>
void checkValue(const std::variant<Types...>& value, const Field& field, const Checker& checker) {
    std::visit([&](const auto& held) { checkValue(held, field, checker); }, value);
}

/// A record may have rules that tie its fields together.
template <class T>
concept ChecksItself = requires(const T record, const Checker& checker) {
    record.check(checker);
};

template <Record T>
void checkValue(const T& record, const Field& /*field*/, const Checker& checker) {
    forEachField(record, [&](const auto& member, const Field& field) {
        if (matters(record, field)) checkValue(member, field, checker.at(field.name));
    });
    if constexpr (ChecksItself<T>) record.check(checker);
}

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "optionscope/json/json.hpp"
#include "optionscope/market/correlation.hpp"
#include "optionscope/market/curve.hpp"
#include "optionscope/market/schedule.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/named_numbers.hpp"
#include "optionscope/schema/warning.hpp"

// JSON into any declared struct. Only shapes and names are checked here; ranges are validation's work.

namespace optionscope::json {

/// Refuses text that is too long, too deeply nested or not JSON.
Json parse(std::string_view text);

/// A JSON value, with what a refusal needs to name it.
struct Source {
    const Json& json;
    std::string path{};
    std::string_view label = "The request";
    Warnings* warnings = nullptr;
    /// Long lists of numbers may come beside the text, which then has {"attached": [first, count]} in their place.
    std::span<const double> attached{};
    bool isTemplate = false;

    [[noreturn]] void refuse(const std::string& message) const;
    /// "<label> must be <expected>, but is <what it is>."
    [[noreturn]] void refuseShape(const std::string& expected) const;

    [[nodiscard]] Source item(std::size_t index) const;
    /// The member for a field. Null counts as left out.
    [[nodiscard]] std::optional<Source> member(const Field& field) const;
    [[noreturn]] void refuseMissing(const Field& field) const;
    /// For a field that was given although its condition does not hold.
    void warnUnused(const Field& field) const;
    void refuseUnknownMembers(std::span<const std::string_view> known) const;

    std::size_t indexAmong(std::span<const std::string_view> names) const;
    /// A whole number whose size is at most `largest`.
    [[nodiscard]] double wholeNumber(double largest) const;
};

inline constexpr Field typeField{.name = "type", .label = "Type"};

void read(const Source& source, double& value);
void read(const Source& source, bool& value);
void read(const Source& source, std::string& value);
void read(const Source& source, NamedNumbers& value);
void read(const Source& source, Curve& value);
void read(const Source& source, Schedule& value);
void read(const Source& source, Correlation& value);
/// False if the value does not stand for attached numbers.
bool readAttached(const Source& source, std::vector<double>& list);

template <std::integral T>
void read(const Source& source, T& value) {
    value = static_cast<T>(source.wholeNumber(std::min(static_cast<double>(std::numeric_limits<T>::max()), 0x1p53)));
}

template <Choice T>
void read(const Source& source, T& value) {
    std::vector<std::string_view> names;
    for (const Kind& kind : choices(value)) names.push_back(kind.name);
    value = static_cast<T>(source.indexAmong(names));
}

template <class T>
void read(const Source& source, std::optional<T>& value) {
    read(source, value.emplace());
}

template <class T>
void read(const Source& source, std::vector<T>& list) {
    if constexpr (std::is_same_v<T, double>) {
        if (readAttached(source, list)) return;
    }
    if (!source.json.is_array()) source.refuseShape("a list");
    list.assign(source.json.size(), T{});
    for (std::size_t i = 0; i < list.size(); ++i) read(source.item(i), list[i]);
}

template <class T>
void read(const Source& source, PerAssetOf<T>& value) {
    std::vector<T> values(1);
    source.json.is_array() ? read(source, values) : read(source, values[0]);
    value = std::move(values);
}

template <Record T>
void read(const Source& source, T& record) {
    if (!source.json.is_object()) source.refuseShape("an object");
    std::vector<std::string_view> known;
    if constexpr (HasKind<T>) {
        known.emplace_back("type");
        if (const std::optional<Source> type = source.member(typeField)) type->indexAmong(std::array{T::kind.name});
    }
    forEachField(record, [&](const auto& /*member*/, const Field& field) { known.push_back(field.name); });
    source.refuseUnknownMembers(known);

    // A field that others depend on is declared before them.
    forEachField(record, [&](auto& member, const Field& field) {
        if (const std::optional<Source> given = source.member(field)) {
            read(*given, member);
            if (!matters(record, field)) source.warnUnused(field);
        } else if (field.required && matters(record, field) && !source.isTemplate) {
            source.refuseMissing(field);
        }
    });
}

template <class... Types>
void read(const Source& source, std::variant<Types...>& value) {
    if (!source.json.is_object()) source.refuseShape(R"(an object with a "type")");
    const Json absent;
    const Source type = source.member(typeField).value_or(Source{absent, source.path + ".type", "Type"});
    const std::size_t chosen = type.indexAmong(std::array{Types::kind.name...});
    std::size_t index = 0;
    ((index++ == chosen ? read(source, value.template emplace<Types>()) : void()), ...);
}

template <Record T>
T readAs(const Json& json, Warnings* warnings = nullptr, std::span<const double> attached = {}) {
    T record;
    read(Source{.json = json, .warnings = warnings, .attached = attached}, record);
    return record;
}

}  // namespace optionscope::json

#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "optionscope/json/json.hpp"
#include "optionscope/market/correlation.hpp"
#include "optionscope/market/curve.hpp"
#include "optionscope/market/schedule.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/named_numbers.hpp"

// Any declared struct as JSON. That of a request would read back into it.

namespace optionscope::json {

/// Carries the overloads' namespace into their own templates, so that they find each other in any order.
struct Writer {};

template <class T>
Json write(const T& value) {
    return write(Writer{}, value);
}

template <class T>
requires std::is_arithmetic_v<T> || std::is_same_v<T, std::string> Json write(Writer /*unused*/, const T& value) {
    return value;
}

template <Choice T>
Json write(Writer /*unused*/, T value) {
    return kindOf(value).name;
}

template <class T>
Json write(Writer /*unused*/, const std::optional<T>& value) {
    return value ? write(*value) : Json();
}

template <class T>
Json write(Writer /*unused*/, const std::vector<T>& list) {
    Json json = Json::array();
    for (const T& item : list) json.push_back(write(item));
    return json;
}

template <class... Types>
Json write(Writer /*unused*/, const std::variant<Types...>& value) {
    return std::visit([](const auto& held) { return write(held); }, value);
}

template <class T>
Json write(Writer /*unused*/, const PerAssetOf<T>& value) {
    return value.size() == 1 ? write(value[0]) : write(value.values());
}

inline Json write(Writer /*unused*/, const Schedule& schedule) {
    if (schedule.continuous()) return "continuous";
    return schedule.count() != nullptr ? Json(*schedule.count()) : write(*schedule.list());
}

inline Json write(Writer /*unused*/, const Correlation& correlation) { return write(correlation.asGiven()); }

/// Builds an object, leaving out whatever is absent.
class Object {
public:
    template <class T>
    Object& add(std::string_view name, const T& value) {
        if constexpr (std::is_same_v<T, Json>) {
            return put(name, value);
        } else if constexpr (std::is_convertible_v<T, std::string_view>) {
            return put(name, std::string_view(value));
        } else {
            return put(name, write(value));
        }
    }

    Object& add(std::string_view name, Json&& value) { return put(name, std::move(value)); }

    Json take() { return std::move(json_); }

private:
    [[gnu::noinline]] Object& put(std::string_view name, Json value) {
        if (!value.is_null()) json_[std::string(name)] = std::move(value);
        return *this;
    }

    Json json_ = Json::object();
};

inline Json write(Writer /*unused*/, const NamedNumbers& numbers) {
    Object object;
    for (const auto& [name, value] : numbers) object.add(name, value);
    return object.take();
}

inline Json write(Writer /*unused*/, const Curve& curve) {
    return curve.isStepwise() ? Object().add("until", curve.until()).add("values", curve.values()).take()
                              : Json(curve.today());
}

template <Record T>
Json write(Writer /*unused*/, const T& record) {
    Object object;
    if constexpr (HasKind<T>) object.add("type", T::kind.name);
    forEachField(record, [&](const auto& member, const Field& field) {
        if constexpr (std::is_same_v<decltype(member), const Matrix&>) {
            if (member.empty()) return;
        }
        if (matters(record, field)) object.add(field.name, member);
    });
    return object.take();
}

/// One class serves every answer, so that its code is compiled once for each type of member.
struct AddMember {
    Object& object;
    [[gnu::always_inline]] void operator()(const auto& value, const AnswerMember& member) const {
        object.add(member.name, value);
    }
};

template <DeclaredAnswer T>
Json write(Writer /*unused*/, const T& answer) {
    Object object;
    T::members(answer, AddMember{object});
    return object.take();
}

}  // namespace optionscope::json

#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "optionscope/json/json.hpp"
#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope::json {

/// The TypeScript names of the parts of a request that an answer holds, and of the choices that programs refer to.
template <class T>
inline constexpr std::string_view typeName{};
template <>
inline constexpr std::string_view typeName<Market> = "Market";
template <>
inline constexpr std::string_view typeName<Model> = "Model";
template <>
inline constexpr std::string_view typeName<Contract> = "Contract";
template <>
inline constexpr std::string_view typeName<Method> = "Method";
template <>
inline constexpr std::string_view typeName<Portfolio> = "PortfolioContract";
template <>
inline constexpr std::string_view typeName<ErrorCode> = "ErrorCode";
template <>
inline constexpr std::string_view typeName<WarningCode> = "WarningCode";

/// Describes the JSON that write.hpp gives for answers. tools/answer-types.ts turns that into TypeScript.
class AnswerTypes {
public:
    /// The shape of a T. Each named type within it is added to the definitions.
    template <class T>
    Json shapeOf() {
        if constexpr (std::is_same_v<T, bool>) {
            return named("boolean");
        } else if constexpr (std::is_arithmetic_v<T>) {
            return named("number");
        } else if constexpr (std::is_convertible_v<T, std::string_view>) {
            return named("string");
        } else if constexpr (Choice<T>) {
            return oneOf(typeName<T>, choices(T{}));
        } else if constexpr (!typeName<T>.empty()) {
            return named(typeName<T>);
        } else if constexpr (DeclaredAnswer<T>) {
            Json members = Json::array();
            T::members(T{}, DescribeMember{*this, members});
            return define(T::answer, members);
        } else if constexpr (std::is_same_v<T, PerAsset>) {
            return holding("perAsset", shapeOf<double>());
        } else if constexpr (std::is_same_v<T, std::optional<typename T::value_type>>) {
            return holding("optional", shapeOf<typename T::value_type>());
        } else {
            static_assert(std::is_same_v<T, std::vector<typename T::value_type>>);
            return holding("list", shapeOf<typename T::value_type>());
        }
    }

    /// By name.
    [[nodiscard]] const Json& definitions() const { return definitions_; }

private:
    struct DescribeMember {
        AnswerTypes& types;
        Json& members;

        template <class T>
        [[gnu::noinline]] void operator()(const T& /*value*/, const AnswerMember& member) const {
            members.push_back(describe(member, types.shapeOf<T>()));
        }
    };

    static Json named(std::string_view name);
    static Json holding(std::string_view kind, const Json& item);
    static Json describe(const AnswerMember& member, const Json& shape);
    /// Choices with no name are spelt out wherever they are used.
    Json oneOf(std::string_view name, std::span<const Kind> kinds);
    Json define(const AnswerKind& kind, const Json& members);

    Json definitions_ = Json::object();
};

}  // namespace optionscope::json

#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

// A struct declares its fields once, in a function that pairs each member with a Field:
//
//     static void fields(auto& self, auto&& field) { field(self.strike, {.name = "strike", ...}); }
//
// Validation, JSON, the catalog, the page's form, the TypeScript types and the reference are all derived from it.
// A member's initialiser is its default or, for a required field, the example that the page starts from. Where
// those do not make a valid whole, a static `example()` does.

namespace optionscope {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

enum class Unit {
    none,
    money,     ///< in the currency of the spot
    years,     ///< from today
    fraction,  ///< a rate or volatility per year, which people write in percent
};

/// The values that have a meaning.
struct Range {
    double least = -unbounded;
    double most = unbounded;
    bool excludesLeast = false;
};
inline constexpr Range nonNegative{.least = 0};
inline constexpr Range positive{.least = 0, .excludesLeast = true};

/// The field matters only while its sibling `field` holds the choice `is`, is true or, if it is a list, holds anything.
struct Condition {
    std::string_view field{};
    std::string_view is{};
    bool isNegated = false;  ///< the field matters except then
};

struct Field {
    std::string_view name{};
    std::string_view label{};
    std::string_view help{};
    bool required = false;
    Unit unit = Unit::none;
    Range range{};
    double limit = unbounded;     ///< a larger magnitude is refused as too large
    double unlikely = unbounded;  ///< a larger magnitude is priced, with a warning of a slip in units
    Range usual{};  ///< the span of a slider or a plot; for money in multiples of the spot, by default around it
    std::size_t longest = 10'000;  ///< a longer list or text is refused
    Condition when{};
    std::string_view item{};      ///< what one entry of a list of records is called
    bool withVariances = false;   ///< a correlation matrix may have a second row for each asset, for its variance
    bool randomVariance = false;  ///< the field matters only under a model whose variance diffuses
    bool isTemplate = false;      ///< required fields within it may be left out, and then take their examples
    bool severalAssets = false;   ///< the field matters only with more than one asset
    bool movesPrice = true;       ///< if not, it is no input to a sweep, a slope or a solve
};

/// The largest amount of money. Sums of squares of simulated payoffs must stay finite.
inline constexpr double moneyLimit = 1e15;

/// How many assets a contract can be written on, or a model can describe.
struct AssetRange {
    std::size_t least = 1;
    std::size_t most = 1;
};

/// Names a contract, model or method, or one value of an enumeration.
struct Kind {
    std::string_view name{};
    std::string_view label{};
    std::string_view help{};
};

constexpr auto choices(Unit /*unused*/) {
    return std::array{Kind{"none"}, Kind{"money"}, Kind{"years"}, Kind{"fraction"}};
}

template <class T>
concept HasKind = requires {
    T::kind;
};

template <class T>
concept HasExample = requires {
    T::example();
};

/// A list or a text.
template <class T>
concept Sequence = requires(const T value) {
    value.empty();
    value.front();
};

/// Ties a declared capability to the members that it calls for: a type has both or neither.
template <bool IsDeclared, bool HasMembers>
concept Iff = (IsDeclared == HasMembers);

/// An enumeration lists its values, in order, through an overload of `choices`.
template <class T>
concept Choice = std::is_enum_v<T> && requires(T value) {
    choices(value);
};

template <Choice T>
constexpr Kind kindOf(T value) {
    return choices(value)[static_cast<std::size_t>(value)];
}

template <class... Types>
constexpr Kind kindOf(const std::variant<Types...>& value) {
    return std::visit([](const auto& held) { return held.kind; }, value);
}

namespace detail {
struct IgnoreField {
    void operator()(const auto& /*member*/, const Field& /*field*/) const {}
};
struct CollectField {
    std::vector<Field>& fields;
    void operator()(const auto& /*member*/, const Field& field) const { add(field); }
    [[gnu::noinline]] void add(const Field& field) const { fields.push_back(field); }
};
}  // namespace detail

template <class T>
concept Record = requires(T& value) {
    std::remove_const_t<T>::fields(value, detail::IgnoreField{});
};

template <Record T>
[[gnu::noinline]] const Field* declaredFields() {
    static const std::vector<Field> all = [] {
        std::vector<Field> fields;
        const T record{};
        T::fields(record, detail::CollectField{fields});
        return fields;
    }();
    return all.data();
}

/// Calls visit(member, field) for each declared field. The Fields come from one table for each type, because building
/// them in every visit took a tenth of the download.
template <Record T>
void forEachField(T& record, auto&& visit) {
    const Field* next = declaredFields<std::remove_const_t<T>>();
    std::remove_const_t<T>::fields(
        record, [&](auto& member, const Field& /*same*/) __attribute__((always_inline)) { visit(member, *next++); });
}

/// Calls visit(value) with a default value of each type that the variant can hold.
template <class... Types>
void forEachAlternative(const std::variant<Types...>& /*variant*/, auto&& visit) {
    (visit(Types{}), ...);
}

template <Record T>
bool matters(const T& record, const Field& field) {
    if (field.when.field.empty()) return true;
    bool holds = false;
    forEachField(record, [&]<class Member>(const Member& member, const Field& sibling) {
        if constexpr (Choice<Member>) holds |= sibling.name == field.when.field && kindOf(member).name == field.when.is;
        if constexpr (std::is_same_v<Member, bool>) holds |= sibling.name == field.when.field && member;
        if constexpr (Sequence<Member>) holds |= sibling.name == field.when.field && !member.empty();
    });
    return holds != field.when.isNegated;
}

}  // namespace optionscope

#pragma once

#include <optional>
#include <string_view>

// An answer declares its members once, as a request does its fields:
//
//     static constexpr AnswerKind answer{"Chain", "European vanillas with one expiry."};
//     static void members(const auto& self, auto&& member) { member(self.prices, {"prices", "One for each strike."}); }
//
// Its JSON and its TypeScript type are both derived from that. An answer is never read back, so a member may be any
// expression; it must have a value for a default struct too. An empty optional is left out, or is null within a list.

namespace optionscope {

/// The name of an answer's TypeScript type, and its documentation.
struct AnswerKind {
    std::string_view name{};
    std::string_view help{};
};

struct AnswerMember {
    std::string_view name{};
    std::string_view help{};
    bool mayBeNaN = false;          ///< JSON has null in place of such a number.
    std::string_view typeScript{};  ///< The type, where TypeScript can state it more exactly than the C++ does.
};

template <class T>
concept DeclaredAnswer = requires {
    AnswerKind(T::answer);
};

/// For a list or a text that is left out when it is empty.
template <class T>
std::optional<T> unlessEmpty(const T& value) {
    return value.empty() ? std::nullopt : std::optional(value);
}

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "optionscope/schema/field.hpp"

namespace optionscope {

enum class ErrorCode { invalid, unsupported, limit };

constexpr auto choices(ErrorCode /*unused*/) {
    return std::array{Kind{.name = "invalid", .help = "The input has no meaning."},
                      Kind{.name = "unsupported", .help = "The method cannot price this."},
                      Kind{.name = "limit", .help = "Meaningful, but too large, too long or too deeply nested."}};
}

/// A refusal. what() says what is wrong and what would work.
class Error : public std::runtime_error {
public:
    Error(ErrorCode code, std::string field, const std::string& message)
        : std::runtime_error(message), code_(code), field_(std::move(field)) {}

    [[nodiscard]] ErrorCode code() const { return code_; }
    /// The path of the field at fault, such as "contract.strike"; empty for the request as a whole.
    [[nodiscard]] const std::string& field() const { return field_; }

    /// The same refusal, for a field that lies inside `parent`.
    [[nodiscard]] Error within(const std::string& parent) const {
        Error moved = *this;
        moved.field_ = field_.empty() ? parent : parent + '.' + field_;
        return moved;
    }

    /// For a fault in a typed payoff or a term sheet, the number of characters before it.
    std::optional<std::size_t> position{};
    /// For a name in a term sheet that a new term would give a value, that name.
    std::optional<std::string> unknownName{};
    /// For an impossible correlation matrix, the rows of the nearest valid one. Otherwise empty.
    std::vector<std::vector<double>> suggestion{};

private:
    ErrorCode code_;
    std::string field_;
};

}  // namespace optionscope

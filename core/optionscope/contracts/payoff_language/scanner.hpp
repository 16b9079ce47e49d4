#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "optionscope/schema/error.hpp"

namespace optionscope::payoff_language {

inline constexpr int deepestNesting = 100;

bool isDigit(char c);
bool isLetter(char c);
/// Whether it could name a term or a variable, reserved words aside.
bool isName(std::string_view text);

/// A place in a typed payoff or a term sheet. It passes over spaces and comments, and words each fault with its place.
class Scanner {
public:
    /// A term sheet's statements end at a new line, and its faults are placed by line and column.
    enum class Text { payoff, termSheet };

    Scanner(std::string_view text, Text kind) : text_(text), kind_(kind) {}

    /// The next character; 0 at the end.
    char peek();
    [[nodiscard]] bool isAtEnd() { return place() == text_.size(); }
    /// The byte at which the next character stands.
    std::size_t place();
    void backTo(std::size_t byte) { at_ = byte; }
    void skipLineBreaks();

    bool accept(std::string_view sign);
    /// The name or keyword that comes next, without taking it; empty if there is none.
    std::string_view peekWord();
    bool acceptWord(std::string_view word);
    /// Takes the digits of a number, with any point and exponent.
    double number();

    /// One more level of brackets, signs or braces, while it lasts.
    class Nested {
    public:
        explicit Nested(Scanner& scanner);
        ~Nested() { --scanner_.depth_; }
        Nested(const Nested&) = delete;
        Nested& operator=(const Nested&) = delete;

    private:
        Scanner& scanner_;
    };
    /// Within brackets, a statement goes on past the end of a line.
    void openBracket() { ++brackets_; }
    void closeBracket() { --brackets_; }

    /// Lines count from 1.
    [[nodiscard]] int lineAt(std::size_t byte) const;
    [[nodiscard]] std::string_view between(std::size_t from, std::size_t to) const {
        return text_.substr(from, to - from);
    }
    /// It has no field.
    [[nodiscard]] Error faultAt(std::size_t byte, const std::string& fault, ErrorCode code = ErrorCode::invalid) const;
    [[noreturn]] void fail(const std::string& fault) { throw faultAt(place(), fault); }

private:
    std::string_view takeDigits();

    std::string_view text_;
    Text kind_;
    std::size_t at_ = 0;
    int depth_ = 0;
    int brackets_ = 0;
};

}  // namespace optionscope::payoff_language

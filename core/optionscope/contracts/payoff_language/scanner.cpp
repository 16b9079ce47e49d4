#include "optionscope/contracts/payoff_language/scanner.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "optionscope/schema/text.hpp"

namespace optionscope::payoff_language {
namespace {

/// Text that is pasted from a document has these.
constexpr std::string_view noBreakSpace = "\u00a0";
constexpr std::string_view byteOrderMark = "\ufeff";

bool continuesName(char c) { return isLetter(c) || isDigit(c); }

std::size_t characterCount(std::string_view text) {
    return std::count_if(text.begin(), text.end(),
                         [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; });
}

}  // namespace

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

bool isName(std::string_view text) {
    return !text.empty() && isLetter(text.front()) && std::all_of(text.begin(), text.end(), continuesName);
}

std::size_t Scanner::place() {
    const bool stopsAtLine = kind_ == Text::termSheet && brackets_ == 0;
    while (at_ < text_.size()) {
        const std::string_view rest = text_.substr(at_);
        const char c = rest.front();
        if (c == '#') {
            at_ = std::min(text_.find('\n', at_), text_.size());
        } else if (c == ' ' || (c >= '\t' && c <= '\r' && (c != '\n' || !stopsAtLine))) {
            ++at_;
        } else if (rest.starts_with(noBreakSpace) || rest.starts_with(byteOrderMark)) {
            at_ += rest.starts_with(noBreakSpace) ? noBreakSpace.size() : byteOrderMark.size();
        } else {
            break;
        }
    }
    return at_;
}

char Scanner::peek() { return isAtEnd() ? '\0' : text_[at_]; }

void Scanner::skipLineBreaks() {
    while (peek() == '\n') ++at_;
}

bool Scanner::accept(std::string_view sign) {
    if (!text_.substr(place()).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
}

std::string_view Scanner::peekWord() {
    if (!isLetter(peek())) return {};
    return between(at_, std::find_if_not(text_.begin() + at_, text_.end(), continuesName) - text_.begin());
}

bool Scanner::acceptWord(std::string_view word) { return peekWord() == word && accept(word); }

std::string_view Scanner::takeDigits() {
    const std::size_t start = at_;
    while (at_ < text_.size() && isDigit(text_[at_])) ++at_;
    return between(start, at_);
}

// Not by strtod alone, whose decimal sign depends on the locale: the point moves into the exponent.
double Scanner::number() {
    const std::size_t start = place();
    std::string digits(takeDigits());
    double exponent = 0;
    if (text_.substr(at_).starts_with('.')) {
        ++at_;
        const std::string_view decimals = takeDigits();
        digits += decimals;
        exponent = -static_cast<double>(decimals.size());
    }
    if (digits.empty()) throw faultAt(start, "Expected a digit beside the point");
    if (text_.substr(at_).starts_with('e') || text_.substr(at_).starts_with('E')) {
        const std::size_t letter = at_++;
        const double sign = accept("-") || accept("−") ? -1 : 1;
        if (sign > 0) accept("+");
        const std::string power(takeDigits());
        if (power.empty()) throw faultAt(letter, R"(Expected an operator such as "*", or an exponent)");
        exponent += sign * std::min(std::strtod(power.c_str(), nullptr), 1e6);
    }
    // A percentage moves the point too, so that 7% is the very number that 0.07 is.
    if (accept("%")) exponent -= 2;
    const double value = std::strtod((digits + 'e' + std::to_string(static_cast<int>(exponent))).c_str(), nullptr);
    if (!std::isfinite(value)) throw faultAt(start, "This number is too large");
    return value;
}

Scanner::Nested::Nested(Scanner& scanner) : scanner_(scanner) {
    if (scanner.depth_ == deepestNesting) {
        throw scanner.faultAt(scanner.at_,
                              std::string(scanner.kind_ == Text::payoff ? "A payoff" : "A term sheet") +
                                  " may be nested at most " + toText(deepestNesting) + " deep",
                              ErrorCode::limit);
    }
    ++scanner.depth_;
}

int Scanner::lineAt(std::size_t byte) const {
    return 1 + static_cast<int>(std::count(text_.begin(), text_.begin() + byte, '\n'));
}

Error Scanner::faultAt(std::size_t byte, const std::string& fault, ErrorCode code) const {
    const std::string_view before = text_.substr(0, byte);
    std::string_view rest = text_.substr(byte);
    std::string where = "Payoff, at character " + std::to_string(characterCount(before) + 1);
    if (kind_ == Text::termSheet) {
        rest = rest.substr(0, rest.find_first_of("\r\n"));
        where = "Line " + std::to_string(lineAt(byte)) + ", column " +
                std::to_string(characterCount(before.substr(before.rfind('\n') + 1)) + 1);
    }
    const std::string seen = byte == text_.size() ? "the end" : rest.empty() ? "the end of the line" : quote(rest);
    Error error(code, "", where + " (" + seen + "): " + fault + '.');
    error.position = characterCount(before);
    return error;
}

}  // namespace optionscope::payoff_language

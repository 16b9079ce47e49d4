// comparison := sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
// sum        := product {("+" | "-") product}
// product    := signed {("*" | "/") signed}
// signed     := ("-" | "+") signed | atom ["^" signed]
// atom       := number | name | function "(" comparison {"," comparison} ")" | "(" comparison ")"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>

#include "optionscope/contracts/payoff_language/program.hpp"
#include "optionscope/schema/error.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope::payoff_language {
namespace {

constexpr int deepestNesting = 100;

struct Word {
    std::string_view text;
    Operation operation;
    int arguments = 0;  ///< of a function; 2 means two or more
};

// Longer signs first. The typographic ones come with text pasted from a document.
constexpr std::array comparisons{Word{"<=", Operation::lessOrEqual}, Word{">=", Operation::greaterOrEqual},
                                 Word{"≤", Operation::lessOrEqual},  Word{"≥", Operation::greaterOrEqual},
                                 Word{"==", Operation::equal},       Word{"!=", Operation::unequal},
                                 Word{"<", Operation::less},         Word{">", Operation::greater}};
constexpr std::array sumSigns{Word{"+", Operation::add}, Word{"-", Operation::subtract},
                              Word{"−", Operation::subtract}};
constexpr std::array productSigns{Word{"*", Operation::multiply}, Word{"×", Operation::multiply},
                                  Word{"/", Operation::divide}};
constexpr std::array names{Word{"S", Operation::price},         Word{"t", Operation::time},
                           Word{"average", Operation::average}, Word{"geometricAverage", Operation::geometricAverage},
                           Word{"maximum", Operation::maximum}, Word{"minimum", Operation::minimum},
                           Word{"abs", Operation::abs, 1},      Word{"exp", Operation::exp, 1},
                           Word{"log", Operation::log, 1},      Word{"sqrt", Operation::sqrt, 1},
                           Word{"max", Operation::max, 2},      Word{"min", Operation::min, 2},
                           Word{"if", Operation::choose, 3}};

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

class Parser {
public:
    Parser(std::string_view text, std::optional<std::size_t> assetCount) : text_(text), assetCount_(assetCount) {}

    std::vector<Instruction> parse() {
        comparison();
        if (peek() == ')') fail(R"x(This ")" has no "(" before it)x");
        if (at_ < text_.size()) fail(R"(Expected an operator such as "*", or the end)");
        return std::move(code_);
    }

private:
    void comparison() {
        sum();
        const std::optional<Operation> relation = accept(comparisons);
        if (!relation) return;
        sum();
        code_.push_back({*relation});
        const std::size_t next = at_;
        if (accept(comparisons)) failAt(next, "Comparisons do not chain; write (a < b) * (b < c)");
    }

    void sum() {
        product();
        while (const std::optional<Operation> sign = accept(sumSigns)) {
            product();
            code_.push_back({*sign});
        }
    }

    void product() {
        signedPower();
        while (const std::optional<Operation> sign = accept(productSigns)) {
            signedPower();
            code_.push_back({*sign});
        }
    }

    void signedPower() {
        if (++depth_ > deepestNesting) failAt(at_, "A payoff may be nested at most 100 deep", ErrorCode::limit);
        if (const std::optional<Operation> sign = accept(sumSigns)) {
            signedPower();
            if (sign == Operation::subtract) code_.push_back({Operation::negate});
        } else {
            atom();
            if (accept("^")) {
                signedPower();
                code_.push_back({Operation::power});
            }
        }
        --depth_;
    }

    void atom() {
        if (isLetter(peek())) return name();
        if (isDigit(peek()) || peek() == '.') return number();
        if (!accept("(")) fail(R"(Expected a number, a name or "(")");
        comparison();
        if (!accept(")")) fail(R"x(Expected ")")x");
    }

    /// Not by strtod alone, whose decimal sign depends on the locale: the point moves into the exponent.
    void number() {
        const std::size_t start = at_;
        std::string digits(takeWhile(isDigit));
        double exponent = 0;
        if (text_.substr(at_).starts_with('.')) {
            ++at_;
            const std::string_view decimals = takeWhile(isDigit);
            digits += decimals;
            exponent = -static_cast<double>(decimals.size());
        }
        if (digits.empty()) failAt(start, "Expected a digit beside the point");
        if (text_.substr(at_).starts_with('e') || text_.substr(at_).starts_with('E')) {
            const std::size_t letter = at_++;
            const double sign = accept(sumSigns) == Operation::subtract ? -1 : 1;
            const std::string power(takeWhile(isDigit));
            if (power.empty()) failAt(letter, R"(Expected an operator such as "*", or an exponent)");
            exponent += sign * std::min(std::strtod(power.c_str(), nullptr), 1e6);
        }
        const double value = std::strtod((digits + 'e' + std::to_string(static_cast<int>(exponent))).c_str(), nullptr);
        if (!std::isfinite(value)) failAt(start, "This number is too large");
        code_.push_back({Operation::number, value});
    }

    void name() {
        const std::size_t start = at_;
        const std::string_view given = takeWhile([](char c) { return isLetter(c) || isDigit(c); });
        if (given.size() > 1 && given[0] == 'S' && std::all_of(given.begin() + 1, given.end(), isDigit)) {
            const double asset = std::strtod(std::string(given.substr(1)).c_str(), nullptr);
            if (assetCount_ && (asset < 1 || asset > static_cast<double>(*assetCount_))) {
                failAt(start, "There is no asset " + quote(given) + "; the spot lists " + std::to_string(*assetCount_));
            }
            return code_.push_back({.operation = Operation::price, .asset = static_cast<std::size_t>(asset) - 1});
        }
        const auto word =  // NOLINT(*-qualified-auto): not every library has pointers for iterators
            std::find_if(names.begin(), names.end(), [given](const Word& each) { return each.text == given; });
        if (word == names.end()) {
            std::vector<std::string_view> known(names.size());
            std::transform(names.begin(), names.end(), known.begin(), [](const Word& each) { return each.text; });
            failAt(start, quote(given) + " is not known; the nearest name is " + quote(nearestName(given, known)));
        }
        if (word->arguments > 0) return call(*word);
        if (assetCount_ > 1U && word->operation != Operation::time) {
            failAt(start, quote(given) + " needs a single asset; with several, use S1, S2 and so on");
        }
        code_.push_back({word->operation});
    }

    void call(const Word& function) {
        if (!accept("(")) fail(R"(Expected "(" after )" + quote(function.text));
        const bool takesMore = function.arguments == 2;
        comparison();
        for (int count = 1; count < function.arguments || (takesMore && peek() == ','); ++count) {
            if (!accept(",")) fail(R"(Expected "," and another argument of )" + quote(function.text));
            comparison();
            if (takesMore) code_.push_back({function.operation});
        }
        if (!accept(")")) fail(R"x(Expected ")" to close )x" + quote(function.text));
        if (!takesMore) code_.push_back({function.operation});
    }

    /// The next character after any spaces; 0 at the end.
    char peek() {
        takeWhile([](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); });
        return at_ < text_.size() ? text_[at_] : '\0';
    }

    bool accept(std::string_view sign) {
        peek();
        if (!text_.substr(at_).starts_with(sign)) return false;
        at_ += sign.size();
        return true;
    }

    std::optional<Operation> accept(std::span<const Word> signs) {
        for (const Word& sign : signs) {
            if (accept(sign.text)) return sign.operation;
        }
        return std::nullopt;
    }

    template <class Test>
    std::string_view takeWhile(Test test) {
        const std::size_t start = at_;
        while (at_ < text_.size() && test(text_[at_])) ++at_;
        return text_.substr(start, at_ - start);
    }

    [[noreturn]] void fail(const std::string& fault) const { failAt(at_, fault); }

    [[noreturn]] void failAt(std::size_t byte, const std::string& fault, ErrorCode code = ErrorCode::invalid) const {
        const auto startsCharacter = [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; };
        const std::size_t before = std::count_if(text_.begin(), text_.begin() + byte, startsCharacter);
        const std::string place = byte < text_.size() ? quote(text_.substr(byte)) : "the end";
        Error error(code, "",
                    "Payoff, at character " + std::to_string(before + 1) + " (" + place + "): " + fault + '.');
        error.position = before;
        throw Error(error);
    }

    std::string_view text_;
    std::optional<std::size_t> assetCount_;
    std::size_t at_ = 0;
    int depth_ = 0;
    std::vector<Instruction> code_;
};

}  // namespace

Program Program::compile(std::string_view text, std::optional<std::size_t> assetCount) {
    Program program;
    program.instructions_ = Parser(text, assetCount).parse();
    return program;
}

}  // namespace optionscope::payoff_language

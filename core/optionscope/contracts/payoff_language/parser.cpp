// either     := both {"or" both}
// both       := negation {"and" negation}
// negation   := "not" negation | comparison
// comparison := sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
// sum        := product {("+" | "-") product}
// product    := signed {("*" | "/") signed}
// signed     := ("-" | "+") signed | atom ["^" signed]
// atom       := number ["%"] | name | function "(" either {"," either} ")" | "(" either ")"

#include "optionscope/contracts/payoff_language/parser.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>
#include <string>

#include "optionscope/schema/text.hpp"

namespace optionscope::payoff_language {
namespace {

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
constexpr std::array names{
    Word{"S", Operation::price},    Word{"t", Operation::time},     Word{"abs", Operation::abs, 1},
    Word{"exp", Operation::exp, 1}, Word{"log", Operation::log, 1}, Word{"sqrt", Operation::sqrt, 1},
    Word{"max", Operation::max, 2}, Word{"min", Operation::min, 2}, Word{"if", Operation::choose, 3}};
constexpr std::array statistics{Word{"average", Operation::average},
                                Word{"geometricAverage", Operation::geometricAverage},
                                Word{"maximum", Operation::maximum}, Word{"minimum", Operation::minimum}};

const Word* wordIn(std::span<const Word> words, std::string_view text) {
    const auto found = std::find_if(words.begin(), words.end(), [text](const Word& each) { return each.text == text; });
    return found == words.end() ? nullptr : &*found;
}

bool isNumberedPrice(std::string_view name) {
    return name.size() > 1 && name[0] == 'S' && std::all_of(name.begin() + 1, name.end(), isDigit);
}

bool isConnective(std::string_view name) { return name == "and" || name == "or" || name == "not"; }

std::string needsOneAsset(std::string_view name) {
    return quote(name) + " needs a single asset; with several, use S1, S2 and so on";
}

class Parser {
public:
    Parser(Scanner& scanner, std::optional<std::size_t> assetCount, const NameResolver& resolve)
        : in_(scanner), assetCount_(assetCount), resolve_(resolve) {}

    std::vector<Instruction> parse() {
        either();
        if (in_.peek() == '&') in_.fail(R"(Write "and")");
        if (in_.peek() == '|') in_.fail(R"(Write "or")");
        if (in_.peek() == '=') in_.fail(R"(To compare, write "==")");
        if (in_.peek() == ')') in_.fail(R"x(This ")" has no "(" before it)x");
        return std::move(code_);
    }

private:
    void either() {
        both();
        while (in_.acceptWord("or")) {
            both();
            code_.push_back({Operation::either});
        }
    }

    void both() {
        negation();
        while (in_.acceptWord("and")) {
            negation();
            code_.push_back({Operation::both});
        }
    }

    void negation() {
        in_.skipLineBreaks();
        if (!in_.acceptWord("not")) return comparison();
        const Scanner::Nested nested(in_);
        negation();
        code_.push_back({Operation::negation});
    }

    void comparison() {
        sum();
        const std::optional<Operation> relation = accept(comparisons);
        if (!relation) return;
        sum();
        code_.push_back({*relation});
        const std::size_t next = in_.place();
        if (accept(comparisons)) throw in_.faultAt(next, "Comparisons do not chain; write a < b and b < c");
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

    /// A line that ends in an operator goes on.
    void signedPower() {
        const Scanner::Nested nested(in_);
        in_.skipLineBreaks();
        if (const std::optional<Operation> sign = accept(sumSigns)) {
            signedPower();
            if (sign == Operation::subtract) code_.push_back({Operation::negate});
            return;
        }
        atom();
        if (!in_.accept("^")) return;
        signedPower();
        // A square is many times quicker than a power.
        if (code_.back().operation == Operation::number && code_.back().number == 2) {
            code_.back() = {Operation::square};
        } else {
            code_.push_back({Operation::power});
        }
    }

    void atom() {
        if (isLetter(in_.peek()) && !isConnective(in_.peekWord())) return name();
        if (isDigit(in_.peek()) || in_.peek() == '.') return code_.push_back({Operation::number, in_.number()});
        open(R"(Expected a number, a name or "(")");
        either();
        close(R"x(Expected ")")x");
    }

    void name() {
        const std::size_t start = in_.place();
        const std::string_view given = in_.peekWord();
        in_.accept(given);
        if (isNumberedPrice(given)) {
            const double asset = std::strtod(std::string(given.substr(1)).c_str(), nullptr);
            if (assetCount_ && (asset < 1 || asset > static_cast<double>(*assetCount_)))
                throw in_.faultAt(
                    start, "There is no asset " + quote(given) + "; the spot lists " + std::to_string(*assetCount_));
            return code_.push_back(
                {.operation = Operation::price, .index = static_cast<std::size_t>(std::clamp(asset, 1.0, 1e6)) - 1});
        }
        const Word* word = wordIn(names, given);
        if (word == nullptr) return code_.push_back(resolve_(given, start));
        if (word->arguments > 0) return call(*word);
        if (assetCount_ > 1U && word->operation == Operation::price) throw in_.faultAt(start, needsOneAsset(given));
        code_.push_back({word->operation});
    }

    void call(const Word& function) {
        open(R"(Expected "(" after )" + quote(function.text));
        const bool takesMore = function.arguments == 2;
        either();
        for (int count = 1; count < function.arguments || (takesMore && in_.peek() == ','); ++count) {
            if (!in_.accept(",")) in_.fail(R"(Expected "," and another argument of )" + quote(function.text));
            either();
            if (takesMore) code_.push_back({function.operation});
        }
        close(R"x(Expected ")" to close )x" + quote(function.text));
        if (!takesMore) code_.push_back({function.operation});
    }

    void open(const std::string& fault) {
        if (!in_.accept("(")) in_.fail(fault);
        in_.openBracket();
    }

    void close(const std::string& fault) {
        if (!in_.accept(")")) in_.fail(fault);
        in_.closeBracket();
    }

    std::optional<Operation> accept(std::span<const Word> signs) {
        for (const Word& sign : signs) {
            if (in_.accept(sign.text)) return sign.operation;
        }
        return std::nullopt;
    }

    Scanner& in_;
    std::optional<std::size_t> assetCount_;
    const NameResolver& resolve_;
    std::vector<Instruction> code_;
};

}  // namespace

Program parseExpression(Scanner& scanner, std::optional<std::size_t> assetCount, const NameResolver& resolve) {
    return {Parser(scanner, assetCount, resolve).parse()};
}

std::vector<std::string_view> builtInNames() {
    std::vector<std::string_view> known(names.size());
    std::transform(names.begin(), names.end(), known.begin(), [](const Word& each) { return each.text; });
    return known;
}

bool isBuiltIn(std::string_view name) {
    return wordIn(names, name) != nullptr || isNumberedPrice(name) || isConnective(name);
}

Program parsePayoff(std::string_view text, std::optional<std::size_t> assetCount) {
    Scanner scanner(text, Scanner::Text::payoff);
    const auto statistic = [&](std::string_view name, std::size_t start) -> Instruction {
        const Word* word = wordIn(statistics, name);
        if (word != nullptr && assetCount > 1U) throw scanner.faultAt(start, needsOneAsset(name));
        if (word != nullptr) return {word->operation};
        std::vector<std::string_view> known = builtInNames();
        for (const Word& each : statistics) known.push_back(each.text);
        throw scanner.faultAt(start,
                              quote(name) + " is not known; the nearest name is " + quote(nearestName(name, known)));
    };
    Program program = parseExpression(scanner, assetCount, statistic);
    if (!scanner.isAtEnd()) scanner.fail(R"(Expected an operator such as "*", or the end)");
    return program;
}

}  // namespace optionscope::payoff_language

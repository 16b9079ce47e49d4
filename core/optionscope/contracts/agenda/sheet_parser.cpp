// sheet     := {head body}
// body      := "{" {statement (new line | ";")} "}"
// statement := name "=" expression | "pay" expression | "stop" | ("holder" | "issuer") "may" body
//            | "if" expression body ["else" (body | statement that starts with "if")]

#include "optionscope/contracts/agenda/sheet_parser.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "optionscope/contracts/agenda/sheet_dates.hpp"
#include "optionscope/contracts/payoff_language/parser.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

using payoff_language::Instruction;
using payoff_language::Operation;
using payoff_language::Scanner;

/// Statements and instructions along one path. A block of paths then takes about a tenth of a second.
constexpr std::size_t mostOperations = 500'000;
constexpr std::size_t mostLevels = 12;

constexpr std::array<std::string_view, 6> statementWords{"pay", "stop", "if", "else", "holder", "issuer"};

class SheetParser {
public:
    SheetParser(std::string_view text, const NamedNumbers& terms, std::optional<std::size_t> assetCount)
        : in_(text, Scanner::Text::termSheet), terms_(terms), termNames_(namesOf(terms)), assetCount_(assetCount) {}

    Agenda parse() {
        std::vector<std::vector<double>> times;
        std::size_t dateCount = 0;
        while (skipSeparators(), !in_.isAtEnd() || times.empty()) {
            const std::size_t start = in_.place();
            dateCount += times.emplace_back(parseBlockDates(in_, terms_, dateCount)).size();
            block_ = {};
            block_.statements = body();
            agenda_.size += block_.size * times.back().size();
            if (agenda_.size > mostOperations) {
                throw in_.faultAt(start,
                                  "One path may take at most " + toText(mostOperations) +
                                      " operations; use fewer dates or shorter blocks",
                                  ErrorCode::limit);
            }
            agenda_.blocks.push_back(std::move(block_));
        }
        requireAllSet();
        agenda_.dates = mergedDates(times);
        agenda_.terms.assign(termNames_.begin(), termNames_.end());
        return std::move(agenda_);
    }

private:
    void skipSeparators() {
        do {
            in_.skipLineBreaks();
        } while (in_.accept(";"));
    }

    std::vector<Statement> body() {
        const Scanner::Nested nested(in_);
        const std::size_t end = in_.place();
        in_.skipLineBreaks();
        const std::size_t brace = in_.place();
        if (!in_.accept("{")) throw in_.faultAt(end, R"(Expected "{")");
        std::vector<Statement> statements;
        while (skipSeparators(), !in_.accept("}")) {
            if (in_.isAtEnd() || startsBlock()) throw in_.faultAt(brace, R"(This "{" has no "}" to close it)");
            const Statement& last = statements.emplace_back(statement());
            const bool endsInBrace = last.isChoice() || last.type == Statement::Type::condition;
            const char next = in_.peek();
            if (!endsInBrace && next != '\n' && next != ';' && next != '}' && !in_.isAtEnd())
                in_.fail(R"(Expected an operator such as "*", or a new line or ";" before the next statement)");
        }
        return statements;
    }

    /// Whether "at" or "every" comes next, and is not a variable that is being set.
    bool startsBlock() {
        const std::size_t start = in_.place();
        const bool starts = (in_.acceptWord("at") || in_.acceptWord("every")) && in_.peek() != '=';
        in_.backTo(start);
        return starts;
    }

    Statement statement() {
        const std::size_t start = in_.place();
        Statement made{.line = in_.lineAt(start)};
        if (in_.acceptWord("pay")) {
            made.type = Statement::Type::pay;
            made.value = expression();
        } else if (in_.acceptWord("if")) {
            made.type = Statement::Type::condition;
            made.value = expression();
            agenda_.jumps = true;
        } else if (in_.peekWord() == "holder" || in_.peekWord() == "issuer") {
            choice(made);
        } else if (!in_.acceptWord("stop")) {
            assignment(made);
        }
        const std::string_view written = in_.between(start, in_.place());
        made.text = written.substr(0, written.substr(0, written.find('#')).find_last_not_of(" \t\r") + 1);
        block_.size += 1 + made.value.instructions.size();
        if (made.isChoice() || made.type == Statement::Type::condition) made.body = body();
        if (made.type == Statement::Type::condition) made.otherwise = elsePart();
        return made;
    }

    void choice(Statement& made) {
        const bool isHolders = in_.acceptWord("holder");
        if (!isHolders) in_.acceptWord("issuer");
        if (!in_.acceptWord("may")) in_.fail(R"(Expected "may")");
        made.type = isHolders ? Statement::Type::holdersChoice : Statement::Type::issuersChoice;
        made.choice = block_.choicesAreHolders.size();
        block_.choicesAreHolders.push_back(isHolders);
        agenda_.hasChoices = true;
    }

    std::vector<Statement> elsePart() {
        const std::size_t end = in_.place();
        in_.skipLineBreaks();
        if (!in_.acceptWord("else")) {
            in_.backTo(end);
            return {};
        }
        if (in_.peekWord() != "if") return body();
        const Scanner::Nested nested(in_);
        return {statement()};
    }

    void assignment(Statement& made) {
        const std::size_t start = in_.place();
        const std::string_view name = in_.peekWord();
        if (name.empty()) in_.fail(R"(Expected a statement, such as "pay 100")");
        if (name == "else") in_.fail(R"(This "else" follows no "if")");
        in_.accept(name);
        const std::size_t sign = in_.place();
        if (in_.accept("+=") || in_.accept("-="))
            throw in_.faultAt(sign, "Write " + quote(std::string(name) + " = " + std::string(name) + ' ' +
                                                     in_.between(sign, sign + 1).front() + " …"));
        if (in_.accept("==")) throw in_.faultAt(sign, R"(To set a variable, write one "=")");
        if (!in_.accept("="))
            throw in_.faultAt(start, R"(Expected "=" after )" + quote(name) + ", or a statement such as " +
                                         quote(nearestName(name, statementWords)));
        if (isReservedName(name)) throw in_.faultAt(start, quote(name) + " belongs to the language, and cannot be set");
        if (terms_.contains(name))
            throw in_.faultAt(start, quote(name) + " is a term, and cannot be set; give the variable another name");
        made.type = Statement::Type::set;
        made.variable = variableNamed(name, start);
        uses_[made.variable].isSet = true;
        made.value = expression();
    }

    payoff_language::Program expression() {
        payoff_language::Program program =
            parseExpression(in_, assetCount_, [this](std::string_view name, std::size_t start) -> Instruction {
                if (const auto term = terms_.find(name); term != terms_.end())
                    return {Operation::number, term->second,
                            static_cast<std::size_t>(std::distance(terms_.begin(), term)) + 1};
                if (isReservedName(name)) throw in_.faultAt(start, R"(Expected a number, a name or "(")");
                if (in_.peek() == '(')
                    throw in_.faultAt(
                        start,
                        quote(name) +
                            R"( is no function; those are abs, exp, log, sqrt, max, min and if. To multiply, write "*")");
                return {.operation = Operation::variable, .index = variableNamed(name, start)};
            });
        agenda_.jumps |= program.mayJump();
        markLevels(program.instructions);
        return program;
    }

    /// Where the price is compared with a number, or one is taken from the other.
    void markLevels(const std::vector<Instruction>& code) {
        for (std::size_t i = 2; i < code.size() && agenda_.levels.size() < mostLevels; ++i) {
            const Operation relation = code[i].operation;
            if (relation != Operation::subtract && (relation < Operation::max || relation > Operation::greaterOrEqual))
                continue;
            const bool isPriceFirst = code[i - 2].operation == Operation::price;
            const Instruction& price = code[isPriceFirst ? i - 2 : i - 1];
            const Instruction& number = code[isPriceFirst ? i - 1 : i - 2];
            if (price.operation != Operation::price || price.index > 0 || number.operation != Operation::number ||
                number.number <= 0)
                continue;
            const Level level{std::string(number.index > 0 ? termNames_[number.index - 1] : "Level"), number.number};
            const auto repeats = [&](const Level& each) {
                return each == level || (number.index == 0 && each.price == level.price);
            };
            if (std::none_of(agenda_.levels.begin(), agenda_.levels.end(), repeats)) agenda_.levels.push_back(level);
        }
    }

    std::size_t variableNamed(std::string_view name, std::size_t start) {
        std::vector<std::string>& known = agenda_.variables;
        const std::size_t place = std::find(known.begin(), known.end(), name) - known.begin();
        if (place < known.size()) return place;
        if (place == Agenda::variableLimit)
            throw in_.faultAt(start, "A term sheet may have at most " + toText(Agenda::variableLimit) + " variables",
                              ErrorCode::limit);
        known.emplace_back(name);
        uses_.push_back({start});
        return place;
    }

    void requireAllSet() const {
        const auto unset = std::find_if(uses_.begin(), uses_.end(), [](const Use& use) { return !use.isSet; });
        if (unset == uses_.end()) return;
        std::vector<std::string_view> known = termNames_;
        for (std::size_t i = 0; i < uses_.size(); ++i) {
            if (uses_[i].isSet) known.emplace_back(agenda_.variables[i]);
        }
        // Only a short name can be a slip for one of these.
        if (agenda_.variables[unset - uses_.begin()].size() <= 2) known.insert(known.end(), {"S", "t"});
        throw unknownNameAt(in_, unset->first, agenda_.variables[unset - uses_.begin()],
                            " is neither a term nor set anywhere", known);
    }

    struct Use {
        std::size_t first = 0;  ///< The byte at which the variable is first named.
        bool isSet = false;
    };

    Scanner in_;
    const NamedNumbers& terms_;
    std::vector<std::string_view> termNames_;
    std::optional<std::size_t> assetCount_;
    Agenda agenda_;
    Block block_;
    std::vector<Use> uses_;  ///< by variable
};

}  // namespace

Agenda parseTermSheet(std::string_view text, const NamedNumbers& terms, std::optional<std::size_t> assetCount) {
    return SheetParser(text, terms, assetCount).parse();
}

bool isReservedName(std::string_view name) {
    return payoff_language::isBuiltIn(name) ||
           std::find(statementWords.begin(), statementWords.end(), name) != statementWords.end();
}

}  // namespace optionscope

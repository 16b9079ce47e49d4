#include "optionscope/contracts/term_sheet.hpp"

#include <mutex>

#include "optionscope/contracts/agenda/sheet_parser.hpp"
#include "optionscope/contracts/payoff_language/scanner.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

struct TermSheet::Memo {
    std::mutex lock;
    std::string text;
    NamedNumbers terms;
    std::shared_ptr<const Agenda> agenda;
};

std::shared_ptr<TermSheet::Memo> TermSheet::freshMemo() { return std::make_shared<Memo>(); }

void TermSheet::check(const Checker& checker) const {
    constexpr std::size_t longestName = 40;
    for (const std::string_view name : namesOf(terms)) {
        if (payoff_language::isName(name) && name.size() <= longestName && !isReservedName(name)) continue;
        checker.at("terms").refuse(quote(name) + (isReservedName(name)
                                                      ? " belongs to the language, and cannot name a term."
                                                      : " cannot name a term. Use up to " + toText(longestName) +
                                                            R"( letters, digits and "_", and start with a letter.)"));
    }
    try {
        parseTermSheet(text, terms, checker.assetCount());
    } catch (const Error& error) {
        throw error.within(checker.at("text").path());
    }
}

std::shared_ptr<const Agenda> TermSheet::agenda() const {
    const std::lock_guard guard(memo->lock);
    if (!memo->agenda || memo->text != text || memo->terms != terms) {
        // Validation has passed the text, whatever the number of assets was.
        memo->agenda = std::make_shared<const Agenda>(parseTermSheet(text, terms, std::nullopt));
        memo->text = text;
        memo->terms = terms;
    }
    return memo->agenda;
}

Description TermSheet::describe() const {
    const std::shared_ptr<const Agenda> read = agenda();
    Description description = Description::paying(Amount::fixed(0), read->dates.back().time);
    description.stages.back().agenda = read;
    for (const std::string& name : read->variables) description.variables.push_back({name});
    description.levels = read->levels;
    return description;
}

}  // namespace optionscope

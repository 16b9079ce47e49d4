// head := "at" time {"," time} | "every" time ["from" time] "until" time
// time := (number | term) ["y" | "m" | "w" | "d"]

#include "optionscope/contracts/agenda/sheet_dates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

using payoff_language::Scanner;

/// A block counts once for each of its dates.
constexpr double mostSheetDates = 10'000;

struct TimeUnit {
    std::string_view name;
    double length;
    double inYear;
};
constexpr std::array timeUnits{TimeUnit{"y", 1, 1}, TimeUnit{"m", 1, 12}, TimeUnit{"w", 7, 365}, TimeUnit{"d", 1, 365}};

double parseTime(Scanner& in, const NamedNumbers& terms) {
    const std::size_t start = in.place();
    double time = 0;
    if (payoff_language::isDigit(in.peek()) || in.peek() == '.') {
        time = in.number();
    } else if (const auto term = terms.find(in.peekWord()); term != terms.end()) {
        in.accept(term->first);
        time = term->second;
    } else if (const std::string_view word = in.peekWord(); word.empty() || word == "from" || word == "until") {
        in.fail("Expected a time, such as 1.5, 6m or 2y");
    } else {
        throw unknownNameAt(in, start, word, " is no term; a time is a term, or a number such as 6m", namesOf(terms));
    }
    const std::string_view word = in.peekWord();
    const auto unit =  // NOLINT(*-qualified-auto): not every library has pointers for iterators
        std::find_if(timeUnits.begin(), timeUnits.end(), [word](const TimeUnit& each) { return each.name == word; });
    if (unit != timeUnits.end()) {
        in.accept(word);
        time = time * unit->length / unit->inYear;
    } else if (!word.empty() && word != "from" && word != "until") {
        in.fail(R"(Expected "{", or one of the units y, m, w and d)");
    }
    if (time < 0) throw in.faultAt(start, "A time must be at least 0, but is " + toText(time));
    if (time > expiryField.limit)
        throw in.faultAt(start, "A time may be at most " + toText(expiryField.limit) + " years", ErrorCode::limit);
    return time;
}

}  // namespace

std::vector<double> parseBlockDates(Scanner& in, const NamedNumbers& terms, std::size_t earlier) {
    const std::size_t start = in.place();
    const auto requireRoom = [&](double count) {
        if (count + static_cast<double>(earlier) <= mostSheetDates) return;
        throw in.faultAt(start, "The blocks may have at most " + toText(mostSheetDates) + " dates in all",
                         ErrorCode::limit);
    };
    std::vector<double> times;
    if (in.acceptWord("at")) {
        do {
            in.skipLineBreaks();
            const std::size_t place = in.place();
            const double time = parseTime(in, terms);
            if (std::find(times.begin(), times.end(), time) != times.end())
                throw in.faultAt(place, "This block already has that date");
            times.push_back(time);
        } while (in.accept(","));
        requireRoom(static_cast<double>(times.size()));
        std::sort(times.begin(), times.end());
        return times;
    }
    if (!in.acceptWord("every"))
        in.fail(in.peek() == '}' ? R"(This "}" has no "{" before it)"
                                 : R"(Expected "at" or "every", as in "at 1y { pay S }")");
    const std::size_t stepPlace = in.place();
    const double step = parseTime(in, terms);
    if (step == 0) throw in.faultAt(stepPlace, "The time between dates must be above 0");
    const double first = in.acceptWord("from") ? parseTime(in, terms) : step;
    if (!in.acceptWord("until")) in.fail(R"(Expected "until" and the last date)");
    const std::size_t lastPlace = in.place();
    const double last = parseTime(in, terms);
    const double slack = sameDateTolerance * last;
    if (last + slack < first)
        throw in.faultAt(lastPlace, "This comes before the block's first date, " + toText(first, 6) + " years");
    const double count = std::floor((last + slack - first) / step) + 1;
    requireRoom(count);
    for (int i = 0; i < count; ++i) times.push_back(first + i * step);
    if (std::abs(times.back() - last) <= slack) times.back() = last;
    return times;
}

std::vector<Agenda::Date> mergedDates(const std::vector<std::vector<double>>& timesByBlock) {
    std::vector<std::pair<double, std::size_t>> all;
    for (std::size_t block = 0; block < timesByBlock.size(); ++block) {
        for (const double time : timesByBlock[block]) all.emplace_back(time, block);
    }
    std::sort(all.begin(), all.end());
    // Twice a timeline's own, so that it keeps all of these dates apart.
    const double tolerance = 2 * sameDateTolerance * all.back().first;
    std::vector<Agenda::Date> dates;
    for (const auto& [time, block] : all) {
        if (dates.empty() || time > dates.back().time + tolerance) dates.push_back({time > tolerance ? time : 0});
        dates.back().blocks.push_back(block);
    }
    for (Agenda::Date& date : dates) std::sort(date.blocks.begin(), date.blocks.end());
    return dates;
}

Error unknownNameAt(const Scanner& in, std::size_t start, std::string_view name, const std::string& fault,
                    std::span<const std::string_view> known) {
    const std::string nearest = known.empty() ? "" : "; the nearest name is " + quote(nearestName(name, known));
    Error error = in.faultAt(start, quote(name) + fault + nearest);
    error.unknownName = name;
    return error;
}

}  // namespace optionscope

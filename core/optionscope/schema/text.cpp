#include "optionscope/schema/text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <vector>

namespace optionscope {
namespace {

constexpr std::size_t longestQuote = 60;

int lowerCase(char letter) { return std::tolower(static_cast<unsigned char>(letter)); }

/// Levenshtein's distance.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (lowerCase(letter) == lowerCase(to[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string toText(double value, int significantDigits) {
    const bool grouped = std::abs(value) >= 1e4 && std::abs(value) < 1e16 && value == std::floor(value);
    std::array<char, 32> buffer{};
    const int length = std::snprintf(buffer.data(), buffer.size(), "%.*g", grouped ? 17 : significantDigits, value);
    std::string text(buffer.data(), length);
    if (grouped) {
        for (int at = length - 3; at > (value < 0 ? 1 : 0); at -= 3) text.insert(text.begin() + at, ',');
    }
    return text;
}

std::string quote(std::string_view text) {
    if (text.size() <= longestQuote) return '"' + std::string(text) + '"';
    std::size_t end = longestQuote;
    while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
    return '"' + std::string(text.substr(0, end)) + "…\"";
}

std::string alternatives(std::span<const std::string_view> names) {
    std::string text;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (i > 0) text += i + 1 == names.size() ? " or " : ", ";
        text += quote(names[i]);
    }
    return text;
}

std::string_view nearestName(std::string_view given, std::span<const std::string_view> known) {
    given = given.substr(0, longestQuote);
    // An abbreviation ("vol") is many edits from its name, but is the likeliest slip of all.
    const auto distance = [given](std::string_view name) {
        return given.size() >= 3 && name.starts_with(given) ? 0 : editDistance(given, name);
    };
    return *std::min_element(known.begin(), known.end(),
                             [&](std::string_view a, std::string_view b) { return distance(a) < distance(b); });
}

std::string childPath(std::string_view parent, std::string_view name) {
    return parent.empty() ? std::string(name) : std::string(parent) + '.' + std::string(name);
}

}  // namespace optionscope

#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace optionscope {

/// A field whose numbers are named by whoever writes the request.
using NamedNumbers = std::map<std::string, double, std::less<>>;

inline std::vector<std::string_view> namesOf(const NamedNumbers& numbers) {
    std::vector<std::string_view> names;
    for (const auto& entry : numbers) names.emplace_back(entry.first);
    return names;
}

}  // namespace optionscope

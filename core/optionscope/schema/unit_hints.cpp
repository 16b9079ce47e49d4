#include "optionscope/schema/unit_hints.hpp"

#include <algorithm>

namespace optionscope {

Warnings withFewUnitHints(const Warnings& warnings) {
    constexpr int mostHints = 4;
    Warnings kept;
    int hints = 0;
    for (const Warning& warning : warnings) {
        if (std::find(kept.begin(), kept.end(), warning) != kept.end()) continue;
        if (warning.code != WarningCode::unusualSize || ++hints <= mostHints) kept.push_back(warning);
    }
    return kept;
}

Error withUnitHints(const Error& refusal, const Warnings& warnings) {
    std::string message = refusal.what();
    for (const Warning& warning : withFewUnitHints(warnings)) {
        if (warning.code == WarningCode::unusualSize && message.find(warning.sentence) == std::string::npos)
            message += ' ' + warning.sentence;
    }
    Error hinted(refusal.code(), refusal.field(), message);
    hinted.position = refusal.position;
    hinted.suggestion = refusal.suggestion;
    return hinted;
}

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <doctest/doctest.h>

#include "optionscope/optionscope.hpp"

namespace optionscope::test {

/// An expected value with an absolute tolerance: CHECK(x == Near{1.5, 1e-9}).
struct Near {
    double value;
    double tolerance;
};

inline bool operator==(double actual, const Near& near) { return std::abs(actual - near.value) <= near.tolerance; }

inline doctest::String toString(const Near& near) {
    return doctest::toString(near.value) + " ± " + doctest::toString(near.tolerance);
}

inline Near relative(double value, double share) { return {value, share * std::abs(value)}; }

/// "code at field: message" of the Error that the action throws, or "no refusal".
template <class Action>
std::string refusalOf(Action action) {
    try {
        action();
    } catch (const Error& error) {
        const std::string code = error.code() == ErrorCode::invalid ? "invalid"
                                 : error.code() == ErrorCode::limit ? "limit"
                                                                    : "unsupported";
        return code + " at " + error.field() + ": " + error.what();
    }
    return "no refusal";
}

inline std::string refusalOf(const Request& request) {
    return refusalOf([&] { price(request); });
}

bool warns(const auto& answer, WarningCode code) {
    return std::find(answer.warningCodes.begin(), answer.warningCodes.end(), code) != answer.warningCodes.end();
}

/// The market of Clewlow and Strickland's chapter 4, with volatility 20%.
inline Request textbook(Contract contract, Method method = Auto{}, bool greeks = false) {
    return {.market = {.spot = 100, .rate = 0.06, .dividendYield = 0.03},
            .model = BlackScholes{.volatility = 0.2},
            .contract = std::move(contract),
            .method = std::move(method),
            .greeks = greeks};
}

/// Its at-the-money one-year call, and the call on 52 weekly fixings: see tests/cases.
inline constexpr double textbookCall = 9.135195269350573;
inline constexpr double textbookAsian = 5.20535;

}  // namespace optionscope::test

using namespace optionscope;        // NOLINT(google-global-names-in-headers): for tests only
using namespace optionscope::test;  // NOLINT(google-global-names-in-headers)

#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>

struct Answer {
    double price = 0;
    double standardError = 0;
};

/// Prints the task's answer and its time as JSON. A short task is repeated and its quickest run counts, so that it is
/// not charged for warming up.
inline void timeAndPrint(const auto& task, const char* version) {
    using Milliseconds = std::chrono::duration<double, std::milli>;
    Answer answer;
    Milliseconds taken = Milliseconds::max();
    for (Milliseconds total{0}; total.count() < 100;) {
        const auto started = std::chrono::steady_clock::now();
        answer = task();
        const Milliseconds once = std::chrono::steady_clock::now() - started;
        taken = std::min(taken, once);
        total += once;
    }
    std::printf(R"({"version": "%s", "price": %.17g, "standardError": %.17g, "milliseconds": %.6g})", version,
                answer.price, answer.standardError, taken.count());
}

#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

struct Answer {
    double price = 0;
    double standardError = 0;
};

/// Prints the task's answer and its time as JSON. As on our side, a short task is repeated and the median counts.
inline void timeAndPrint(Answer (*task)(), const char* version) {
    Answer answer;
    std::vector<double> times;
    for (double total = 0; total < 300; total += times.back()) {
        const auto started = std::chrono::steady_clock::now();
        answer = task();
        times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count());
    }
    std::sort(times.begin(), times.end());
    std::printf(R"({"version": "%s", "price": %.17g, "standardError": %.17g, "milliseconds": %.6g})", version,
                answer.price, answer.standardError, times[(times.size() - 1) / 2]);
}

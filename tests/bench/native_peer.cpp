// The benchmark's other native peers: our own core on a request from standard input, and a plain loop.

#include <cmath>
#include <exception>
#include <iostream>
#include <iterator>
#include <random>
#include <string>

#include "optionscope/json/call.hpp"
#include "optionscope/json/json.hpp"
#include "peer.hpp"

namespace {

/// The weekly Asian of works.mjs, as one would first write it.
Answer plainLoop() {
    constexpr int paths = 100'000;
    constexpr int fixings = 52;
    const double drift = (0.06 - 0.03 - 0.2 * 0.2 / 2) / fixings;
    const double deviation = 0.2 / std::sqrt(fixings);
    std::mt19937_64 generator(1);
    std::normal_distribution normal;
    double sum = 0;
    double squares = 0;
    for (int path = 0; path < paths; ++path) {
        double price = 100;
        double total = 0;
        for (int fixing = 0; fixing < fixings; ++fixing) {
            price *= std::exp(drift + deviation * normal(generator));
            total += price;
        }
        const double payoff = std::exp(-0.06) * std::max(total / fixings - 100, 0.0);
        sum += payoff;
        squares += payoff * payoff;
    }
    return {sum / paths, std::sqrt(squares - sum * sum / paths) / paths};
}

Answer ownCore() {
    static const std::string request(std::istreambuf_iterator<char>(std::cin), {});
    optionscope::json::Call call("price", request);
    while (call.step()) {
    }
    const auto result = optionscope::json::Json::parse(call.state()).at("answer");
    return {result.at("price"), result.value("standardError", 0.0)};
}

}  // namespace

int main(int argc, char** argv) try {
    timeAndPrint(argc == 2 && std::string(argv[1]) == "plain-loop" ? plainLoop : ownCore, "");
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}

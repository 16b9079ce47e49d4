#include "support.hpp"

namespace {

/// With no volatility, no rates and two years to go, S is 100 throughout.
Request typed(std::string payoff) {
    return {.market = {.rate = 0},
            .model = BlackScholes{.volatility = 0},
            .contract = Custom{std::move(payoff), 2},
            .method = MonteCarlo{.paths = 2}};
}

}  // namespace

TEST_CASE("expressions follow the usual rules") {
    const std::vector<std::pair<const char*, double>> examples{
        {"1 + 2 * 3 - 4 / 8", 6.5},
        {"10 - 4 - 3", 3},
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2 ^ -1", 0.5},
        {"(1 + 2) * t", 6},
        {"1.5e2 + .25 + 1E-1", 150.35},
        {"max(1, S, 7) + min(3, 2)", 102},
        {"abs(-3) + sqrt(16) + log(exp(2))", 9},
        {"(S >= 100) + (S > 100) + 2 * (S == 100) + (S != 100) + 4 * (1 + 1 <= 2)", 7},
        {"if(S < 90, log(-1), 5)", 5},
        {"S1 − 2 × average", -100},
        {"maximum - minimum + geometricAverage", 100}};
    for (const auto& example : examples) {
        CAPTURE(std::string(example.first));
        CHECK(price(typed(example.first)).price == Near{example.second, 1e-11});
    }
}

TEST_CASE("a fault is pointed at by its character") {
    CHECK(refusalOf(typed("max(S - 100, ")) ==
          R"x(invalid at contract.payoff: Payoff, at character 14 (the end): Expected a number, a name or "(".)x");
    CHECK(refusalOf(typed("2 × avrage"))
              .ends_with(R"x(character 5 ("avrage"): "avrage" is not known; the nearest name is "average".)x"));
    const std::vector<std::pair<const char*, int>> faults{
        {"", 1},   {"2 S", 3},       {"(S", 3},       {"S)", 2},    {"max(S)", 6}, {"abs(1, 2)", 6},
        {"S2", 1}, {"1 < S < 2", 7}, {"if(S, 1)", 8}, {"S = 1", 3}, {"1e999", 1},  {"2exp(1)", 2}};
    for (const auto& fault : faults) {
        const std::string refusal = refusalOf(typed(fault.first));
        CAPTURE(refusal);
        CHECK(refusal.starts_with("invalid at contract.payoff: Payoff, at character " + std::to_string(fault.second) +
                                  " ("));
    }
    CHECK(refusalOf(typed(std::string(1000, '(') + "1")).starts_with("limit at contract.payoff"));
    CHECK(refusalOf(typed(std::string(5000, ' '))).starts_with("limit at contract.payoff"));
}

TEST_CASE("a payoff that is not a number is refused, however it is wrapped") {
    for (const char* payoff :
         {"1 / (S - 100)", "max(0, sqrt(-S))", "min(log(-1), 1)", "log(-1) > 0", "if(0 / 0, 1, 2)", "exp(S * S)"}) {
        CHECK(refusalOf(typed(payoff))
                  .starts_with("invalid at contract.payoff: Payoff is not a finite number where S = 100"));
    }
    Request request = typed("");
    request.contract = Portfolio{{{1, Vanilla{}}, {1, Custom{"log(-S)"}}}};
    CHECK(refusalOf(request).starts_with("invalid at contract.legs.1.contract.payoff"));
}

TEST_CASE("a typed payoff gives the very price of the contract that it spells") {
    const auto same = [](const Contract& builtIn, const Custom& spelt, const Market& market = {}) {
        const MonteCarlo method{.paths = 2000, .steps = 6};
        CHECK(price({market, {}, spelt, method}).price == relative(price({market, {}, builtIn, method}).price, 1e-12));
    };
    same(Asian{.fixings = 12}, {"max(average - 100, 0)", 1, 12});
    same(Asian{.right = Right::put, .average = Average::geometric, .style = AsianStyle::strike},
         {"max(geometricAverage - S, 0)"});
    same(Lookback{}, {"S - minimum"});
    same(Barrier{.upper = 130, .monitoring = 4}, {"if(maximum < 130, max(S - 100, 0), 0)", 1, 4});
    same(Rainbow{}, {"max(S1 - 100, S2 - 100, S3 - 100, 0)"}, {.spot = {100, 95, 105}});
}

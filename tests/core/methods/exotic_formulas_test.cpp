#include "support.hpp"

namespace {

double formulaOf(Contract contract, Market market = {.rate = 0.06, .dividendYield = 0.03}, double volatility = 0.2) {
    return price({std::move(market), BlackScholes{volatility}, std::move(contract), Formula{}}).price;
}

}  // namespace

TEST_CASE("knock-in and knock-out add up to the vanilla") {
    for (const double volatility : {0.0, 1e-7, 0.01, 0.3, 4.0}) {
        for (Barrier barrier : {Barrier{.lower = 99}, Barrier{.right = Right::put, .strike = 130, .upper = 102},
                                Barrier{.strike = 0, .lower = 80, .upper = 125}}) {
            const Market market{.rate = 0.06, .dividendYield = 0.03};
            const double out = formulaOf(barrier, market, volatility);
            barrier.knock = Knock::in;
            CHECK(out + formulaOf(barrier, market, volatility) ==
                  Near{formulaOf(Vanilla{barrier.right, barrier.strike}, market, volatility), 1e-10});
        }
    }
}

TEST_CASE("a rebate between two near barriers has the value of the perpetual claim") {
    // With no drift in the log price, E[exp(-r t)] at the first exit from ±a is 1 / cosh(a sqrt(2 r) / σ), or cos for r
    // < 0.
    const Barrier rebateOnly{
        .strike = 1000, .expiry = 30, .lower = 100 * std::exp(-0.1), .upper = 100 * std::exp(0.1), .rebate = 1};
    CHECK(formulaOf(rebateOnly, {.rate = 0.08, .dividendYield = 0.06}) == Near{1 / std::cosh(0.2), 1e-12});
    CHECK(formulaOf(rebateOnly, {.rate = -0.08, .dividendYield = -0.1}) == Near{1 / std::cos(0.2), 1e-12});
}

TEST_CASE("a lookback is smooth through r = q") {
    const auto at = [](double carry) {
        return formulaOf(Lookback{.extreme = 90}, {.rate = 0.04, .dividendYield = 0.04 - carry});
    };
    // The formula changes its form near a carry of 0.023; a fourth difference would show a step there or at 0.
    for (int centre = -30; centre <= 30; ++centre) {
        const auto near = [&](int offset) { return at(0.001 * (centre + offset)); };
        CHECK(near(-2) - 4 * near(-1) + 6 * near(0) - 4 * near(1) + near(2) == Near{0, 1e-8});
    }
}

TEST_CASE("a compound option that expires with its underlying is a vanilla with both strikes") {
    CHECK(formulaOf(Compound{.strike = 5, .expiry = 1, .underlying = {.strike = 95}}) == Near{textbookCall, 1e-11});
}

TEST_CASE("an average-strike option on the final price alone is worth nothing") {
    CHECK(formulaOf(Asian{.expiry = 0.49, .average = Average::geometric, .style = AsianStyle::strike, .fixings = 1}) ==
          Near{0, 1e-12});
}

TEST_CASE("Greeks beside a barrier and at a running extreme satisfy the Black-Scholes equation") {
    for (const Contract& contract :
         {Contract{Barrier{.lower = 99.999}}, Contract{Lookback{}}, Contract{Digital{}}, Contract{Compound{}}}) {
        const Result result = price(textbook(contract, Formula{}, true));
        const Greeks& greeks = result.greeks.value();
        CHECK(*greeks.theta + 3 * greeks.delta.at(0) + 200 * greeks.gamma.at(0) == Near{0.06 * result.price, 1e-4});
    }
}

TEST_CASE("a Greek that is only rounding is zero") {
    const Result exchange =
        price({.market = {.spot = {100, 100}}, .model = BlackScholes{0.2, 0.5}, .contract = Spread{}, .greeks = true});
    CHECK(exchange.greeks->rho == 0);
}

TEST_CASE("approximations say that they are, and come as near as they are known to") {
    // Hull, Options, Futures, and Other Derivatives: the example of moment matching in "Exotic Options".
    const Result matched = price({{.spot = 50, .rate = 0.1}, BlackScholes{0.4}, Asian{.strike = 50}, MomentMatching{}});
    CHECK(matched.price == Near{5.62, 0.005});
    CHECK(warns(matched, WarningCode::approximation));
    CHECK_FALSE(matched.errorEstimate);
    CHECK(price(textbook(Asian{.fixings = 52}, MomentMatching{})).price == relative(textbookAsian, 0.005));

    // Broadie, Glasserman and Kou (1997): a down-and-out call on 50 dates, with their correction.
    const Request discrete{
        {.rate = 0.1}, BlackScholes{0.3}, Barrier{.expiry = 0.2, .lower = 95, .monitoring = 50}, BarrierShift{}};
    CHECK(price(discrete).price == Near{4.907, 0.001});
    CHECK(refusalOf(textbook(Vanilla{}, Kirk{})).starts_with("unsupported at method.type"));
}

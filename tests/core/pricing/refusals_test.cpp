#include "support.hpp"

TEST_CASE("a value outside its range is refused by name") {
    CHECK(refusalOf(Request{.market = {.spot = 0}}) == "invalid at market.spot: Spot must be above 0, but is 0.");
    CHECK(refusalOf(Request{.model = BlackScholes{-0.2}}) ==
          "invalid at model.volatility: Volatility must be at least 0, but is -0.2 (-20%).");
    CHECK(refusalOf(textbook(Vanilla{.strike = std::nan("")})) ==
          "invalid at contract.strike: Strike must be a finite number.");
    CHECK(refusalOf(textbook(Asian{.fixings = {0.5, 0.25}})) ==
          "invalid at contract.fixings.1: Fixings must be in increasing order, but 0.25 follows 0.5.");
    CHECK(refusalOf(textbook(Asian{.fixings = {0.5, 2}}))
              .starts_with("invalid at contract.fixings: The time 2 is after"));
    CHECK(refusalOf(textbook(Asian{.fixings = 0})).starts_with("invalid at contract.fixings"));
    CHECK(refusalOf(Request{.market = {.spot = {100, 90}}}).starts_with("invalid at market.spot"));
}

TEST_CASE("work that is too large is refused with a size that would fit") {
    CHECK(refusalOf(textbook(Vanilla{}, Binomial{.steps = 2'000'000})) ==
          "limit at method.steps: Steps must be at most 1,000,000, but is 2,000,000.");
    CHECK(refusalOf(textbook(Asian{.fixings = 1000}, MonteCarlo{.paths = 1'000'000'000}))
              .ends_with("at most 100,000,000 paths."));
    CHECK(refusalOf(Request{.market = {.rate = 5}, .contract = Vanilla{.expiry = 90}})
              .starts_with("limit at market.rate"));
}

TEST_CASE("a method that cannot price this says why, and what would") {
    const Request request = textbook(Vanilla{.exercise = Exercise::american}, Formula{});
    CHECK(refusalOf(request).starts_with(
        R"(unsupported at method.type: Early exercise has no closed form. Use "auto", "fourier", "integral-equation", "binomial")"));
    for (const MethodVerdict& verdict : methodsFor(request)) {
        CHECK(!verdict.refusal ==
              (refusalOf(request).find('"' + std::string(verdict.method.name) + '"') != std::string::npos));
    }
}

TEST_CASE("a likely slip in units is priced, with a warning") {
    CHECK(warns(price({.market = {.rate = 5}}), WarningCode::unusualSize));
    CHECK(warns(price({.model = BlackScholes{20}}), WarningCode::unusualSize));
    CHECK(warns(price({.contract = Vanilla{.expiry = 90}}), WarningCode::unusualSize));
}

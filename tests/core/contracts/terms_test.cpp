#include <algorithm>

#include "optionscope/contracts/strategies.hpp"
#include "support.hpp"

TEST_CASE("terms that contradict each other are refused by name") {
    const std::vector<std::pair<Contract, const char*>> faults{
        {Barrier{}, "invalid at contract.lower"},
        {Barrier{.lower = 90, .upper = 80}, "invalid at contract.upper"},
        {Barrier{.lower = 90, .monitoring = {2.0}}, "invalid at contract.monitoring"},
        {Asian{.past = PastFixings{.count = 3}}, "invalid at contract.past.count"},
        {Asian{.fixings = 4, .past = PastFixings{.years = 1}}, "invalid at contract.past.years"},
        {Asian{.fixings = std::vector<double>{}}, "invalid at contract.fixings"},
        {Compound{.expiry = 2}, "invalid at contract.underlying.expiry"},
        {Spread{}, "invalid at market.spot"},
        {Basket{.weights = {1, 2}}, "invalid at contract.weights"},
        {Portfolio{}, "invalid at contract.legs"},
        {Portfolio{{{1, Vanilla{.strike = -1}}}}, "invalid at contract.legs.0.contract.strike"},
        {Lookback{.exercise = Exercise::bermudan, .exerciseDates = {0.5, 2}}, "invalid at contract.exerciseDates"}};
    for (const auto& fault : faults) {
        const std::string refusal = refusalOf(textbook(fault.first));
        CAPTURE(refusal);
        CHECK(refusal.starts_with(fault.second));
    }
    CHECK(refusalOf(Request{.market = {.spot = std::vector(51, 100.0)}, .contract = Basket{}})
              .starts_with("limit at market.spot"));
}

TEST_CASE("an impossible correlation is refused with a matrix that works") {
    Request request{.market = {.spot = {100, 100, 100}}, .contract = Rainbow{}, .method = MonteCarlo{.paths = 100}};
    for (const Correlation& impossible :
         {Correlation{{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}, Correlation(-0.6)}) {
        request.model = BlackScholes{.correlation = impossible};
        Matrix suggestion;
        try {
            price(request);
        } catch (const Error& error) {
            suggestion = error.suggestion;
        }
        REQUIRE(suggestion.size() == 3);
        CHECK(suggestion[0][2] == Near{-0.5, 2e-4});
        request.model = BlackScholes{.correlation = suggestion};
        CHECK(refusalOf(request) == "no refusal");
    }
    request.model = BlackScholes{.correlation = Correlation{{1, 0.2, 0}, {0.3, 1, 0}, {0, 0, 1}}};
    CHECK(refusalOf(request).starts_with("invalid at model.correlation.1.0: Correlation must be symmetric"));
}

TEST_CASE("a barrier that the spot has hit is settled, unless today is not watched") {
    for (const Method& method : {Method{Formula{}}, Method{MonteCarlo{.paths = 1000}}}) {
        const Result out = price(textbook(Barrier{.lower = 100, .rebate = 3}, method, true));
        CHECK(out.price == 3);
        CHECK(out.greeks->delta.at(0) == 0);
        CHECK(warns(out, WarningCode::barrierHit));
    }
    const Result unwatched = price(textbook(Barrier{.lower = 100, .monitoring = 1}, MonteCarlo{}));
    CHECK(unwatched.price == Near{textbookCall, 4 * unwatched.standardError.value()});
    CHECK(warns(unwatched, WarningCode::barrierNotWatched));
}

TEST_CASE("strategies pay what their names promise") {
    const std::vector<Strategy> all = strategies({.spot = 50, .expiry = 1});
    const auto payoff = [&](std::string_view name, double price) {
        const auto found =
            std::find_if(all.begin(), all.end(), [&](const Strategy& each) { return each.kind.name == name; });
        return payoffOf(found->contract, price);
    };
    CHECK(payoff("butterfly", 50) == 5);
    CHECK(payoff("butterfly", 70) == 0);
    CHECK(payoff("box", 13) == 10);
    CHECK(payoff("collar", 20) == 45);
    CHECK(payoff("collar", 80) == 55);
    CHECK(payoff("iron-condor", 80) == -5);
    CHECK(payoff("bear-spread", 20) == 10);
}

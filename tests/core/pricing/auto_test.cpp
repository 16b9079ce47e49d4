#include "support.hpp"

namespace {
const Vanilla americanPut{.right = Right::put, .exercise = Exercise::american};
}

TEST_CASE("auto names settings that repeat its price") {
    for (const Contract& contract : {Contract{Vanilla{}}, Contract{americanPut}, Contract{Asian{.fixings = 4}}}) {
        const Result chosen = price(textbook(contract, Auto{.tolerance = 0.05}));
        CHECK_FALSE(std::holds_alternative<Auto>(chosen.method));
        CHECK(price(textbook(contract, chosen.method)).price == chosen.price);
    }
}

TEST_CASE("auto's estimate for a continuous Asian covers the published value, step bias included") {
    // Linetsky (2004), "Spectral expansions for Asian options", table 3.
    const Result result = price({.market = {.spot = 2, .rate = 0.05},
                                 .model = BlackScholes{.volatility = 0.5},
                                 .contract = Asian{.strike = 2},
                                 .method = Auto{.tolerance = 0.003}});
    CHECK(result.errorEstimate.value() <= 0.003);
    CHECK(result.price == Near{0.2464156905, *result.errorEstimate});
}

TEST_CASE("auto says so when it cannot reach the tolerance") {
    const Result result = price(textbook(Vanilla{}, Auto{.tolerance = 1e-20}));
    CHECK(warns(result, "was not reached"));
    CHECK(result.price == Near{textbookCall, result.errorEstimate.value()});
}

TEST_CASE("progress only rises, and a rough answer comes before the end") {
    for (const Request& request : {textbook(americanPut), textbook(Asian{.fixings = 12}, Auto{.tolerance = 0.001}),
                                   textbook(Vanilla{}, MonteCarlo{.paths = 500'000})}) {
        const JobPtr<Result> job = startPricing(request);
        double progress = 0;
        bool sawRoughAnswer = false;
        while (!job->done()) {
            sawRoughAnswer |= job->latest().has_value();
            job->step();
            REQUIRE(job->progress() >= progress);
            progress = job->progress();
        }
        CHECK(progress == 1);
        CHECK(sawRoughAnswer);
    }
}

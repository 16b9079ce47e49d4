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

TEST_CASE("auto prices a portfolio's legs each in its own way, to the tolerance of the whole") {
    const Asian weekly{.fixings = 52};
    const Result result =
        price(textbook(Portfolio{{{3, weekly}, {-2, Vanilla{}}, {1, americanPut}}}, Auto{1e-3}, true));
    CHECK(result.errorEstimate.value() <= 1e-3);
    // The put is QuantLib 1.29's, by QdFpAmericanEngine at high precision.
    CHECK(result.price == Near{3 * textbookAsian - 2 * textbookCall + 6.6205297, *result.errorEstimate + 2e-5});
    CHECK(result.greeks.value().delta.size() == 1);
}

TEST_CASE("auto says so when it cannot reach the tolerance") {
    const Result result = price(textbook(Vanilla{}, Auto{.tolerance = 1e-20}));
    CHECK(warns(result, WarningCode::toleranceMissed));
    CHECK(result.price == Near{textbookCall, result.errorEstimate.value()});
}

TEST_CASE("progress only rises, and a rough answer comes before the end") {
    for (const Request& request : {textbook(Barrier{.upper = 130, .exercise = Exercise::american}, Auto{1e-6}),
                                   textbook(Custom{.observations = 12}, Auto{.tolerance = 0.005}),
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

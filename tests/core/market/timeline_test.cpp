#include "optionscope/market/timeline.hpp"

#include "support.hpp"

TEST_CASE("a timeline merges dates that differ only by rounding") {
    const Timeline timeline(Dates{1, {0, 0.1 * 3, 0.45}}, 10);
    CHECK(timeline.steps() == 11);
    CHECK(timeline.dateOf(0) == 0);
    CHECK(timeline.dateOf(0.3) == 3);
    CHECK(timeline.dateOf(0.1 * 3) == 3);
    CHECK(timeline.dateOf(0.45) == 5);
    CHECK(timeline.times().back() == 1);
}

TEST_CASE("averaging weights fall on the fixings, or follow the trapezoid rule") {
    const Timeline timeline(Dates{.expiry = 2}, 4);
    CHECK(timeline.averagingWeights(2, 2) == std::vector<double>{0, 0, 0.5, 0, 0.5});
    CHECK(timeline.averagingWeights({0, 0.5}, 2) == std::vector<double>{0.5, 0.5, 0, 0, 0});
    CHECK(timeline.averagingWeights(Schedule(), 2) == std::vector<double>{0.125, 0.25, 0.25, 0.25, 0.125});
    CHECK(Timeline(Dates{}, 4).averagingWeights(Schedule(), 0) == std::vector<double>{1.0, 0});
}

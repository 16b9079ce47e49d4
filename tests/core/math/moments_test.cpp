#include "optionscope/math/moments.hpp"

#include <vector>

#include "support.hpp"

TEST_CASE("merged moments keep a small spread around a large mean") {
    // 4, 7, 13, 16, 10, 10, 10 have mean 10 and squared deviations 90.
    Moments moments = Moments::of(std::vector{1e9 + 4, 1e9 + 7});
    moments.merge(Moments::of({}));
    moments.merge(Moments::of(std::vector{1e9 + 13, 1e9 + 16, 1e9 + 10, 1e9 + 10, 1e9 + 10}));
    CHECK(moments.count == 7);
    CHECK(moments.mean == Near{1e9 + 10, 2e-7});
    CHECK(moments.variance() == Near{15, 1e-6});
    CHECK(moments.standardError() == Near{std::sqrt(15.0 / 7), 1e-7});
}

TEST_CASE("a constant sample has no spread at all") { CHECK(Moments::of(std::vector(99, 0.1)).variance() == 0); }

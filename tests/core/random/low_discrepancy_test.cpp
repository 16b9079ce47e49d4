#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include <boost/random/sobol.hpp>

#include "optionscope/random/brownian_bridge.hpp"
#include "optionscope/random/faure.hpp"
#include "optionscope/random/sobol.hpp"
#include "support.hpp"

namespace {

/// How many cells of a grid hold a point.
std::size_t cellsFilled(std::span<const double> x, std::span<const double> y, int across, int up) {
    std::set<std::pair<int, int>> cells;
    for (std::size_t i = 0; i < x.size(); ++i)
        cells.emplace(static_cast<int>(x[i] * across), static_cast<int>(y[i] * up));
    return cells.size();
}

}  // namespace

TEST_CASE("unscrambled Sobol points are Boost's") {
    constexpr std::size_t dimensions = 300;
    const Sobol sobol(dimensions);
    boost::random::sobol_engine<std::uint32_t, 32> peer(dimensions);  // which leaves out the point at the origin
    for (const std::uint32_t first : {1U, 77'777U}) {
        peer.seed(first - 1);
        for (std::uint32_t point = 0; point < 20; ++point) {
            for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
                std::array<std::uint32_t, 20> own{};
                sobol.reversedDigits(dimension, first, own);
                std::uint32_t digits = 0;
                for (int bit = 0; bit < 32; ++bit) digits |= (own[point] >> bit & 1) << (31 - bit);
                REQUIRE(digits == peer());
            }
        }
    }
}

TEST_CASE("scrambled Sobol points keep one in every box of the first two dimensions") {
    std::array<Column, 2> points{};
    for (std::size_t dimension = 0; dimension < 2; ++dimension)
        Sobol(2).fill(dimension, 512, {3, dimension}, points[dimension]);
    for (int across = 1; across <= 256; across *= 2)
        CHECK(cellsFilled(points[0], points[1], across, 256 / across) == 256);
}

TEST_CASE("scrambled Faure points keep one in every box of any two dimensions") {
    const Faure faure(4, 250);
    REQUIRE(faure.base() == 5);
    std::vector points(4, std::vector(125, 0.5));
    for (std::size_t dimension = 0; dimension < 4; ++dimension)
        faure.fill(dimension, 125, {3, dimension}, points[dimension]);
    for (std::size_t a = 0; a < 4; ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            for (const int across : {1, 5, 25, 125})
                CHECK(cellsFilled(points[a], points[b], across, 125 / across) == 125);
        }
    }
}

TEST_CASE("the Brownian bridge is a rotation, and its first normal sets the path's end") {
    const std::vector<double> times{0, 0.1, 0.15, 0.9, 1.4, 2};
    const BrownianBridge bridge(times);
    std::vector<Column> steps(5);
    for (std::size_t rank = 0; rank < 5; ++rank)
        steps[bridge.stepOfRank(rank)][rank] = 1;  // path i takes unit vector i
    bridge.toIncrements(steps);
    for (std::size_t a = 0; a < 5; ++a) {
        double end = 0;
        for (std::size_t step = 0; step < 5; ++step) end += std::sqrt(times[step + 1] - times[step]) * steps[step][a];
        CHECK(end == Near{a == 0 ? std::sqrt(2.0) : 0, 1e-14});
        for (std::size_t b = 0; b < 5; ++b) {
            double product = 0;
            for (const Column& step : steps) product += step[a] * step[b];
            CHECK(product == Near{a == b ? 1.0 : 0.0, 1e-14});
        }
    }
}

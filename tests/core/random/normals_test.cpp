#include "optionscope/random/normals.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "optionscope/math/moments.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/random/ziggurat.hpp"
#include "support.hpp"

namespace {

using Fill = void (*)(RandomStream&, std::span<double>);

/// From many streams, as a simulation draws them.
std::vector<double> drawn(Fill fill, std::size_t streams, std::size_t each = 4096) {
    std::vector<double> values(streams * each);
    for (std::size_t number = 0; number < streams; ++number) {
        RandomStream stream(1, number);
        fill(stream, {&values[number * each], each});
    }
    return values;
}

/// Over 38 bins: a quarter wide from -4.5 to 4.5, and one beyond each end.
double normalChiSquare(const std::vector<double>& normals) {
    std::vector<double> counts(38);
    for (const double z : normals) ++counts[static_cast<int>(std::clamp(4 * z + 19, 0.0, 37.0))];
    double sum = 0;
    for (int bin = 0; bin < 38; ++bin) {
        const double chance =
            (bin == 37 ? 1 : normalCdf((bin - 18) / 4.0)) - (bin == 0 ? 0 : normalCdf((bin - 19) / 4.0));
        const double expected = chance * static_cast<double>(normals.size());
        sum += std::pow(counts[bin] - expected, 2) / expected;
    }
    return sum;
}

/// The 99.9th percentile of chi-square at 37 degrees of freedom.
constexpr double normalLimit = 69.3;

/// In standard errors, for values with mean 0 and variance 1.
double correlationAtLag(const std::vector<double>& values, std::size_t lag) {
    double sum = 0;
    for (std::size_t i = lag; i < values.size(); ++i) sum += values[i] * values[i - lag];
    return sum / std::sqrt(static_cast<double>(values.size() - lag));
}

/// Chi-square of pairs over a 16 by 16 grid: mean 255, and from 190 to 331 in all but one case of 500.
double pairChiSquare(const std::function<Lanes(int)>& pair) {
    constexpr int pairs = 100'000;
    std::vector<double> counts(256);
    for (int i = 0; i < pairs; ++i) {
        const Lanes u = 16 * pair(i);
        ++counts[16 * static_cast<int>(u[0]) + static_cast<int>(u[1])];
    }
    double sum = 0;
    for (const double count : counts) sum += std::pow(count - pairs / 256.0, 2) / (pairs / 256.0);
    return sum;
}

}  // namespace

TEST_CASE("each lane follows xoshiro256++") {
    // The generator's first outputs from the state (1, 2, 3, 4), which other implementations test too.
    RandomStream stream({LaneBits{1, 1}, LaneBits{2, 2}, LaneBits{3, 3}, LaneBits{4, 4}});
    for (const std::uint64_t expected : {41943041ULL, 58720359ULL, 3588806011781223ULL, 3591011842654386ULL}) {
        const LaneBits bits = stream.laneBits();
        CHECK(bits[0] == expected);
        CHECK(bits[1] == expected);
    }
}

TEST_CASE("pairs of uniforms fill the square: along a stream, and across lanes, streams and seeds") {
    const Near random{260.5, 70.5};
    RandomStream stream(7, 0);
    const auto first = [](int seed, int number) { return RandomStream(seed, number).uniform(); };
    CHECK(pairChiSquare([&](int) { return Lanes{stream.uniform(), stream.uniform()}; }) == random);
    CHECK(pairChiSquare([&](int) { return stream.uniforms(); }) == random);
    CHECK(pairChiSquare([&](int i) { return Lanes{first(7, 2 * i), first(7, 2 * i + 1)}; }) == random);
    CHECK(pairChiSquare([&](int i) { return Lanes{first(2 * i, 0), first(2 * i + 1, 0)}; }) == random);
    CHECK(pairChiSquare([&](int i) { return Lanes{first(i, i + 1), first(i + 1, i)}; }) == random);
}

TEST_CASE("exact normals fill bins of known probability, and are uncorrelated along and across streams") {
    for (const Fill fill : {fillByZiggurat, fillByInverseCdf, fillByBoxMuller, fillByPolar}) {
        const std::vector<double> normals = drawn(fill, 1000);
        CHECK(normalChiSquare(normals) < normalLimit);
        for (const std::size_t lag : {1, 2, 256, 4096}) CHECK(correlationAtLag(normals, lag) == Near{0, 4});
    }
}

TEST_CASE("twelve uniforms fail the same test, with a kurtosis of 2.9") {
    std::vector<double> normals = drawn(fillByTwelveUniforms, 250);
    CHECK(normalChiSquare(normals) > 3 * normalLimit);
    for (double& z : normals) z = z * z * z * z;
    const Moments fourth = Moments::of(normals);
    CHECK(fourth.mean == Near{2.9, 4 * fourth.standardError()});
}

TEST_CASE("tabulated quantiles are within their stated error of Boost's") {
    RandomStream stream(1, 0);
    std::vector<double> probabilities{0x1p-54, 0.5, 1 - 0x1p-53};
    for (int i = 0; i < 20'000; ++i)
        probabilities.push_back(i % 2 == 0 ? stream.uniform() : std::exp2(-54 * stream.uniform()));
    std::vector<double> quantiles = probabilities;
    toNormalQuantiles(quantiles);
    for (std::size_t i = 0; i < quantiles.size(); ++i)
        REQUIRE(quantiles[i] == Near{normalQuantile(probabilities[i]), 1e-12});
}

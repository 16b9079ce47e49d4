#include <vector>

#include "optionscope/math/moments.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/random/ziggurat.hpp"
#include "support.hpp"

TEST_CASE("each lane follows xoshiro256++") {
    // The generator's published first outputs from the state (1, 2, 3, 4).
    RandomStream stream({LaneBits{1, 1}, LaneBits{2, 2}, LaneBits{3, 3}, LaneBits{4, 4}});
    for (const std::uint64_t expected : {41943041ULL, 58720359ULL, 3588806011781223ULL, 3591011842654386ULL}) {
        const LaneBits bits = stream.laneBits();
        CHECK(bits[0] == expected);
        CHECK(bits[1] == expected);
    }
}

TEST_CASE("ziggurat normals fill bins of known probability, out into the tail") {
    constexpr int binCount = 38;  // a quarter wide from -4.5 to 4.5, and one beyond each end
    std::vector<double> counts(binCount);
    std::vector<double> normals(4096);
    constexpr int streams = 2000;
    for (int number = 0; number < streams; ++number) {
        RandomStream stream(1, number);
        fillByZiggurat(stream, normals);
        for (const double z : normals) ++counts[z < -4.5 ? 0 : z >= 4.5 ? binCount - 1 : static_cast<int>(4 * z + 19)];
    }
    double chiSquare = 0;
    for (int bin = 0; bin < binCount; ++bin) {
        const double below = bin == 0 ? 0 : normalCdf((bin - 19) / 4.0);
        const double expected = streams * 4096.0 * ((bin == binCount - 1 ? 1 : normalCdf((bin - 18) / 4.0)) - below);
        chiSquare += std::pow(counts[bin] - expected, 2) / expected;
    }
    CHECK(chiSquare < 69.3);  // the 99.9th percentile at 37 degrees of freedom
}

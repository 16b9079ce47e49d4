#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "optionscope/math/column.hpp"

namespace optionscope {

/// Uniform random bits from two xoshiro256++ generators (Blackman and Vigna 2021), one in each lane.
class RandomStream {
public:
    /// Each (seed, number) pair starts at its own scrambled point of the period of 2^256 - 1, so that block `number`
    /// of a simulation draws the same values whichever worker runs it.
    RandomStream(std::uint64_t seed, std::uint64_t number) {
        std::uint64_t counter = scramble(scramble(seed + golden) ^ number);
        for (LaneBits& word : state_) word = LaneBits{scramble(counter += golden), scramble(counter += golden)};
    }

    explicit RandomStream(const std::array<LaneBits, 4>& state) : state_(state) {}

    LaneBits laneBits() {
        const LaneBits first = state_[0];
        return rotateLeft(quickBits(), 23) + first;
    }

    /// xoshiro256+, which its authors advise for fractions: only the lowest three bits fail tests of linearity.
    LaneBits quickBits() {
        auto& [a, b, c, d] = state_;
        const LaneBits output = a + d;
        const LaneBits shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = rotateLeft(d, 45);
        return output;
    }

    /// This suits only an occasional draw, since it wastes a lane.
    std::uint64_t bits() { return laneBits()[0]; }

    /// A stream of its own, for work that takes an unforeseen number of draws: this one stays in step regardless.
    RandomStream branch() { return {bits(), 0}; }

    /// A second stream, seeded in a few cycles from this one's own output, for a generator that runs beside this one.
    RandomStream twin() { return RandomStream({laneBits(), laneBits(), laneBits(), laneBits()}); }

    /// The uniforms lie strictly between 0 and 1, so that logarithms and quantiles stay finite.
    Lanes uniforms() { return lanes::fromBits(laneBits() >> 12 | lanes::bitsOf(lanes::all(1))) - (1 - 0x1p-53); }
    double uniform() { return uniforms()[0]; }

    /// The number of values must be a multiple of 8.
    void fillUniform(std::span<double> values) {
        RandomStream inRegisters = *this;
        forEachVector(
            values.size(), [&](double* pair) { lanes::store(pair, inRegisters.uniforms()); }, values.data());
        *this = inRegisters;
    }

private:
    static constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;

    static LaneBits rotateLeft(LaneBits value, int places) { return (value << places) | (value >> (64 - places)); }

    /// The SplitMix64 bijection (Steele, Lea and Flood 2014, with Stafford's constants).
    static std::uint64_t scramble(std::uint64_t value) {
        value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
        return value ^ (value >> 31);
    }

    std::array<LaneBits, 4> state_{};
};

/// Keeps a point within (0, 1), since rounding can carry it onto an end.
inline double insideUnitInterval(double u) { return std::clamp(u, 0x1p-53, 1 - 0x1p-53); }

}  // namespace optionscope

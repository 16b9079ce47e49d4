#include "optionscope/random/ziggurat.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "optionscope/math/column.hpp"
#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

constexpr int layerBits = 10;
constexpr std::size_t layerCount = 1 << layerBits;
constexpr double tailStart = 4.0388498461095045;  // makes 1,024 layers of equal area close exactly at the peak

double bell(double x) { return std::exp(-x * x / 2); }

/// Layer i is a rectangle of half-width edge[i], between height[i] and height[i + 1]. Layer 0 includes the tail.
struct Layers {
    std::array<double, layerCount + 1> edge{};
    std::array<double, layerCount + 1> height{};
    // In memory rather than literals, for the reason given in math/column_functions.cpp.
    LaneBits two = lanes::bitsOf(lanes::all(2));
    LaneBits fraction = LaneBits{} + ((std::uint64_t{1} << 52) - 1);
    Lanes three = lanes::all(3);

    Layers() {
        const double area = bell(tailStart) * (tailStart + cdfOverDensity(-tailStart));
        edge[0] = area / bell(tailStart);
        edge[1] = tailStart;
        height[1] = bell(tailStart);
        for (std::size_t i = 2; i < layerCount; ++i) {
            height[i] = height[i - 1] + area / edge[i - 1];
            edge[i] = std::sqrt(-2 * std::log(height[i]));
        }
        height[layerCount] = 1;
    }

    // The layer and the position in it take separate bits; sharing them correlates the two (Doornik 2005).
    static std::size_t layerOf(double bits) { return __builtin_bit_cast(std::uint64_t, bits) >> (64 - layerBits); }
    /// Uniform on [-1, 1).
    [[nodiscard]] Lanes positionOf(Lanes bits) const {
        return lanes::fromBits((lanes::bitsOf(bits) & fraction) | two) - three;
    }
};

/// A normal beyond tailStart, by rejection from an exponential (Marsaglia 1964).
double drawFromTail(RandomStream& stream) {
    for (;;) {
        const double excess = -std::log(stream.uniform()) / tailStart;
        if (-2 * std::log(stream.uniform()) > excess * excess) return tailStart + excess;
    }
}

/// The whole method for one draw. Only 0.4% of draws need more than its first comparison.
[[gnu::noinline]] double drawOne(double bits, RandomStream& stream, const Layers& layers) {
    for (;; bits = __builtin_bit_cast(double, stream.bits())) {
        const std::size_t layer = Layers::layerOf(bits);
        const double x = layers.positionOf(lanes::all(bits))[0] * layers.edge[layer];
        if (std::abs(x) < layers.edge[layer + 1]) return x;
        if (layer == 0) return std::copysign(drawFromTail(stream), x);
        const double low = layers.height[layer];
        if (low + (layers.height[layer + 1] - low) * stream.uniform() < bell(x)) return x;
    }
}

}  // namespace

void fillByZiggurat(RandomStream& stream, std::span<double> normals) {
    static const Layers layers;
    RandomStream inRegisters = stream;  // its address never escapes, unlike the caller's
    forEachVector(
        normals.size(), [&](double* pair) { lanes::store(pair, lanes::fromBits(inRegisters.quickBits())); },
        normals.data());
    stream = inRegisters;

    const auto toNormals = [&stream](double* pair) {
        const Lanes first = lanes::load(&layers.edge[Layers::layerOf(pair[0])]);
        const Lanes second = lanes::load(&layers.edge[Layers::layerOf(pair[1])]);
        const Lanes x = layers.positionOf(lanes::load(pair)) * Lanes{first[0], second[0]};
        if (lanes::any(lanes::abs(x) >= Lanes{first[1], second[1]})) [[unlikely]] {
            for (std::size_t lane = 0; lane < laneCount; ++lane) pair[lane] = drawOne(pair[lane], stream, layers);
        } else {
            lanes::store(pair, x);
        }
    };
    forEachVector(normals.size(), toNormals, normals.data());
}

}  // namespace optionscope

#include "optionscope/random/ziggurat.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "optionscope/math/column.hpp"
#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

constexpr std::size_t layerCount = 1024;
/// The layer's bits come next, at a place from which one mask makes them an offset into its table.
constexpr int fractionBits = 51;
constexpr double tailStart = 4.0388498461095045;  // makes 1,024 layers of equal area close exactly at the peak

double bell(double x) { return std::exp(-x * x / 2); }

/// Random bits as a position in a layer, uniform on [-1, 1).
struct Positions {
    // These are kept in memory rather than as literals, for the reason given in math/column_functions.cpp.
    LaneBits four = lanes::bitsOf(lanes::all(4));
    LaneBits fraction = LaneBits{} + ((std::uint64_t{1} << fractionBits) - 1);
    Lanes five = lanes::all(5);

    Lanes operator()(Lanes bits) const { return lanes::fromBits((lanes::bitsOf(bits) & fraction) | four) - five; }
};

/// Layer i is a rectangle of half-width edge[i], between height[i] and height[i + 1]. Layer 0 includes the tail.
struct Layers {
    std::array<double, layerCount + 1> edge{};
    std::array<double, layerCount + 1> height{};
    Positions positionOf;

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
    static std::size_t layerOf(const double& bits) {
        static_assert(std::endian::native == std::endian::little);
        std::uint16_t top = 0;
        std::memcpy(&top, reinterpret_cast<const char*>(&bits) + 6, sizeof top);  // NOLINT(*-reinterpret-cast)
        return (top >> (fractionBits - 48)) % layerCount;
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
    // Each draw waits on the one before, so two generators run side by side.
    RandomStream second = stream.twin();
    RandomStream first = stream;  // in registers: its address never escapes, unlike the caller's
    for (double* eight = normals.data(); eight < normals.data() + normals.size(); eight += 4 * laneCount) {
        lanes::store(eight, lanes::fromBits(first.quickBits()));
        lanes::store(eight + laneCount, lanes::fromBits(second.quickBits()));
        lanes::store(eight + 2 * laneCount, lanes::fromBits(first.quickBits()));
        lanes::store(eight + 3 * laneCount, lanes::fromBits(second.quickBits()));
    }
    stream = first;

    // The inner loop calls nothing, so that its constants stay in registers.
    double* const end = normals.data() + normals.size();
    for (double* eight = normals.data(); eight < end; eight += 4 * laneCount) {
        const Positions positionOf = layers.positionOf;
        for (; eight < end; eight += 4 * laneCount) {
            LaneMask isOutside{};
            const auto normalsOf = [&](const double* pair) {
                const Lanes left = lanes::load(&layers.edge[Layers::layerOf(pair[0])]);
                const Lanes right = lanes::load(&layers.edge[Layers::layerOf(pair[1])]);
                const Lanes x = positionOf(lanes::load(pair)) * Lanes{left[0], right[0]};
                isOutside |= lanes::abs(x) >= Lanes{left[1], right[1]};
                return x;
            };
            const std::array x{normalsOf(eight), normalsOf(eight + 2), normalsOf(eight + 4), normalsOf(eight + 6)};
            if (lanes::any(isOutside)) break;
            for (std::size_t i = 0; i < x.size(); ++i) lanes::store(eight + i * laneCount, x[i]);
        }
        for (std::size_t i = 0; eight < end && i < 4 * laneCount; ++i) eight[i] = drawOne(eight[i], stream, layers);
    }
}

}  // namespace optionscope

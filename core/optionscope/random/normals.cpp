#include "optionscope/random/normals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

/// The lower half of the quantile function, as a polynomial on each eighth of each power of two. A probability's own
/// bits pick the piece, so the tails need no logarithm and no branch.
class QuantileTable {
public:
    QuantileTable() {
        for (std::uint64_t key = keyOf(0x1p-54); key <= keyOf(0.5); ++key)
            pieces_.push_back(fit(startOf(key), startOf(key + 1)));
    }

    double operator()(double probability) const {
        const double tail = std::min(probability, 1 - probability);
        const std::uint64_t key = keyOf(tail);
        const Piece& c = pieces_[key - keyOf(0x1p-54)];
        const double x = tail - startOf(key);
        const double x2 = x * x;
        const double z =
            (c[0] + c[1] * x) + x2 * (c[2] + c[3] * x) + x2 * x2 * ((c[4] + c[5] * x) + x2 * (c[6] + c[7] * x));
        return std::copysign(z, probability - 0.5);
    }

private:
    using Piece = std::array<double, 8>;
    static constexpr int droppedBits = 52 - 3;

    static std::uint64_t keyOf(double tail) { return __builtin_bit_cast(std::uint64_t, tail) >> droppedBits; }
    static double startOf(std::uint64_t key) { return __builtin_bit_cast(double, key << droppedBits); }

    /// Interpolates at Chebyshev points, by divided differences, and multiplies out into powers of (p - from).
    static Piece fit(double from, double to) {
        Piece x{};
        Piece c{};
        const int size = std::tuple_size_v<Piece>;
        for (int i = 0; i < size; ++i) {
            const double probability = std::lerp(from, to, (1 - std::cos(std::numbers::pi * (i + 0.5) / size)) / 2);
            x[i] = probability - from;
            c[i] = normalQuantile(probability);
        }
        for (int order = 1; order < size; ++order) {
            for (int i = size - 1; i >= order; --i) c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
        }
        for (int node = size - 2; node >= 0; --node) {
            for (int i = node; i < size - 1; ++i) c[i] -= x[node] * c[i + 1];
        }
        return c;
    }

    std::vector<Piece> pieces_;
};

}  // namespace

void toNormalQuantiles(std::span<double> values) {
    static const QuantileTable quantile;
    for (double& value : values) value = quantile(value);
}

void fillByInverseCdf(RandomStream& stream, std::span<double> normals) {
    stream.fillUniform(normals);
    toNormalQuantiles(normals);
}

void fillByBoxMuller(RandomStream& stream, std::span<double> normals) {
    stream.fillUniform(normals);
    for (std::size_t i = 0; i < normals.size(); i += 2) {
        const double radius = std::sqrt(-2 * std::log(normals[i]));
        const double angle = 2 * std::numbers::pi * normals[i + 1];
        normals[i] = radius * std::cos(angle);
        normals[i + 1] = radius * std::sin(angle);
    }
}

void fillByPolar(RandomStream& stream, std::span<double> normals) {
    for (std::size_t i = 0; i < normals.size();) {
        const Lanes point = 2 * stream.uniforms() - 1;  // never the origin
        const double square = lanes::sum(point * point);
        if (square >= 1) continue;
        lanes::store(&normals[i], point * std::sqrt(-2 * std::log(square) / square));
        i += 2;
    }
}

void fillByTwelveUniforms(RandomStream& stream, std::span<double> normals) {
    for (std::size_t i = 0; i < normals.size(); i += laneCount) {
        Lanes sum = lanes::all(-6);
        for (int term = 0; term < 12; ++term) sum += stream.uniforms();
        lanes::store(&normals[i], sum);
    }
}

}  // namespace optionscope

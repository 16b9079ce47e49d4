#include "optionscope/random/sobol.hpp"

#include <bit>

#include <joe_kuo.hpp>

#include "optionscope/math/column.hpp"

namespace optionscope {
namespace {

std::uint32_t reversed(std::uint32_t x) {
    x = (x >> 1 & 0x55555555U) | (x & 0x55555555U) << 1;
    x = (x >> 2 & 0x33333333U) | (x & 0x33333333U) << 2;
    x = (x >> 4 & 0x0f0f0f0fU) | (x & 0x0f0f0f0fU) << 4;
    x = (x >> 8 & 0x00ff00ffU) | (x & 0x00ff00ffU) << 8;
    return x >> 16 | x << 16;
}

/// The odd integers m[k] < 2^(k + 1) whose fractions m[k] / 2^(k + 1) are a dimension's directions.
std::array<std::uint32_t, 32> directionIntegers(std::size_t dimension) {
    std::array<std::uint32_t, 32> m{};
    m.fill(1);
    if (dimension == 0) return m;
    const unsigned polynomial = joe_kuo::polynomials[dimension - 1];
    const int degree = 31 - std::countl_zero(polynomial);
    for (int k = 0; k < 32; ++k) {
        m[k] = k < degree ? joe_kuo::starts[joe_kuo::startsPerDimension * (dimension - 1) + k] : m[k - degree];
        for (int lag = 1; k >= degree && lag <= degree; ++lag) {
            if ((polynomial >> (degree - lag) & 1) != 0) m[k] ^= m[k - lag] << lag;
        }
    }
    return m;
}

}  // namespace

const std::size_t Sobol::dimensionLimit = joe_kuo::dimensions;

Sobol::Sobol(std::size_t dimensions) : directions_(dimensions) {
    for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
        const std::array<std::uint32_t, 32> m = directionIntegers(dimension);
        for (int k = 0; k < 32; ++k) directions_[dimension][k] = reversed(m[k] << (31 - k));
    }
}

void Sobol::reversedDigits(std::size_t dimension, std::uint32_t first, std::span<std::uint32_t> out) const {
    const auto& directions = directions_[dimension];
    std::uint32_t point = 0;
    for (std::uint32_t gray = first ^ first >> 1; gray != 0; gray &= gray - 1)
        point ^= directions[std::countr_zero(gray)];
    for (std::uint32_t& digits : out) {
        digits = point;
        point ^= directions[std::countr_zero(++first)];
    }
}

void Sobol::fill(std::size_t dimension, std::uint32_t first, RandomStream scrambling, std::span<double> out) const {
    std::array<std::uint32_t, blockSize> points{};
    reversedDigits(dimension, first, {points.data(), out.size()});

    // Owen's scrambling flips each digit by a random function of those before it. On reversed digits, sums and
    // products do just that, since their carries only move upwards (Laine and Karras 2011).
    std::array<std::uint32_t, 6> keys{};
    for (std::uint32_t& key : keys) key = static_cast<std::uint32_t>(scrambling.bits());
    for (std::uint32_t& x : points) {
        x += keys[0];
        x ^= x * (keys[1] << 1);
        x = x * (keys[2] | 1) + keys[3];
        x ^= x * (keys[4] << 1);
        x = reversed(x * (keys[5] | 1));
    }
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = (points[i] + 0.5) * 0x1p-32;
}

}  // namespace optionscope

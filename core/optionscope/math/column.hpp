#pragma once

#include <array>
#include <cstddef>

#include "optionscope/math/lanes.hpp"

namespace optionscope {

/// Paths simulated together. A dozen columns of this length stay in the first-level cache.
inline constexpr std::size_t blockSize = 256;

/// One quantity for every path of a block.
struct alignas(Lanes) Column : std::array<double, blockSize> {};

/// Calls body(pointers...) for each vector of `count` values, a multiple of 8, with the pointers moving in step.
/// It is unrolled by hand: constant offsets are free in WebAssembly, where an index costs an addition for every array.
template <class Body, class... Values>
[[gnu::always_inline, gnu::flatten]] inline void forEachVector(std::size_t count, Body body, Values*... pointers) {
    constexpr std::size_t stride = 4 * laneCount;
#pragma GCC unroll 1
    for (std::size_t left = count / stride; left > 0; --left, ((pointers += stride), ...)) {
        body(pointers...);
        body(pointers + laneCount...);
        body(pointers + 2 * laneCount...);
        body(pointers + 3 * laneCount...);
    }
}

/// out = formula(in...), path by path, in vector registers. `out` may be among the inputs.
template <class Formula, class... Columns>
void compute(Column& out, Formula formula, const Columns&... in) {
    const auto body = [formula](double* to, auto... from) { lanes::store(to, formula(lanes::load(from)...)); };
    forEachVector(blockSize, body, out.data(), in.data()...);
}

/// out += weight * in
inline void addScaled(Column& out, double weight, const Column& in) {
    compute(
        out, [weight](Lanes sum, Lanes term) { return sum + weight * term; }, out, in);
}

/// This is quicker in WebAssembly than assignment, which calls out to JavaScript for this many bytes.
inline void copy(Column& out, const Column& in) {
    compute(
        out, [](Lanes value) { return value; }, in);
}

inline double dot(const Column& a, const Column& b) {
    std::array<Lanes, 4> sums{};
    for (std::size_t i = 0; i < blockSize; i += sums.size() * laneCount) {
        for (std::size_t k = 0; k < sums.size(); ++k)
            sums[k] += lanes::load(&a[i + k * laneCount]) * lanes::load(&b[i + k * laneCount]);
    }
    return lanes::sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

inline void scale(Column& values, double factor) {
    compute(
        values, [factor](Lanes value) { return factor * value; }, values);
}

inline void multiply(Column& values, const Column& factors) {
    compute(
        values, [](Lanes value, Lanes factor) { return value * factor; }, values, factors);
}

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace optionscope {

/// Two doubles in one register: the width of WebAssembly SIMD, SSE2 and NEON alike.
using Lanes = double __attribute__((vector_size(16)));
using LaneBits = std::uint64_t __attribute__((vector_size(16)));
/// The result of a comparison: all bits set where it holds.
using LaneMask = decltype(Lanes{} < Lanes{});
inline constexpr std::size_t laneCount = 2;

namespace lanes {

constexpr Lanes all(double value) { return Lanes{value, value}; }

inline Lanes load(const double* from) {
    Lanes value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

inline void store(double* to, Lanes value) { std::memcpy(to, &value, sizeof value); }

inline LaneBits bitsOf(Lanes value) { return __builtin_bit_cast(LaneBits, value); }
inline Lanes fromBits(LaneBits bits) { return __builtin_bit_cast(Lanes, bits); }

// A NaN in `a` survives max and min.
#ifdef __wasm_simd128__
// Left to itself the compiler picks f64x2.max, whose stricter rules take eight instructions on x86.
inline Lanes max(Lanes a, Lanes b) { return __builtin_wasm_pmax_f64x2(a, b); }
inline Lanes min(Lanes a, Lanes b) { return __builtin_wasm_pmin_f64x2(a, b); }
inline Lanes abs(Lanes a) { return __builtin_wasm_abs_f64x2(a); }
inline Lanes sqrt(Lanes a) { return __builtin_wasm_sqrt_f64x2(a); }
inline std::uint64_t bitmask(LaneMask mask) { return __builtin_wasm_bitmask_i64x2(mask); }
#else
inline Lanes max(Lanes a, Lanes b) { return a < b ? b : a; }
inline Lanes min(Lanes a, Lanes b) { return b < a ? b : a; }
inline Lanes abs(Lanes a) { return fromBits(bitsOf(a) << 1 >> 1); }
inline Lanes sqrt(Lanes a) { return Lanes{__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
inline std::uint64_t bitmask(LaneMask mask) { return (mask[0] & 1) | (mask[1] & 2); }
#endif

inline bool any(LaneMask mask) { return bitmask(mask) != 0; }

inline Lanes positivePart(Lanes a) { return max(a, all(0)); }
/// The value where the mask holds, and 0 elsewhere.
inline Lanes where(LaneMask mask, Lanes value) { return fromBits(__builtin_bit_cast(LaneBits, mask) & bitsOf(value)); }
inline double sum(Lanes a) { return a[0] + a[1]; }

/// out = formula(in), for any length.
template <class Formula>
void transform(std::span<const double> in, std::span<double> out, Formula formula) {
    std::size_t i = 0;
    for (; i + laneCount <= in.size(); i += laneCount) store(&out[i], formula(load(&in[i])));
    if (i < in.size()) out[i] = formula(all(in[i]))[0];
}

template <class Formula>
void transform(std::span<const double> a, std::span<const double> b, std::span<double> out, Formula formula) {
    std::size_t i = 0;
    for (; i + laneCount <= a.size(); i += laneCount) store(&out[i], formula(load(&a[i]), load(&b[i])));
    if (i < a.size()) out[i] = formula(all(a[i]), all(b[i]))[0];
}

}  // namespace lanes
}  // namespace optionscope

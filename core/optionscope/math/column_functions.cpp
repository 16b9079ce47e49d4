#include "optionscope/math/column_functions.hpp"

#include <cmath>
#include <numbers>

// Two things set the speed here. Each function is split into passes, because one long chain of dependent operations
// leaves most of the processor idle. And constants are read from memory that is filled at run time, because V8
// rebuilds a literal vector from two integers on every turn of a loop.

namespace optionscope {
namespace {

using lanes::all;
using std::numbers::ln2;

/// e^x = 2^(k / 256) e^r, with the power from a table and |r| <= ln(2) / 512.
struct ExpTable {
    static constexpr std::size_t size = 256;
    static constexpr int indexToExponent = 52 - 8;

    // At these two the power has the bits of 0 and of infinity.
    Lanes lowest = all(-1023 * ln2);
    Lanes highest = all(1024 * ln2);
    Lanes perUnit = all(size / ln2);
    Lanes rounder = all(0x1.8p52);  ///< adding it rounds to an integer, and leaves that in the low bits
    // ln(2) / 256 in two parts, the first short enough that its product with k is exact (Cody and Waite).
    Lanes unitHigh = all(0x1.62e42feep-1 / size);
    Lanes unitLow = all(0x1.a39ef35793c76p-33 / size);
    std::array<Lanes, 4> taylor{all(1), all(1.0 / 2), all(1.0 / 6), all(1.0 / 24)};
    /// Less the index's own bits, which come along when k is shifted into the exponent.
    std::array<std::uint64_t, size> powers{};

    ExpTable() {
        for (std::uint64_t j = 0; j < size; ++j) {
            powers[j] =
                __builtin_bit_cast(std::uint64_t, std::exp2(static_cast<double>(j) / size)) - (j << indexToExponent);
        }
    }

    [[nodiscard]] std::uint64_t powerFor(double rounded) const {
        return powers[__builtin_bit_cast(std::uint64_t, rounded) % size];
    }
};

}  // namespace

void exponentials(Column& out, const Column& x, double scale) {
    static const ExpTable table;
    Column rounded;  // NOLINT(*-member-init): the first pass fills it
    const auto reduce = [](double* remainder, double* index, const double* from) {
        const Lanes bounded = lanes::min(lanes::max(lanes::load(from), table.lowest), table.highest);
        const Lanes shifted = bounded * table.perUnit + table.rounder;
        const Lanes k = shifted - table.rounder;
        lanes::store(index, shifted);
        lanes::store(remainder, (bounded - k * table.unitHigh) - k * table.unitLow);
    };
    const auto combine = [scale](double* value, const double* index) {
        const LaneBits fraction{table.powerFor(index[0]), table.powerFor(index[1])};
        const Lanes power =
            lanes::fromBits(fraction + (lanes::bitsOf(lanes::load(index)) << ExpTable::indexToExponent));
        const auto& [one, half, sixth, twentyFourth] = table.taylor;
        const Lanes r = lanes::load(value);
        const Lanes r2 = r * r;
        lanes::store(value, (scale * power) * (one + (r + r2 * (half + r * sixth + r2 * twentyFourth))));
    };
    forEachVector(blockSize, reduce, out.data(), rounded.data(), x.data());
    forEachVector(blockSize, combine, out.data(), rounded.data());
}

}  // namespace optionscope

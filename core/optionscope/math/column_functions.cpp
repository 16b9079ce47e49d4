#include "optionscope/math/column_functions.hpp"

#include <cmath>
#include <numbers>

// Two things set the speed here. Each function is split into passes, because one long chain of dependent operations
// leaves most of the processor idle. And constants are read from memory that is filled at run time, because V8
// rebuilds a literal vector from two integers on every turn of a loop. Each pass copies its own, to keep them in
// registers.

namespace optionscope {
namespace {

using lanes::all;
using std::numbers::ln2;

/// e^x = 2^(k / 1024) e^r, with the power from a table and |r| <= ln(2) / 2048.
struct ExpTable {
    static constexpr std::size_t size = 1024;
    static constexpr int indexToExponent = 52 - 10;

    struct Reduction {
        // At these two the power has the bits of 0 and of infinity.
        Lanes lowest = all(-1023 * ln2);
        Lanes highest = all(1024 * ln2);
        Lanes perUnit = all(size / ln2);
        Lanes rounder = all(0x1.8p52);  ///< Adding it rounds to an integer, and leaves that in the low bits.
        // ln(2) / 1024 in two parts, the first short enough that its product with k is exact (Cody and Waite).
        Lanes unitHigh = all(0x1.62e42feep-1 / size);
        Lanes unitLow = all(0x1.a39ef35793c76p-33 / size);
    } reduction;
    /// The square's term is raised to stand in for the fourth power, which leaves an error of 1e-16.
    std::array<Lanes, 3> taylor{all(1), all(1.0 / 2 + 0.83 / 24 * (ln2 / 2 / size) * (ln2 / 2 / size)), all(1.0 / 6)};
    /// The table holds each power less the index's own bits, which come along when k is shifted into the exponent.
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

/// ln x = e ln 2 + ln c + ln(1 + r), with c the middle of the 256th of [1, 2) that holds x's mantissa.
struct LogTable {
    static constexpr std::size_t size = 256;
    static constexpr int belowIndex = 52 - 8;

    struct Reduction {
        LaneBits fractionBits = LaneBits{} + ((std::uint64_t{1} << belowIndex) - 1);
        Lanes one = all(1);
        Lanes middle = all(1 + 0.5 / size);
        Lanes integers = all(0x1p52);  ///< An integer put in its low bits is added to it.
        Lanes bias = all(0x1p52 + 1023);
        Lanes logTwo = all(ln2);
    } reduction;
    std::array<Lanes, 4> taylor{all(-1.0 / 2), all(1.0 / 3), all(-1.0 / 4), all(1.0 / 5)};
    std::array<Lanes, size> inverseAndLog{};

    LogTable() {
        for (std::size_t j = 0; j < size; ++j) {
            const double centre = 1 + (static_cast<double>(j) + 0.5) / size;
            inverseAndLog[j] = Lanes{1 / centre, std::log(centre)};
        }
    }

    [[nodiscard]] Lanes entryFor(double x) const {
        return inverseAndLog[(__builtin_bit_cast(std::uint64_t, x) >> belowIndex) % size];
    }
};

}  // namespace

void exponentials(Column& out, const Column& x, double scale) {
    static const ExpTable table;
    Column rounded;  // NOLINT(*-member-init): the first pass fills it
    const auto reduce = [c = table.reduction](double* remainder, double* index, const double* from) {
        const Lanes bounded = lanes::min(lanes::max(lanes::load(from), c.lowest), c.highest);
        const Lanes shifted = bounded * c.perUnit + c.rounder;
        const Lanes k = shifted - c.rounder;
        lanes::store(index, shifted);
        lanes::store(remainder, (bounded - k * c.unitHigh) - k * c.unitLow);
    };
    const auto combine = [scale, taylor = table.taylor](double* value, const double* index) {
        const LaneBits fraction{table.powerFor(index[0]), table.powerFor(index[1])};
        const Lanes power =
            lanes::fromBits(fraction + (lanes::bitsOf(lanes::load(index)) << ExpTable::indexToExponent));
        const auto& [one, half, sixth] = taylor;
        const Lanes r = lanes::load(value);
        lanes::store(value, (scale * power) * (one + (r + r * r * (half + r * sixth))));
    };
    forEachVector(blockSize, reduce, out.data(), rounded.data(), x.data());
    forEachVector(blockSize, combine, out.data(), rounded.data());
}

void logarithms(Column& out, const Column& x) {
    static const LogTable table;
    Column remainder;  // NOLINT(*-member-init): the first pass fills it
    const auto reduce = [c = table.reduction](double* head, double* rest, const double* from) {
        const Lanes first = table.entryFor(from[0]);
        const Lanes second = table.entryFor(from[1]);
        const LaneBits bits = lanes::bitsOf(lanes::load(from));
        const Lanes exponent = lanes::fromBits(bits >> 52 | lanes::bitsOf(c.integers)) - c.bias;
        const Lanes offCentre = lanes::fromBits((bits & c.fractionBits) | lanes::bitsOf(c.one)) - c.middle;
        lanes::store(rest, offCentre * Lanes{first[0], second[0]});
        lanes::store(head, exponent * c.logTwo + Lanes{first[1], second[1]});
    };
    const auto combine = [c = table.taylor](Lanes head, Lanes r) {
        const Lanes r2 = r * r;
        return head + (r + r2 * ((c[0] + r * c[1]) + r2 * (c[2] + r * c[3])));
    };
    forEachVector(blockSize, reduce, out.data(), remainder.data(), x.data());
    compute(out, combine, out, remainder);
}

void multiplyByMatrix(std::span<Column> out, const Matrix& matrix, std::span<const Column> in) {
    for (std::size_t row = 0; row < out.size(); ++row) {
        const std::size_t second = std::min<std::size_t>(1, in.size() - 1);
        const auto firstTwo = [a = matrix[row][0], b = second > 0 ? matrix[row][1] : 0](Lanes x, Lanes y) {
            return a * x + b * y;
        };
        compute(out[row], firstTwo, in[0], in[second]);
        for (std::size_t column = 2; column < in.size(); ++column) {
            if (matrix[row][column] != 0) addScaled(out[row], matrix[row][column], in[column]);
        }
    }
}

}  // namespace optionscope

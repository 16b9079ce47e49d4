#include "optionscope/random/faure.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace optionscope {
namespace {

using Digits = std::vector<std::uint32_t>;

bool isPrime(std::uint32_t n) {
    for (std::uint32_t divisor = 2; divisor * divisor <= n; ++divisor) {
        if (n % divisor == 0) return false;
    }
    return true;
}

/// to += times * from, digit by digit without carries.
void addDigits(Digits& to, std::uint32_t times, const Digits& from, std::uint32_t base) {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] = (to[i] + times * from[i]) % base;
}

/// What each digit of a point's number adds to its scrambled coordinate: the columns of L P^dimension, where L is a
/// random lower triangle and P is Pascal's. Column c of P^d holds the coefficients of (d + x)^c.
std::vector<Digits> generatorColumns(std::size_t dimension, std::size_t size, std::uint32_t base,
                                     RandomStream& scrambling) {
    std::vector<Digits> lower(size, Digits(size));
    for (std::size_t column = 0; column < size; ++column) {
        lower[column][column] = 1 + scrambling.bits() % (base - 1);
        for (std::size_t row = column + 1; row < size; ++row) lower[column][row] = scrambling.bits() % base;
    }
    std::vector<Digits> columns(size, Digits(size));
    Digits pascal(size);
    pascal[0] = 1;
    for (Digits& column : columns) {
        for (std::size_t row = 0; row < size; ++row) addDigits(column, pascal[row], lower[row], base);
        for (std::size_t row = size; row-- > 0;)
            pascal[row] = (dimension * pascal[row] + (row > 0 ? pascal[row - 1] : 0)) % base;
    }
    return columns;
}

}  // namespace

Faure::Faure(std::size_t dimensions, std::uint64_t count) {
    while (base_ < dimensions || !isPrime(base_)) ++base_;
    for (std::uint64_t reach = base_; reach < count; reach *= base_) ++digitCount_;
}

void Faure::fill(std::size_t dimension, std::uint64_t first, RandomStream scrambling, std::span<double> values) const {
    const std::vector<Digits> columns = generatorColumns(dimension, digitCount_, base_, scrambling);
    Digits coordinate(digitCount_);
    for (std::uint32_t& digit : coordinate) digit = scrambling.bits() % base_;
    Digits number(digitCount_);
    for (std::size_t place = 0; place < digitCount_; ++place, first /= base_) {
        number[place] = first % base_;
        addDigits(coordinate, number[place], columns[place], base_);
    }

    const double cell = std::pow(base_, -static_cast<double>(digitCount_));
    for (double& value : values) {
        std::int64_t whole = 0;
        for (const std::uint32_t digit : coordinate) whole = whole * base_ + digit;
        value = insideUnitInterval((static_cast<double>(whole) + value) * cell);
        // Counting on raises each digit that changes by one, modulo the base.
        for (std::size_t place = 0; place < digitCount_; ++place) {
            for (std::size_t i = 0; i < digitCount_; ++i) {
                const std::uint32_t sum = coordinate[i] + columns[place][i];
                coordinate[i] = std::min(sum, sum - base_);  // the difference wraps round if negative
            }
            if (++number[place] < base_) break;
            number[place] = 0;
        }
    }
}

}  // namespace optionscope

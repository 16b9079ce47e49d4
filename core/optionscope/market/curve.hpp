#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "optionscope/schema/validation.hpp"

namespace optionscope {

/// A rate or volatility that is one number, or constant up to each of several times. The last value continues.
class Curve {
public:
    Curve(double value = 0) : flat_(value) {}
    /// `values[i]` holds up to `until[i]` years from today.
    static Curve stepwise(std::vector<double> until, std::vector<double> values);

    [[nodiscard]] bool isStepwise() const { return stepwise_; }
    [[nodiscard]] const std::vector<double>& until() const { return until_; }
    [[nodiscard]] const std::vector<double>& values() const { return values_; }

    [[nodiscard]] double today() const { return stepwise_ ? values_.front() : flat_; }
    /// The value just after this time.
    [[nodiscard]] double after(double time) const { return stepwise_ ? values_[pieceAfter(time)] : flat_; }
    /// The times before `end` at which the value changes.
    [[nodiscard]] std::vector<double> changesBefore(double end) const;

    // Over an interval of no length, the means are those of the value at that time.
    [[nodiscard]] double mean(double from, double to) const;
    [[nodiscard]] double rootMeanSquare(double from, double to) const;

    [[nodiscard]] double integral(double from, double to) const { return mean(from, to) * (to - from); }

    /// scale * value + shift, at every time.
    [[nodiscard]] Curve moved(double shift, double scale = 1) const;
    /// change(value), at every time.
    [[nodiscard]] Curve mapped(const std::function<double(double)>& change) const;
    /// value + weight * other, at every time.
    [[nodiscard]] Curve plus(const Curve& other, double weight = 1) const;
    /// The curve with every change this much later. A negative delay gives the curve as seen from a later date.
    [[nodiscard]] Curve delayed(double years) const;

    bool operator==(const Curve&) const = default;

private:
    [[nodiscard]] std::size_t pieceAfter(double time) const {
        return std::upper_bound(until_.begin(), until_.end() - 1, time) - until_.begin();
    }
    [[nodiscard]] double meanPower(double from, double to, bool squared) const;

    double flat_;
    bool stepwise_ = false;
    std::vector<double> until_;
    std::vector<double> values_;
};

using CurvePerAsset = PerAssetOf<Curve>;

void checkValue(const Curve& curve, const Field& field, const Checker& checker);

/// The integral of the product of two curves, from today.
double integralOfProduct(const Curve& first, const Curve& second, double time);

/// Today, the times before `end` at which any of the curves changes, and `end`.
std::vector<double> piecesOf(std::initializer_list<const Curve*> curves, double end);

}  // namespace optionscope

#include "optionscope/market/curve.hpp"

#include <cmath>
#include <string>
#include <utility>

#include "optionscope/schema/text.hpp"

namespace optionscope {

Curve Curve::stepwise(std::vector<double> until, std::vector<double> values) {
    Curve curve;
    curve.stepwise_ = true;
    curve.until_ = std::move(until);
    curve.values_ = std::move(values);
    return curve;
}

std::vector<double> Curve::changesBefore(double end) const {
    std::vector<double> changes;
    for (std::size_t i = 0; i + 1 < until_.size() && until_[i] < end; ++i) {
        if (values_[i] != values_[i + 1]) changes.push_back(until_[i]);
    }
    return changes;
}

double Curve::meanPower(double from, double to, bool squared) const {
    double mean = 0;
    double start = from;
    for (std::size_t piece = pieceAfter(from); start < to; ++piece) {
        const double end = piece + 1 < until_.size() ? std::min(until_[piece], to) : to;
        mean += (end - start) / (to - from) * values_[piece] * (squared ? values_[piece] : 1);
        start = end;
    }
    return mean;
}

double Curve::mean(double from, double to) const {
    return stepwise_ && from < to ? meanPower(from, to, false) : after(from);
}

double Curve::rootMeanSquare(double from, double to) const {
    return stepwise_ && from < to ? std::sqrt(meanPower(from, to, true)) : std::abs(after(from));
}

Curve Curve::moved(double shift, double scale) const {
    Curve curve = *this;
    curve.flat_ = scale * flat_ + shift;
    for (double& value : curve.values_) value = scale * value + shift;
    return curve;
}

Curve Curve::mapped(const std::function<double(double)>& change) const {
    Curve curve = *this;
    curve.flat_ = change(flat_);
    for (double& value : curve.values_) value = change(value);
    return curve;
}

Curve Curve::plus(const Curve& other, double weight) const {
    if (!other.stepwise_) return moved(weight * other.flat_);
    std::vector<double> ends = piecesOf({this, &other}, unbounded);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    std::vector<double> values;
    for (std::size_t i = 1; i < ends.size(); ++i)
        values.push_back(after(ends[i - 1]) + weight * other.after(ends[i - 1]));
    // The last value continues, so any later time serves as its end.
    ends.back() = ends[ends.size() - 2] + 1;
    return stepwise({ends.begin() + 1, ends.end()}, std::move(values));
}

Curve Curve::delayed(double years) const {
    if (!stepwise_) return *this;
    Curve curve = stepwise({}, {});
    for (std::size_t piece = pieceAfter(-years); piece < until_.size(); ++piece) {
        curve.until_.push_back(until_[piece] + years);
        curve.values_.push_back(values_[piece]);
    }
    return curve;
}

void checkValue(const Curve& curve, const Field& field, const Checker& checker) {
    if (!curve.isStepwise()) return checkValue(curve.today(), field, checker);
    const std::vector<double>& until = curve.until();
    const std::string label(field.label);
    if (until.empty() || until.size() != curve.values().size()) {
        checker.refuse(label + " needs one value for each time, and at least one, but has " +
                       std::to_string(curve.values().size()) + " for " + std::to_string(until.size()) + '.');
    }
    checkLength(until.size(), {.label = label, .longest = 1000}, checker);
    checkValue(curve.values(), field, checker.at("values"));
    const Checker inUntil = checker.at("until");
    checkValue(until, {.label = "A time", .unit = Unit::years, .range = positive}, inUntil);
    for (std::size_t i = 1; i < until.size(); ++i) {
        if (until[i] > until[i - 1]) continue;
        inUntil.at(i).refuse("The times must be in increasing order, but " + toText(until[i]) + " follows " +
                             toText(until[i - 1]) + '.');
    }
}

double integralOfProduct(const Curve& first, const Curve& second, double time) {
    const std::vector<double> ends = piecesOf({&first, &second}, time);
    double sum = 0;
    for (std::size_t i = 1; i < ends.size(); ++i)
        sum += first.after(ends[i - 1]) * second.integral(ends[i - 1], ends[i]);
    return sum;
}

std::vector<double> piecesOf(std::initializer_list<const Curve*> curves, double end) {
    std::vector<double> ends{0, end};
    for (const Curve* curve : curves) {
        for (const double change : curve->changesBefore(end)) ends.push_back(change);
    }
    std::sort(ends.begin(), ends.end());
    return ends;
}

}  // namespace optionscope

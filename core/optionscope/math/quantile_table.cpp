#include "optionscope/math/quantile_table.hpp"

#include <cmath>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/lewis_integrals.hpp"
#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

/// Points of a law's distribution function, as values and the normals of the same rank. Intervals are halved until the
/// one is nearly straight in the other, which finds the spike of a short step however narrow it is.
class RankedValues {
public:
    /// For a law that is centred near zero.
    RankedValues(const Transform& transform, double deviation) : integrals_(transform), deviation_(deviation) {
        const Point first = endTowards(-1);
        add(first);
        refine(first, endTowards(1));
    }

    std::vector<double> values;
    std::vector<double> normals;

private:
    struct Point {
        double value;
        double normal;
    };
    static constexpr double reach = QuantileTable::reach;

    [[nodiscard]] Point pointAt(double value) const {
        const double weight = std::exp(-value / 2);
        const double above = weight * integrals_.integral(&LewisIntegrals::Panel::above, value);
        // The inversion's error grows to the left. A tail that is lost in it counts as ended.
        const double least = std::max(normalCdf(-reach), 1e-12 * weight);
        if (!(1 - above > least)) return {value, -reach};
        return {value, above > least ? -normalQuantile(above) : reach};
    }

    [[nodiscard]] Point endTowards(double side) const {
        Point end = pointAt(8 * side * deviation_);
        while (side * end.normal < reach && std::abs(end.value) < 100) end = pointAt(2 * end.value);
        return {end.value, side * reach};
    }

    /// Of the points at an end of the reach, only the innermost is kept.
    void add(const Point& point) {
        if (normals.size() == 1 && point.normal == -reach) values.back() = point.value;
        if (!normals.empty() && point.normal <= normals.back()) return;
        values.push_back(point.value);
        normals.push_back(point.normal);
    }

    /// Adds the points after `low`, up to `high`.
    void refine(const Point& low, const Point& high) {
        const double width = high.value - low.value;
        const double rise = high.normal - low.normal;
        if (rise < 1e-3 || width < 1e-7 * deviation_) return add(high);
        const Point middle = pointAt(low.value + width / 2);
        const double miss = width * std::abs((middle.normal - low.normal) / rise - 0.5);
        if (rise < 0.5 && miss < 2e-3 * (deviation_ / 4 + std::abs(middle.value))) {
            add(middle);
            return add(high);
        }
        refine(low, middle);
        refine(middle, high);
    }

    LewisIntegrals integrals_;
    double deviation_;
};

}  // namespace

QuantileTable::QuantileTable(const Transform& transform, double deviation) : values_(cellCount + 2) {
    if (deviation == 0) return;
    // The inversion is accurate only within a few units of zero, so the law is centred, and narrowed if it is wide.
    const double scale = std::max(deviation, 1.0);
    const double centre = transform.logMoment(1e-4).real() / 1e-4;
    const RankedValues ranked(
        {[&](Complex power) { return transform.logMoment(power / scale) - power * (centre / scale); },
         [&](Complex power) { return transform.logMomentBound(power / scale) - power.real() * centre / scale; }},
        deviation / scale);
    std::size_t next = 1;
    for (std::size_t node = 0; node <= cellCount; ++node) {
        while (next + 1 < ranked.normals.size() && ranked.normals[next] < normalAt(node)) ++next;
        const double value = interpolate(ranked.normals, ranked.values.data(), normalAt(node), 4).value;
        values_[node] = centre + scale * std::clamp(value, ranked.values[next - 1], ranked.values[next]);
    }
    values_.back() = values_[cellCount];
    const double excess = std::log(meanOfExponential());
    for (double& value : values_) value -= excess;
}

double QuantileTable::meanOfExponential() const {
    double sum = normalCdf(-reach) * (std::exp(values_.front()) + std::exp(values_.back()));
    for (std::size_t cell = 0; cell < cellCount; ++cell) {
        const double slope = (values_[cell + 1] - values_[cell]) * cellsPerUnit;
        const double logWeight = values_[cell] - slope * normalAt(cell) + slope * slope / 2;
        // The nearer tail is the smaller, so its difference keeps more digits.
        const double side = normalAt(cell) > slope ? -1 : 1;
        sum += side * (weightedCdf(logWeight, side * (normalAt(cell + 1) - slope)) -
                       weightedCdf(logWeight, side * (normalAt(cell) - slope)));
    }
    return sum;
}

}  // namespace optionscope

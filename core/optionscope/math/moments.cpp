#include "optionscope/math/moments.hpp"

#include <cmath>

#include "optionscope/math/lanes.hpp"

namespace optionscope {
namespace {

/// It keeps two running sums, so that one addition need not wait for the last.
template <class Term>
double sumOf(std::span<const double> sample, Term term) {
    Lanes even{};
    Lanes odd{};
    std::size_t i = 0;
    for (; i + 2 * laneCount <= sample.size(); i += 2 * laneCount) {
        even += term(lanes::load(&sample[i]));
        odd += term(lanes::load(&sample[i + laneCount]));
    }
    double sum = lanes::sum(even + odd);
    for (; i < sample.size(); ++i) sum += term(lanes::all(sample[i]))[0];
    return sum;
}

}  // namespace

Moments Moments::of(std::span<const double> sample) {
    if (sample.empty()) return {};
    const auto count = static_cast<double>(sample.size());
    // Summing distances from the first value gives a constant sample a variance of exactly zero.
    const double first = sample.front();
    const double mean = first + sumOf(sample, [first](Lanes value) { return value - first; }) / count;
    const double squaredDeviations = sumOf(sample, [mean](Lanes value) { return (value - mean) * (value - mean); });
    return {count, mean, squaredDeviations};
}

void Moments::merge(const Moments& other) {
    if (other.count == 0) return;
    const double gap = other.mean - mean;
    const double share = other.count / (count + other.count);
    squaredDeviations += other.squaredDeviations + gap * gap * count * share;
    mean += gap * share;
    count += other.count;
}

double Moments::variance() const { return count > 1 ? squaredDeviations / (count - 1) : 0; }

double Moments::standardError() const { return count > 1 ? std::sqrt(variance() / count) : 0; }

}  // namespace optionscope

#include "optionscope/analysis/law_density.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/normal.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

namespace {

class DensityTracer {
public:
    DensityTracer(const PriceLaw& law, double logDeviation) : law_(law), logDeviation_(std::max(logDeviation, 1e-6)) {}

    /// By bisection in the logarithm, among prices no farther than e^±25 from the mean.
    [[nodiscard]] double quantile(double probability) const {
        if (probability <= law_.chanceOfZero()) return 0;
        const auto isBelow = [&](double x) {
            return law_.tail(Right::put, law_.mean() * std::exp(x)).chance < probability;
        };
        double low = -logDeviation_;
        double high = logDeviation_;
        while (!isBelow(low) && low > -25) low = std::max(2 * low, -25.0);
        while (isBelow(high) && high < 25) high = std::min(2 * high, 25.0);
        for (int round = 0; round < 28; ++round) (isBelow((low + high) / 2) ? low : high) = (low + high) / 2;
        return law_.mean() * std::exp((low + high) / 2);
    }

    void trace(Density& into, const std::vector<double>& grid) {
        Point left = pointAt(grid.front());
        add(into, left.x, left.density);
        for (std::size_t i = 1; i < grid.size(); ++i) {
            const Point right = pointAt(grid[i]);
            join(into, std::exchange(left, right), right);
        }
    }

private:
    struct Point {
        double x;
        double density;
        double below;
    };

    [[nodiscard]] Point pointAt(double x) const { return {x, law_.density(x), law_.tail(Right::put, x).chance}; }

    static void add(Density& into, double x, double height) {
        into.x.push_back(x);
        into.density.push_back(height);
    }

    void join(Density& into, const Point& left, const Point& right) {
        const double width = right.x - left.x;
        const double chance = std::max(right.below - left.below, 0.0);
        const double miss = std::abs(width * (left.density + right.density) / 2 - chance);
        if (miss > 2e-6 && width > right.x * std::min(logDeviation_, 1.0) / 100 && into.x.size() < 2000) {
            const Point middle = pointAt(std::sqrt(left.x * right.x));
            join(into, left, middle);
            return join(into, middle, right);
        }
        if (miss < 5e-5) return add(into, right.x, right.density);
        // The ends' own heights may be far above the box.
        into.density.back() = std::min(into.density.back(), chance / width);
        add(into, left.x, chance / width);
        add(into, right.x, chance / width);
        add(into, right.x, std::min(right.density, chance / width));
    }

    const PriceLaw& law_;
    double logDeviation_;
};

}  // namespace

Density lawDensity(std::string label, const PriceLaw& law, double logDeviation, std::span<const double> breaks) {
    Density result{std::move(label), law.mean(), std::sqrt(std::max(law.variance(), 0.0))};
    DensityTracer tracer(law, logDeviation);
    for (const double level : quantileLevels) result.quantiles.push_back(tracer.quantile(level));
    const double ruin = law.chanceOfZero();
    if (ruin > 1e-9) result.atoms.push_back({0, ruin});
    if (ruin > 1 - 1e-6) return result;

    const double lowest = tracer.quantile(ruin + 1e-7);
    const double highest = tracer.quantile(1 - 1e-7);
    if (highest < lowest * (1 + 1e-9)) {
        result.atoms.push_back({highest, 1 - ruin});
        return result;
    }
    std::vector<double> grid;
    for (const double x : evenGrid(std::log(lowest), std::log(highest), 120)) grid.push_back(std::exp(x));
    for (const double price : breaks) {
        if (price > lowest && price < highest) grid.insert(grid.end(), {price * (1 - 1e-13), price * (1 + 1e-13)});
    }
    std::sort(grid.begin(), grid.end());
    tracer.trace(result, grid);
    return result;
}

std::optional<double> logDeviationImpliedBy(const std::function<double(Right, double)>& option, double strike,
                                            double error) {
    const double call = option(Right::call, strike);
    const double put = option(Right::put, strike);
    const double forward = strike + call - put;
    const double timeValue = std::min(call, put);
    if (timeValue <= error || timeValue >= std::min(forward, strike) - error) return std::nullopt;
    return impliedLogDeviation(forward, strike, timeValue);
}

}  // namespace optionscope

#include "optionscope/analysis/search_grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// Multiples of an input's usual size. Beyond the last, each is a fixed multiple of the one before.
constexpr std::array usualMultiples{1.0 / 1024, 1.0 / 128, 1.0 / 32, 1.0 / 16, 0.125, 0.25, 0.375, 0.5, 0.75,
                                    1.0,        1.5,       2.0,      3.0,      5.0,   8.0,  16.0,  48.0};
constexpr double farStride = 16;

/// Prices are spaced by this many standard deviations, out to `reachOfLevel` of them from the spot and each level.
constexpr double levelSpacing = 0.75;
constexpr double reachOfLevel = 3;
/// Money is far beyond this multiple of the spot, unless the price may well get there.
constexpr double nearMultiple = 1e6;
/// With more levels or dates than this, the rest are left to the even spacing.
constexpr std::size_t mostMarks = 24;

void addMultiples(std::vector<double>& points, double size, bool isSigned) {
    const auto add = [&](double value) { points.insert(points.end(), {value, -value}); };
    // An input that passes through zero has nothing special there.
    for (const double multiple : usualMultiples) {
        if (!isSigned || multiple >= 0.125) add(size * multiple);
    }
    double stride = farStride;
    for (double value = size * usualMultiples.back(); value < moneyLimit; stride *= 2) add(value *= stride);
}

void addPrices(std::vector<double>& points, const Problem& problem, const Input& input) {
    const double spot = problem.market.spot[input.asset];
    std::vector<double> marks{spot, input.value, problem.forward(input.asset, problem.timeLeft())};
    for (const Level& level : levelsOf(problem.contract)) marks.push_back(level.price);
    std::erase_if(marks, [](double mark) { return !(mark > 0); });
    marks.resize(std::min(marks.size(), mostMarks));

    const double spacing = levelSpacing * std::clamp(problem.logDeviation(input.asset), 1e-4, 1.0);
    const int reach = static_cast<int>(reachOfLevel / levelSpacing);
    Range span{spot, spot};
    for (const double mark : marks) {
        points.push_back(mark);
        // Marks share one lattice, so that their neighbourhoods overlap exactly.
        const double nearest = std::round(std::log(mark / spot) / spacing);
        for (int offset = -reach; offset <= reach; ++offset) {
            const double price = points.emplace_back(spot * std::exp((nearest + offset) * spacing));
            span = {std::min(span.least, price), std::max(span.most, price)};
        }
    }
    for (double distance = 2 * spacing; distance < 2 * std::log(moneyLimit); distance *= 2.5)
        points.insert(points.end(), {span.least * std::exp(-distance), span.most * std::exp(distance)});
}

/// The price jumps where one date passes another, as an expiry does a dividend.
void addDates(std::vector<double>& points, const Request& request, const Input& input) {
    std::size_t count = 0;
    for (const Input& other : inputsOf(request)) {
        if (other.field.unit != Unit::years || other.path == input.path || ++count > mostMarks) continue;
        points.insert(points.end(), {other.value * (1 - 1e-11), other.value, other.value * (1 + 1e-11)});
    }
}

}  // namespace

SearchGrid searchGridOf(const Request& request, const Input& input) {
    const Problem problem = request.problem();
    const Field& field = input.field;
    const double limit = std::min(field.limit, moneyLimit);
    const double least = std::max(field.range.least, -limit);
    const double most = std::min(field.range.most, limit);
    const bool isMoney = field.unit == Unit::money;
    const bool hasUsual = std::isfinite(field.usual.most);
    const double spot = request.market.spot[input.asset];
    const double size = hasUsual           ? std::max(field.usual.most, -field.usual.least) * (isMoney ? spot : 1)
                        : isMoney          ? spot
                        : input.value != 0 ? 2 * std::abs(input.value)
                                           : 1;

    std::vector<double> points{input.value, 0, least, most};
    if (isMoney && !hasUsual) addPrices(points, problem, input);
    if (!isMoney || hasUsual || least < 0) addMultiples(points, size, least < 0);
    if (field.unit == Unit::years) addDates(points, request, input);
    if (std::isfinite(field.range.most - field.range.least)) {
        for (const double point : evenGrid(least, most, 16)) points.push_back(point);
    }
    std::erase_if(points, [&](double point) {
        return point < least || point > most || (point == least && field.range.excludesLeast);
    });
    std::sort(points.begin(), points.end());
    const auto areSame = [](double a, double b) { return b - a <= 1e-13 * std::abs(b); };
    points.erase(std::unique(points.begin(), points.end(), areSame), points.end());
    const double deviation = problem.widestLogDeviation();
    const double near =
        std::max(std::abs(input.value), spot) * std::max(nearMultiple, std::exp(deviation * (6 + deviation)));
    SearchGrid grid{.points = {}, .farPoints = {}, .unit = size * (least < 0 ? 0.05 : 1e-3)};
    for (const double point : points)
        (isMoney && std::abs(point) > near ? grid.farPoints : grid.points).push_back(point);
    return grid;
}

}  // namespace optionscope

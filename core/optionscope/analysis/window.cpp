#include "optionscope/analysis/window.hpp"

#include <algorithm>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/schema/error.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

Range windowOf(std::optional<double> from, std::optional<double> to, Range allowed, Range span) {
    const Range window{from.value_or(span.least), to.value_or(span.most)};
    if (from && window.least < allowed.least)
        throw Error(ErrorCode::invalid, "from", "From must be at least " + toText(allowed.least) + ", for this input.");
    if (to && window.most > allowed.most)
        throw Error(ErrorCode::invalid, "to", "To must be at most " + toText(allowed.most) + ", for this input.");
    if ((from || to) && window.least >= window.most) throw Error(ErrorCode::invalid, "to", "To must be above From.");
    return window;
}

std::vector<double> gridOver(Range span, Range window, int intervals, std::vector<double> points) {
    const auto holds = [](Range range, double point) { return point >= range.least && point <= range.most; };
    std::erase_if(points, [&](double point) { return !holds(span, point) && !holds(window, point); });
    for (const double point : evenGrid(span.least, span.most, intervals)) {
        if (!holds(window, point)) points.push_back(point);
    }
    const std::vector<double> even = evenGrid(window.least, window.most, intervals);
    points.insert(points.end(), even.begin(), even.end());
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
}

}  // namespace optionscope

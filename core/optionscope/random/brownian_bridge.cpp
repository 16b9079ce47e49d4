#include "optionscope/random/brownian_bridge.hpp"

#include <cmath>
#include <utility>

namespace optionscope {

BrownianBridge::BrownianBridge(std::span<const double> times) {
    const std::size_t last = times.size() - 1;
    // Times are taken as shares of the whole, which for a life of no length is still one step.
    const auto share = [&](std::size_t date) { return date == last ? 1 : date == 0 ? 0 : times[date] / times[last]; };
    for (std::size_t step = 0; step < last; ++step)
        perRootLength_.push_back(1 / std::sqrt(share(step + 1) - share(step)));

    points_.push_back({last, 0, 0, 0, 0, 1});
    std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, last}};
    for (std::size_t next = 0; next < gaps.size(); ++next) {
        const auto [left, right] = gaps[next];
        if (right - left < 2) continue;
        const std::size_t middle = (left + right) / 2;
        const double before = share(middle) - share(left);
        const double after = share(right) - share(middle);
        const double whole = before + after;
        points_.push_back({middle, left, right, after / whole, before / whole, std::sqrt(before * after / whole)});
        gaps.insert(gaps.end(), {{left, middle}, {middle, right}});
    }
}

void BrownianBridge::toIncrements(std::span<Column> steps) const {
    const Column start{};
    const auto pathAt = [&](std::size_t date) -> const Column& { return date == 0 ? start : steps[date - 1]; };
    for (const Point& point : points_) {
        const auto between = [point](Lanes z, Lanes left, Lanes right) {
            return point.leftWeight * left + point.rightWeight * right + point.deviation * z;
        };
        compute(steps[point.date - 1], between, pathAt(point.date), pathAt(point.left), pathAt(point.right));
    }
    for (std::size_t step = steps.size(); step-- > 0;) {
        const auto increment = [scale = perRootLength_[step]](Lanes to, Lanes from) { return scale * (to - from); };
        compute(steps[step], increment, pathAt(step + 1), pathAt(step));
    }
}

}  // namespace optionscope

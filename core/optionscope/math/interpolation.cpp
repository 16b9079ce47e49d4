#include "optionscope/math/interpolation.hpp"

#include <algorithm>
#include <array>

namespace optionscope {

Local interpolate(std::span<const double> x, const double* y, double at, std::size_t points) {
    points = std::min(points, x.size());
    std::size_t above = std::upper_bound(x.begin(), x.end(), at) - x.begin();
    if (points % 2 == 1 && above > 0 && (above == x.size() || at - x[above - 1] < x[above] - at)) --above;
    const std::size_t first = std::min(above - std::min(above, points / 2), x.size() - points);
    x = x.subspan(first, points);

    // The polynomial is built from Newton's divided differences.
    std::array<double, 6> terms{};
    for (std::size_t i = 0; i < points; ++i) terms.at(i) = y[first + i];
    for (std::size_t order = 1; order < points; ++order) {
        for (std::size_t i = points - 1; i >= order; --i) terms[i] = (terms[i] - terms[i - 1]) / (x[i] - x[i - order]);
    }
    Local local;
    for (std::size_t i = points; i-- > 0;) {
        const double distance = at - x[i];
        local = {local.value * distance + terms[i], local.slope * distance + local.value,
                 local.curvature * distance + 2 * local.slope};
    }
    if (const auto node = std::find(x.begin(), x.end(), at); node != x.end())
        local.value = y[first + (node - x.begin())];
    return local;
}

}  // namespace optionscope

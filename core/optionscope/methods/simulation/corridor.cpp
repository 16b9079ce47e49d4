#include "optionscope/methods/simulation/corridor.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

void Corridor::inside(Column& out, const Column& x) const {
    const auto test = [ends = *this](Lanes at) {
        return lanes::where((at > ends.lower) & (at < ends.upper), lanes::all(1));
    };
    compute(out, test, x);
}

void Corridor::survival(Column& out, const Column& from, const Column& to, const Column& variance) const {
    // By the method of images, the chance is a sum of terms ±exp(-2 product / variance).
    Column term;  // NOLINT(*-member-init): each image fills it
    const auto addImage = [&, least = lanes::all(1e-250)](double sign, auto product) {
        compute(
            term, [=](Lanes x, Lanes y, Lanes v) { return -2 * product(x, y) / lanes::max(v, least); }, from, to,
            variance);
        exponentials(term, term);
        addScaled(out, sign, term);
    };

    out.fill(1);
    const double width = upper - lower;
    const double largest = std::isfinite(width) ? *std::max_element(variance.begin(), variance.end()) : 0;
    // To feel both barriers, a path would have to cross the corridor in this one step.
    if (width * width > 400 * largest) {
        if (std::isfinite(lower)) {
            addImage(-1, [at = lower](Lanes x, Lanes y) {
                return lanes::positivePart(x - at) * lanes::positivePart(y - at);
            });
        }
        if (std::isfinite(upper)) {
            addImage(-1, [at = upper](Lanes x, Lanes y) {
                return lanes::positivePart(at - x) * lanes::positivePart(at - y);
            });
        }
        if (!std::isfinite(width)) return;
    } else {
        const auto height = [ends = *this, width](Lanes x) {
            return lanes::min(lanes::positivePart(x - ends.lower), lanes::all(width));
        };
        // Farther images are below exp(-40).
        const int images = static_cast<int>(std::min(std::sqrt(20 * largest) / width, 40.0)) + 1;
        for (int k = -images; k <= images; ++k) {
            const double shift = k * width;
            if (k != 0) addImage(1, [=](Lanes x, Lanes y) { return shift * (shift + height(y) - height(x)); });
            addImage(-1, [=](Lanes x, Lanes y) { return (shift + height(x)) * (shift + height(y)); });
        }
        // Where the images ran out, the bridge is so much wider than the corridor that it cannot survive.
        for (std::size_t path = 0; images > 40 && path < blockSize; ++path) {
            if (variance[path] > 64 * width * width) out[path] = 0;
        }
    }
    inside(term, to);
    compute(
        out, [](Lanes chance, Lanes isInside) { return lanes::positivePart(chance) * isInside; }, out, term);
}

}  // namespace optionscope

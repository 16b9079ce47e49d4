#include "optionscope/random/gamma.hpp"

#include <array>
#include <cmath>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {

void fillGamma(RandomStream& stream, double shape, Column& out) {
    const double centre = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const double width = 1 / std::sqrt(9 * centre);
    std::array<double, 32> normals{};
    std::array<double, 32> uniforms{};
    for (std::size_t filled = 0; filled < blockSize;) {
        fillByZiggurat(stream, normals);
        stream.fillUniform(uniforms);
        for (std::size_t i = 0; i < normals.size() && filled < blockSize; ++i) {
            const double square = normals[i] * normals[i];
            const double root = 1 + width * normals[i];
            const double cube = root * root * root;
            const bool surely = uniforms[i] < 1 - 0.0331 * square * square;
            if (root > 0 && (surely || std::log(uniforms[i]) < square / 2 + centre * (1 - cube + std::log(cube))))
                out[filled++] = centre * cube;
        }
    }
    if (shape >= 1) return;

    // Each is a variate of shape + 1, times a uniform to the power 1 / shape.
    Column power;  // NOLINT(*-member-init): filled on the next line
    fillExponential(stream, power);
    scale(power, -1 / shape);
    exponentials(power, power);
    multiply(out, power);
}

void fillExponential(RandomStream& stream, Column& out) {
    stream.fillUniform(out);
    logarithms(out, out);
    compute(
        out, [](Lanes logarithm) { return lanes::abs(logarithm); }, out);
}

}  // namespace optionscope

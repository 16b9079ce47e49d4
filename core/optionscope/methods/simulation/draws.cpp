#include "optionscope/methods/simulation/draws.hpp"

#include <algorithm>
#include <functional>

#include "optionscope/random/ziggurat.hpp"

namespace optionscope {

Draws::Draws(std::uint64_t seed, std::size_t factors, bool antithetic)
    : seed_(seed), antithetic_(antithetic), stream_(seed, 0), normals_(factors) {}

std::span<const Column> Draws::nextStep() {
    for (Column& column : normals_) {
        const std::span<double> drawn(column.data(), samplesPerBlock());
        fillByZiggurat(stream_, drawn);
        if (antithetic_) std::transform(drawn.begin(), drawn.end(), &column[drawn.size()], std::negate{});
    }
    return normals_;
}

}  // namespace optionscope

#include "optionscope/analysis/uniforms.hpp"

#include <algorithm>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/methods/simulation/points.hpp"
#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {

UniformScatter uniformScatter(const UniformsRequest& request) {
    const Problem problem = problemToDraw(request);
    const auto* own = std::get_if<MonteCarlo>(&request.method);
    MonteCarlo method = own != nullptr ? *own : MonteCarlo{};
    method.paths = BlockPlan::leastReplicates * blockSize;
    method.antithetic = false;
    const auto first = static_cast<std::size_t>(request.dimension - 1);
    UniformScatter scatter{.sampling = method.sampling,
                           .dimensions = std::max(static_cast<std::size_t>(method.stepsPerSample(problem)), first + 2)};

    const Points points(method, std::min<std::size_t>(scatter.dimensions, 10'000));
    RandomStream stream = streamFor(method.seed, Use::paths, first);
    for (const std::size_t dimension : {first, first + 1}) {
        Column coordinates{};
        points.fill(BlockPlan(method).samplesOf(0), dimension, stream, coordinates);
        append(dimension == first ? scatter.x : scatter.y, coordinates);
    }
    return scatter;
}

}  // namespace optionscope

#include "optionscope/analysis/uniforms.hpp"

#include <algorithm>
#include <string>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/methods/simulation/draws.hpp"

namespace optionscope {
namespace {

struct Lane {
    std::uint64_t block;
    std::size_t index;
};

std::vector<Lane> lanesToShow(const BlockPlan& plan) {
    const std::uint64_t wanted = std::min<std::uint64_t>(plan.sampleCount(), plan.samplesPerBlock());
    std::vector<Lane> shown;
    for (Lane next{0, 0}; shown.size() < wanted; ++next.index) {
        if (plan.isStratified()) {
            const std::uint64_t slice = (2 * shown.size() + 1) * plan.sampleCount() / (2 * wanted);
            next.block = plan.blockOfSlice(slice);
            next.index = static_cast<std::size_t>(slice - plan.samplesOf(next.block).first);
        }
        while (next.index == plan.samplesOf(next.block).count) next = {next.block + 1, 0};
        shown.push_back(next);
    }
    return shown;
}

std::vector<double> coordinatesOf(Draws& draws, std::size_t dimension, bool antithetic) {
    std::vector<double> coordinates;
    std::optional<std::uint64_t> block;
    Column uniforms{};
    for (const Lane& lane : lanesToShow(draws.plan())) {
        if (block != lane.block) uniforms = draws.uniformsOf(block.emplace(lane.block), dimension);
        coordinates.push_back(uniforms[lane.index]);
        if (antithetic) coordinates.push_back(1 - uniforms[lane.index]);
    }
    return coordinates;
}

}  // namespace

UniformScatter uniformScatter(const UniformsRequest& request) {
    const Problem problem = problemToDraw(request);
    const auto* own = std::get_if<MonteCarlo>(&request.method);
    const MonteCarlo method = own != nullptr ? *own : MonteCarlo{};
    if (Refusal refusal = whyNoDraws(method, problem)) throw Error(*refusal);

    const auto first = static_cast<std::size_t>(request.dimension - 1);
    const std::size_t factors = factorCorrelationOf(problem.model, problem.market.assetCount()).size();
    Timeline timeline = method.timeline(problem);
    const std::size_t priced = timeline.steps() * factors;
    if (priced < first + 2) {
        if (!method.givenNormals.empty()) {
            throw Error(ErrorCode::unsupported, "dimension",
                        "This picture needs " + std::to_string(first + 2) +
                            " normals in each row, and the given ones have " + std::to_string(priced) + '.');
        }
        timeline = Timeline({.expiry = 1}, static_cast<int>((first + 1) / factors + 1));
    }
    Draws draws(method, problem, timeline);
    return {.x = coordinatesOf(draws, first, method.antithetic),
            .y = coordinatesOf(draws, first + 1, method.antithetic),
            .sampling = method.sampling,
            .dimensions = timeline.steps() * factors,
            .pricedDimensions = priced,
            .points = draws.plan().sampleCount() * (method.antithetic ? 2 : 1),
            .replicates = draws.plan().replicateCount()};
}

}  // namespace optionscope

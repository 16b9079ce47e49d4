#include "optionscope/methods/simulation/given_normals.hpp"

#include <algorithm>
#include <string>

#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

std::size_t factorCountOf(const Problem& problem) {
    return factorCorrelationOf(problem.model, problem.market.assetCount()).size();
}

std::string countOf(std::size_t count, const std::string& noun) {
    return toText(static_cast<double>(count)) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace

int stepsOfGivenNormals(const MonteCarlo& method, const Problem& problem) {
    const std::size_t steps = std::max<std::size_t>(method.givenNormals.front().size() / factorCountOf(problem), 1);
    const MonteCarlo even{.steps = static_cast<int>(steps)};
    return even.timeline(problem).steps() == steps ? *even.steps : 1;
}

Refusal refuseGivenNormals(const MonteCarlo& method, const Problem& problem) {
    if (method.sampling != Sampling::pseudo) {
        return Error(
            ErrorCode::unsupported, "method.sampling",
            "This sampling places its own points, so it cannot use given normals. Leave out one or the other.");
    }
    if (method.normals) {
        return Error(ErrorCode::unsupported, "method.normals",
                     "Given normals are not made from uniforms. Leave out one or the other.");
    }
    if (method.importance) {
        return Error(ErrorCode::unsupported, "method.importance",
                     "Importance sampling would move the given normals. Leave out one or the other.");
    }
    const std::size_t steps = method.timeline(problem).steps();
    const std::size_t factors = factorCountOf(problem);
    for (std::size_t row = 0; row < method.givenNormals.size(); ++row) {
        const std::size_t length = method.givenNormals[row].size();
        if (length == steps * factors) continue;
        return Error(ErrorCode::invalid, "method.givenNormals." + std::to_string(row),
                     "Row " + std::to_string(row + 1) + " has " + countOf(length, "normal") + ", and needs " +
                         toText(static_cast<double>(steps * factors)) + ": a path takes " + countOf(steps, "step") +
                         (factors > 1 ? ", each with " + countOf(factors, "random factor") : "") + '.');
    }
    return std::nullopt;
}

Refusal refuseOtherRandomness(const MonteCarlo& method, const Problem& problem) {
    // A trial shows whether either stream is drawn on, so that no model or contract can fail to declare it.
    const Timeline timeline = method.timeline(problem);
    Draws draws(method, problem, timeline);
    Scenario scenario(problem, timeline, method.pathStyle());
    const RandomStream noise = draws.startBlock(0);
    scenario.restart(noise);
    for (std::size_t step = 0; step < timeline.steps(); ++step) scenario.step(step, draws.nextStep());
    PathBlock used = scenario.paths();
    PathBlock unused(problem.market, false);
    unused.restart(noise);

    if (used.chance().bits() != unused.chance().bits()) {
        return Error(
            ErrorCode::unsupported, "method.givenNormals",
            "This model draws other random numbers besides normals, so given normals do not settle its paths.");
    }
    if (used.noise().bits() != unused.noise().bits()) {
        return Error(ErrorCode::unsupported, "method.givenNormals",
                     "This contract draws what happens between the steps, which given normals do not settle. Watch it "
                     "on dates, not continuously.");
    }
    return std::nullopt;
}

}  // namespace optionscope

#include "optionscope/analysis/paths.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {
namespace {

constexpr std::size_t pathsShown = 16;
constexpr int leastSteps = 120;
constexpr std::size_t mostPoints = 500;
constexpr std::size_t mostMarkedDates = 130;

}  // namespace

JobPtr<PathPicture> startPaths(const PathsRequest& request) {
    const Problem problem = problemToDraw(request);
    MonteCarlo sampling = samplingOf(request);
    if (const auto* own = std::get_if<MonteCarlo>(&request.method)) sampling.antithetic = own->antithetic;
    const Dates dates = datesOf(problem.contract);
    const Timeline timeline(dates, leastSteps);
    Scenario scenario(problem, timeline, {.drawsTouches = true});
    Draws draws(sampling, problem, timeline);
    // Antithetic paths are shown with their twins.
    const auto laneOf = [&](std::size_t shown) {
        return sampling.antithetic ? shown / 2 + shown % 2 * blockSize / 2 : shown;
    };

    PathPicture picture{.paths = std::vector<SamplePath>(pathsShown)};
    if (dates.times.size() <= mostMarkedDates) picture.dates = dates.times;
    // With several assets these are not on the scale of the one shown.
    if (problem.market.assetCount() == 1) {
        picture.levels = levelsOf(problem.contract);
        picture.statisticName = statisticNameOf(problem.contract);
    }

    const bool hasBarrier = std::holds_alternative<Barrier>(problem.contract);
    const std::size_t stride = timeline.steps() / mostPoints + 1;
    scenario.restart(draws.startBlock(0));
    for (std::size_t date = 0; date <= timeline.steps(); ++date) {
        if (date > 0) scenario.step(date - 1, draws.nextStep());
        if (date % stride != 0 && date != timeline.steps()) continue;
        for (std::size_t i = 0; i < pathsShown; ++i) {
            SamplePath& path = picture.paths[i];
            path.prices.push_back(scenario.paths().price(request.asset)[laneOf(i)]);
            if (hasBarrier && !path.touchedAt && (*scenario.payoff().memory())[laneOf(i)] == 0)
                path.touchedAt = picture.times.size();
        }
        picture.times.push_back(timeline.times()[date]);
    }
    const Column values = scenario.presentValue();
    for (std::size_t i = 0; i < pathsShown; ++i) {
        picture.paths[i].presentValue = values[laneOf(i)];
        if (!picture.statisticName.empty()) picture.paths[i].statistic = (*scenario.payoff().statistic())[laneOf(i)];
    }

    for (const double probability : {0.05, 0.25, 0.5, 0.75, 0.95}) {
        QuantileLine& line = picture.fan.emplace_back(QuantileLine{probability});
        for (const double time : picture.times) {
            line.prices.push_back(priceLawOf(problem.model, problem.market, request.asset, time).quantile(probability));
        }
    }
    return finishedJob(std::move(picture));
}

}  // namespace optionscope

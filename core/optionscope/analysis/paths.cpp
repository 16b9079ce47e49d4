#include "optionscope/analysis/paths.hpp"

#include <algorithm>
#include <utility>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {
namespace {

constexpr std::size_t pathsShown = 16;
constexpr int leastSteps = 120;
constexpr std::size_t mostPoints = 500;
constexpr std::size_t mostMarkedDates = 130;

}  // namespace

JobPtr<PathPicture> startPaths(const Request& request) {
    validate(request);
    const Problem problem = request.problem();
    if (Refusal refusal = refuseWideSpread(problem)) throw Error(*refusal);

    const MonteCarlo sampling = samplingOf(request);
    const Dates dates = datesOf(problem.contract);
    const Timeline timeline(dates, leastSteps);
    Scenario scenario(problem, timeline);
    Draws draws(sampling.seed, scenario.factors(), sampling.antithetic);
    // Antithetic paths are shown with their twins.
    const auto laneOf = [&](std::size_t shown) {
        return sampling.antithetic ? shown / 2 + shown % 2 * blockSize / 2 : shown;
    };

    PathPicture picture{.paths = std::vector<SamplePath>(pathsShown),
                        .levels = levelsOf(problem.contract),
                        .statisticName = std::string(statisticNameOf(problem.contract))};
    if (dates.times.size() <= mostMarkedDates) picture.dates = dates.times;

    const std::size_t stride = timeline.steps() / mostPoints + 1;
    scenario.restart();
    for (std::size_t date = 0; date <= timeline.steps(); ++date) {
        if (date > 0) scenario.step(date - 1, draws.nextStep());
        if (date % stride != 0 && date != timeline.steps()) continue;
        picture.times.push_back(timeline.times()[date]);
        for (std::size_t i = 0; i < pathsShown; ++i)
            picture.paths[i].prices.push_back(scenario.paths().price()[laneOf(i)]);
    }
    for (std::size_t i = 0; i < pathsShown; ++i) {
        picture.paths[i].presentValue = scenario.payoff().presentValue()[laneOf(i)];
        if (const Column* statistic = scenario.payoff().statistic())
            picture.paths[i].statistic = (*statistic)[laneOf(i)];
    }

    for (const double probability : {0.05, 0.25, 0.5, 0.75, 0.95}) {
        QuantileLine& line = picture.fan.emplace_back(QuantileLine{probability});
        for (const double time : picture.times) {
            line.prices.push_back(priceLawOf(problem.model, problem.market, 0, time).quantile(probability));
        }
    }
    return finishedJob(std::move(picture));
}

}  // namespace optionscope

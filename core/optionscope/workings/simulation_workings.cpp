#include <algorithm>

#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {

Workings simulationWorkings(const MonteCarlo& method, const Problem& problem) {
    const Timeline timeline = method.timeline(problem);
    Scenario scenario(problem, timeline, method.pathStyle());
    Draws draws(method, problem, timeline);
    const std::size_t shown = std::min<std::size_t>(draws.plan().samplesOf(0).count, 12);
    WorkingTable table{
        "The first paths, before any control or importance sampling. The price is the mean of the last column over all "
        "paths.",
        {"Path"}};
    for (std::size_t path = 0; path < shown; ++path) table.rows.push_back({static_cast<double>(path + 1)});
    const auto addColumn = [&](std::string heading, const Column& values) {
        table.headings.push_back(std::move(heading));
        for (std::size_t path = 0; path < shown; ++path) table.rows[path].push_back(values[path]);
    };

    const std::string price =
        std::string(method.mixing ? "Mean price" : "Price") + (problem.market.assetCount() > 1 ? " 1" : "");
    scenario.restart(draws.startBlock(0));
    const std::size_t stride = (timeline.steps() + 3) / 4;
    for (std::size_t date = 1; date <= timeline.steps(); ++date) {
        scenario.step(date - 1, draws.nextStep());
        if (date % stride == 0 || date == timeline.steps())
            addColumn(price + " at " + toText(timeline.times()[date], 3), scenario.paths().price());
    }
    const std::string_view statistic = statisticNameOf(problem.contract);
    if (!statistic.empty()) addColumn(std::string(statistic), *scenario.payoff().statistic());
    if (method.mixing) addColumn("Variance left", *scenario.stepper().undrawnVariance());
    addColumn("Present value", scenario.presentValue());
    return {"Each path takes " + toText(static_cast<double>(timeline.steps())) +
                (timeline.steps() == 1 ? " step" : " steps") + " to expiry, and what it pays is discounted to today.",
            {},
            {std::move(table)}};
}

}  // namespace optionscope

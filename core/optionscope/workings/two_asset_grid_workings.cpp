#include <algorithm>
#include <cmath>

#include "optionscope/methods/grids/two_asset_axes.hpp"
#include "optionscope/methods/grids/two_asset_grid.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {
namespace {

/// About the most nodes to draw along each axis.
constexpr int sheetStepsDrawn = 48;
constexpr std::size_t sheetTimesOffered = 9;

/// Some of the times on which the holder has a choice, or else of any.
std::vector<double> sheetTimes(const Problem& leg, const GridSize& size) {
    const ExerciseRights rights = rightsOf(leg.contract);
    std::vector<double> all = rights.dates;
    std::erase(all, 0.0);
    if (all.empty()) {
        all = GridTimes::over(gridDatesOf(leg), size, rights.always).times;
        all = {all.begin() + 1, all.end() - 1};
    }
    std::vector<double> times;
    const std::size_t stride = (all.size() + sheetTimesOffered - 1) / sheetTimesOffered;
    for (std::size_t i = stride / 2; i < all.size(); i += stride) times.push_back(all[i]);
    return times;
}

std::vector<WorkingLine> axisLines(const Problem& leg) {
    const TwoAssetAxes axes = TwoAssetAxes::of(leg);
    return {{"Volatility of the ratio", "√(σ₁² − 2ρσ₁σ₂ + σ₂²)", axes.ratioVolatility},
            {"Volatility of the common move", "σ₁σ₂√(1 − ρ²) / " + shown(axes.ratioVolatility), axes.commonVolatility}};
}

}  // namespace

JobPtr<Workings> twoAssetGridWorkings(const FiniteDifference& method, const Problem& leg, const Focus& focus) {
    const GridSize size = GridSize::of(method);
    const auto workings = std::make_shared<Workings>(
        Workings{"The grid's axes are the ratio of the two prices and the move that they have in common, which are "
                 "independent. Each step back solves along one and then the other.",
                 axisLines(leg)});
    const std::vector<double> times = sheetTimes(leg, size);
    if (times.empty()) return finishedJob(*workings);
    Menu menu{"date", "Time"};
    for (std::size_t i = 0; i < times.size(); ++i) menu.options.push_back({std::to_string(i), shownYears(times[i], 3)});
    if (menu.choose(focus.date); menu.chosen != focus.date) menu.chosen = menu.options[times.size() / 2].name;
    const double time = times[menu.choose(menu.chosen)];
    workings->menus = {menu};

    const std::size_t stride = (*method.spaceSteps + sheetStepsDrawn - 1) / sheetStepsDrawn;
    // The line of equal prices is among those drawn, since exercise may be confined to it.
    const std::size_t firstDrawn = TwoAssetNodes::of(leg, size).equalAt.value_or(0) % stride;
    workings->plot = Plot{"The nodes near the forwards after " + shownYears(time, 3) +
                              (stride > 1 ? ", one in " + toText(static_cast<double>(stride)) + " each way." : "."),
                          "Asset 1",
                          "Asset 2",
                          {{"Held", Role::quiet, Series::Style::dots}, {"Exercised", Role::main, Series::Style::dots}},
                          {},
                          {},
                          true,
                          true};
    const auto keep = [=, count = std::size_t{0}](const SheetRow& row) mutable {
        if (std::abs(row.time - time) > sameDateTolerance * time || count++ % stride != 0) return;
        for (std::size_t i = firstDrawn; i < row.values.size(); i += stride) {
            const auto isNear = [&](std::size_t asset) {
                return std::abs(std::log(row.prices.at(asset)[i] / leg.forward(asset, time))) <=
                       3 * leg.logDeviation(asset);
            };
            if (!isNear(0) || !isNear(1)) continue;
            const bool exercises = !row.exercise.empty() && isExercised(row.values[i], row.exercise[i]);
            workings->plot->series[exercises ? 1 : 0].add(row.prices[0][i], row.prices[1][i]);
        }
    };
    return convertedJob(solveTwoAssetGrid(leg, leg, size, false, keep),
                        [workings](const Estimate& /*priced*/) { return *workings; });
}

}  // namespace optionscope

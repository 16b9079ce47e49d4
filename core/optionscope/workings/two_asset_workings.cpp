#include <cmath>

#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {
namespace {

WorkingTable jointMovesTable(const JointMoves& moves) {
    WorkingTable table{"The four moves of every step.", {"Move", "Asset 1 factor", "Asset 2 factor", "Probability"}};
    for (const int first : {1, 0}) {
        for (const int second : {1, 0}) {
            std::vector<double>& row = table.rows.emplace_back(1, static_cast<double>(table.rows.size() + 1));
            for (const JointMoves::Asset& asset : moves.assets)
                row.push_back(std::exp(asset.drift + first * asset.first + second * asset.second));
            row.push_back(moves.chances.at(first).at(second));
        }
    }
    return table;
}

/// The slice is a rectangle if each coin moves one asset alone.
std::string sliceCaption(const JointMoves& moves, bool isWhole) {
    const bool isRectangular = moves.assets[0].second == 0 && moves.assets[1].first == 0;
    return std::string(isRectangular
                           ? "Each dot is a node. Each asset moves on a tree of its own, so the slice is a rectangle, "
                             "and any correlation is in the probabilities."
                           : "Each dot is a node. The slice is a grid in two mixes of the prices, which is why its "
                             "rows lean.") +
           (isWhole ? "" : " Nodes that are far out, or too close to tell apart, are not drawn.");
}

}  // namespace

JobPtr<Workings> twoAssetWorkings(const TwoAssetTree& method, const Problem& leg, const Focus& focus) {
    // The steps on which the holder has a choice, or else any; at most twelve, from the middle one.
    Calendar calendar(leg, method.steps);
    const std::vector<bool> choices = calendar.marks(rightsOf(leg.contract), leg.timeLeft());
    std::vector<int> steps;
    for (int step = method.steps; step > 0; --step) {
        if (step == method.steps || choices[step] || !rightsOf(leg.contract).any()) steps.push_back(step);
    }
    Menu menu{"date", "Step"};
    for (std::size_t i = 0; i < steps.size(); i += (steps.size() + 11) / 12)
        menu.options.insert(menu.options.begin(), {std::to_string(steps[i]), toText(steps[i])});
    if (menu.choose(focus.date); menu.chosen != focus.date) menu.chosen = menu.options[menu.options.size() / 2].name;
    const int chosen = std::atoi(menu.chosen.c_str());

    const auto workings = std::make_shared<Workings>(
        Workings{"One time slice of the tree, after " + shownYears(calendar.dateAt(chosen)) + '.'});
    workings->menus = {menu};
    const JointMoves moves = JointMoves::of(leg, method);
    const bool isWhole = chosen <= 6;
    const bool isExpiry = chosen == method.steps;
    workings->plot = Plot{sliceCaption(moves, isWhole),
                          "Asset 1",
                          "Asset 2",
                          {{isExpiry ? "Pays nothing" : "Held", Role::quiet, Series::Style::dots},
                           {isExpiry ? "Pays" : "Exercised", Role::main, Series::Style::dots}},
                          {},
                          {},
                          true,
                          true};
    workings->tables = {jointMovesTable(moves), {"", {"Asset 1", "Asset 2", "Exercising", "Value"}}};
    const std::size_t stride = static_cast<std::size_t>(std::sqrt(chosen) / 7) + 1;
    const auto keep = [=, row = std::size_t{0}](const JointRowView& view) mutable {
        if (view.step != chosen || row++ % stride != 0) return;
        for (std::size_t i = 0; i < view.values.size(); i += stride) {
            const auto isNear = [&](std::size_t asset) {
                return std::abs(std::log(view.prices.at(asset)[i] / leg.forward(asset, calendar.dateAt(chosen)))) <=
                       3.5 * leg.logDeviation(asset) + 1e-9;
            };
            if (!isWhole && !(isNear(0) && isNear(1))) continue;
            const double amount = view.exercise.empty() ? std::nan("") : view.exercise[i];
            workings->plot->series[isExercised(view.values[i], amount) ? 1 : 0].add(view.prices[0][i],
                                                                                    view.prices[1][i]);
            if (isWhole)
                workings->tables[1].rows.push_back({view.prices[0][i], view.prices[1][i], amount, view.values[i]});
        }
    };
    return convertedJob(rollBackTwoAssets(leg, method, keep), [workings](const Estimate& /*priced*/) {
        Workings finished = *workings;
        if (finished.tables[1].rows.empty()) finished.tables.pop_back();
        return finished;
    });
}

}  // namespace optionscope

#include <cmath>
#include <map>
#include <utility>

#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {
namespace {

struct ListedNode {
    double price = 0;
    std::vector<double> statistics;
    std::vector<double> values;
    std::vector<double> amounts;
    std::array<std::vector<double>, 2> nextStatistics;
    std::array<std::vector<double>, 2> nextValues;

    [[nodiscard]] bool isExercisedAt(std::size_t i) const {
        return !amounts.empty() && isExercised(values[i], amounts[i]);
    }
};

WorkingTable listTable(const ListedNode& node, const std::string& label, const TreeMoves& moves, double discount) {
    const bool waits = !node.nextValues[0].empty();
    WorkingTable table{waits ? "The continuation value is " + shown(discount) + " × (" + shown(moves.upProbability) +
                                   " × the value up + " + shown(1 - moves.upProbability) +
                                   " × the value down). Those values are read from the next nodes' lists."
                             : "",
                       {label}};
    if (waits)
        table.headings.insert(table.headings.end(),
                              {"After up", "Value there", "After down", "Value there", "Continuation value"});
    if (!node.amounts.empty()) table.headings.emplace_back(waits ? "Exercising" : "Payoff");
    table.headings.emplace_back("Value");
    const auto cell = [](const std::vector<double>& list, std::size_t i) {
        return i < list.size() ? list[i] : std::nan("");
    };
    for (std::size_t i = 0; i < node.values.size(); i += node.values.size() / 200 + 1) {
        std::vector<double>& row = table.rows.emplace_back(1, cell(node.statistics, i));
        if (waits)
            row.insert(row.end(),
                       {cell(node.nextStatistics[1], i), node.nextValues[1][i], cell(node.nextStatistics[0], i),
                        node.nextValues[0][i],
                        discount * std::lerp(node.nextValues[0][i], node.nextValues[1][i], moves.upProbability)});
        if (!node.amounts.empty()) row.push_back(node.amounts[i]);
        row.push_back(node.values[i]);
    }
    return table;
}

/// A node of the tree of all paths.
struct OwnPathNode {
    double price = 0;
    double value = 0;
    std::optional<double> amount;
    bool isTouched = false;
    std::vector<WorkingLine> statistics;
};

}  // namespace

JobPtr<Workings> pathTreeWorkings(const PathTree& method, const Problem& leg, const Focus& focus) {
    const int drawn = std::min(method.steps, 5);
    const auto nodes = std::make_shared<std::map<std::array<int, 2>, ListedNode>>();
    const auto keep = [nodes, drawn](const PathNodeView& view) {
        if (view.step > drawn) return;
        (*nodes)[{view.step, view.ups}] = {view.price,
                                           {view.statistics.begin(), view.statistics.end()},
                                           {view.values.begin(), view.values.end()},
                                           {view.exercise.begin(), view.exercise.end()},
                                           view.nextStatistics,
                                           view.nextValues};
    };
    return convertedJob(rollBackPathTree(leg, method, keep), [=](const Estimate& /*priced*/) {
        const TreeMoves moves = TreeMoves::of(leg, {}, method.steps);
        const Variable variable = describe(leg.contract).variables.front();
        const std::string label(variable.name);
        TreePicture tree{"Under each price: the " + std::string(variable.isAverage() ? "average" : "extreme") +
                         " so far → the value. A node counts as exercised if any on its list is."};
        for (const auto& [place, listed] : *nodes) {
            TreeNode& node =
                tree.nodes.emplace_back(TreeNode{std::to_string(place[0]) + '.' + std::to_string(place[1]),
                                                 place[0] * moves.stepLength, std::log(listed.price), listed.price});
            const std::size_t count = listed.statistics.size();
            if (count == 0) node.value = listed.values[0];
            for (std::size_t i = 0; i < count; ++i) {
                if (listed.isExercisedAt(i)) node.state = NodeState::exercised;
                if (count <= 2)
                    node.notes.push_back(toText(listed.statistics[i], 4) + " → " + toText(listed.values[i], 3));
            }
            if (count > 2) node.notes.push_back("list of " + toText(static_cast<double>(count)));
            if (place[0] < drawn) node.next = {tree.nodes.size() + place[0], tree.nodes.size() + place[0] + 1};
        }
        const ListedNode& chosen = nodes->at(placeOfNode(tree.select(focus.node).id));
        const double discount = leg.market.discount(moves.stepLength);
        return Workings{.summary = "Each node keeps a list, with a value for each entry. Choose one to see it." +
                                   stepsDrawnNote(drawn, method.steps),
                        .tables = {listTable(chosen, label, moves, discount), movesTable(moves, discount)},
                        .tree = std::move(tree)};
    });
}

JobPtr<Workings> binaryTreeWorkings(const BinaryTree& method, const Problem& leg, const Focus& focus) {
    // A contract may end before the tree does, if it delivers an option.
    const int lastStep = Calendar(leg, method.steps).expiryStepOf(expiryOf(leg.contract));
    const int drawn = lastStep <= 4 ? lastStep : 3;
    const TreeMoves moves = TreeMoves::of(leg, method.rule(), method.steps);
    // As a heap: node n leads down to 2n + 1 and up to 2n + 2.
    const auto nodes =
        std::make_shared<std::vector<OwnPathNode>>((std::size_t{2} << std::min(drawn + 1, lastStep)) - 1);
    const auto keep = [nodes, drawn, variables = describe(leg.contract).variables](const BinaryStepView& view) {
        for (std::size_t path = 0; view.step <= drawn + 1 && path < std::size_t{1} << view.step; ++path) {
            std::size_t place = 0;
            for (int move = 0; move < view.step; ++move) place = 2 * place + 1 + (path >> move & 1);
            OwnPathNode& node =
                (*nodes)[place] = {view.seen.prices[0][path],
                                   view.values[path],
                                   view.exercise.empty() ? std::nullopt : std::optional(view.exercise[path]),
                                   !view.touched.empty() && view.touched[path] != 0,
                                   {}};
            // Moves that cancel bring the price back to a strike only to within rounding, and that pays nothing.
            if (node.amount && std::abs(*node.amount) < 1e-14 * node.price)
                node.value -= std::exchange(*node.amount, 0);
            for (std::size_t i = 0; i < variables.size(); ++i) {
                // A variable that has not been set is 0.
                const std::span<const double> values = view.seen.variables[i];
                if (!values.empty() && (variables[i].statistic || values[path] != 0))
                    node.statistics.push_back({std::string(variables[i].name), "along the path so far", values[path]});
            }
        }
    };
    return convertedJob(walkAllPaths(leg, moves, keep), [=](const Estimate& /*priced*/) {
        TreePicture tree{"Branches never rejoin, so heights show only the order of the moves."};
        const ActWords words(leg);
        tree.exercisedName = words.markName();
        const auto hasEnded = [&](const OwnPathNode& node) { return node.isTouched && words.endsOnTouch(); };
        for (int step = 0; step <= drawn; ++step) {
            for (int rank = 0; rank < 1 << step; ++rank) {
                const std::size_t place = tree.nodes.size();
                const OwnPathNode& own = (*nodes)[place];
                const NodeState state = !hasEnded(own) && own.amount && isExercised(own.value, *own.amount)
                                            ? NodeState::exercised
                                        : own.isTouched ? NodeState::knocked
                                                        : NodeState::held;
                tree.nodes.push_back({std::to_string(step) + '.' + std::to_string(rank), step * moves.stepLength,
                                      (rank + 0.5) / (1 << step), own.price, own.value, state});
                // What a touch paid belongs to the node where it happened.
                if (place > 0 && hasEnded((*nodes)[(place - 1) / 2]))
                    tree.nodes.back().value = (*nodes)[place].value = 0;
                if (step < drawn) tree.nodes.back().next = {2 * place + 1, 2 * place + 2};
            }
        }
        const int step = placeOfNode(tree.select(focus.node).id)[0];
        const OwnPathNode& own = (*nodes)[tree.selected];
        const double discount = leg.market.discount(moves.stepLength);
        std::vector<WorkingLine> lines{{"Price", "at step " + toText(step), own.price}};
        lines.insert(lines.end(), own.statistics.begin(), own.statistics.end());
        std::optional<WorkingLine> waiting;
        if (step < lastStep)
            waiting =
                waitingLine(discount, std::array{Branch{1 - moves.upProbability, (*nodes)[2 * tree.selected + 1].value},
                                                 Branch{moves.upProbability, (*nodes)[2 * tree.selected + 2].value}});
        const std::string how =
            hasEnded(own) ? "" : words.addComparison(lines, own.price, waiting, own.amount, "on this path");
        const bool endedBefore = step > 0 && hasEnded((*nodes)[(tree.selected - 1) / 2]);
        lines.push_back({"Value",
                         endedBefore     ? "an earlier touch ended the contract"
                         : own.isTouched ? "this path has touched a barrier, so " + words.touchedValue()
                                         : how,
                         own.value});
        return Workings{.summary = "Each node shows its price over its value. Choose one to see its arithmetic." +
                                   stepsDrawnNote(drawn, method.steps) + words.valuesNote() + words.endNote(),
                        .lines = lines,
                        .tables = {movesTable(moves, discount)},
                        .tree = std::move(tree)};
    });
}

}  // namespace optionscope

#include <cmath>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/trees/adaptive_mesh.hpp"
#include "optionscope/methods/trees/trinomial_plan.hpp"
#include "optionscope/valuation/series_job.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {
namespace {

constexpr std::size_t meshLevelsDrawn = 3;

WorkingTable rowsTable(const Problem& leg, double spacing, double length) {
    const std::array chances = trinomialChances(flatMarketOf(leg), spacing, length);
    return {"",
            {"Step (years)", "Up factor", "Chance of up", "Of staying", "Of down", "Discount a step"},
            {{length, std::exp(spacing), chances[2], chances[1], chances[0], leg.market.discount(length)}}};
}

WorkingTable partsTable(const TrinomialPlan& plan, std::span<const Estimate> priced) {
    WorkingTable table{
        "The tree is solved with the barrier on the row inside it and on the row outside, and the prices are weighed "
        "by nearness. The picture is of the first.",
        {"Lower barrier", "Upper barrier", "Weight", "Price"}};
    for (std::size_t i = 0; i < priced.size(); ++i) {
        const Barriers& barrier = plan.parts[i].barriers;
        table.rows.push_back({barrier.lower.value_or(std::nan("")), barrier.upper.value_or(std::nan("")),
                              plan.parts[i].weight, priced[i].price});
    }
    return table;
}

/// Over one step of the coarse tree. Node ids are "level.place", with three places to a moment.
TreePicture meshPicture(std::span<const MeshLevel> levels) {
    TreePicture tree{
        "Each level has half the spacing and a quarter of the time step of the one before. Its outer rows come from "
        "the barrier and from that level; its middle row is solved."};
    for (std::size_t depth = std::min(levels.size(), meshLevelsDrawn); depth > 0; --depth) {
        const MeshLevel& level = levels[depth - 1];
        const std::size_t last = std::min(level.moments.size() - 1, std::size_t{1} << 2 * depth);
        const std::size_t first = tree.nodes.size();
        for (std::size_t moment = 0; moment <= last; ++moment) {
            for (const std::size_t row : {1, 0, 2}) {
                const double price = level.prices.at(row);
                TreeNode& node = tree.nodes.emplace_back(
                    TreeNode{std::to_string(depth) + '.' + std::to_string(3 * moment + row),
                             static_cast<double>(moment) * level.stepLength, std::log(price), price,
                             level.moments[moment].values.at(row), row == 0 ? NodeState::knocked : NodeState::held});
                node.isFine = depth > 1 || row == 0;
                for (std::size_t branch = 0; row == 1 && moment < last && branch < 3; ++branch)
                    node.next.push_back(first + 3 * (moment + 1) + branch);
            }
        }
    }
    return tree;
}

std::vector<WorkingLine> meshArithmetic(const Problem& leg, const MeshLevel& level, int place) {
    const std::size_t moment = place / 3;
    const std::size_t row = place % 3;
    std::vector<WorkingLine> lines{
        {"Price", "after " + shown(static_cast<double>(moment) * level.stepLength) + " years", level.prices.at(row)}};
    if (row == 1 && moment + 1 < level.moments.size()) {
        const std::array chances =
            trinomialChances(flatMarketOf(leg), std::log(level.prices[1] / level.prices[0]), level.stepLength);
        const std::array later = level.moments[moment + 1].values;
        lines.push_back(waitingLine(
            leg.market.discount(level.stepLength),
            std::array{Branch{chances[0], later[0]}, Branch{chances[1], later[1]}, Branch{chances[2], later[2]}}));
    }
    constexpr std::array how{"on the barrier", "the continuation value, unless exercise pays more",
                             "from the coarser level's next nodes, over the time left until them"};
    lines.push_back({"Value", how.at(row), level.moments[moment].values.at(row)});
    return lines;
}

}  // namespace

JobPtr<Workings> trinomialWorkings(const Trinomial& method, const Problem& leg, const Focus& focus) {
    const TrinomialPlan plan = TrinomialPlan::of(leg, method);
    const double length = horizonOf(leg.contract) / method.steps;
    const std::array chances = trinomialChances(flatMarketOf(leg), plan.rows.spacing, length);
    const auto tree = std::make_shared<DrawnTree>(
        leg, method.steps <= trinomialStepsDrawn ? method.steps : 4,
        [rows = plan.rows](int step) { return rows.priceOf(rows.root - step); },
        std::vector(chances.begin(), chances.end()), leg.market.discount(length));
    const auto startPart = [=](std::size_t index) {
        return rollBack(leg, trinomialLattice(leg, plan.rows, method.steps),
                        {plan.fidelity, false,
                         [=](const SliceView& slice) {
                             if (index == 0) tree->keep(slice);
                         },
                         plan.parts[index].barriers});
    };
    return std::make_unique<SeriesJob<Estimate, Workings>>(
        plan.parts.size(), startPart, [=](std::span<const Estimate> priced) -> std::optional<Workings> {
            if (priced.size() < plan.parts.size()) return std::nullopt;
            Workings workings = tree->draw(focus);
            workings.summary = "Each node shows its price over its value. Choose one to see its arithmetic." +
                               stepsDrawnNote(tree->lastDrawn(), method.steps) + workings.summary;
            if (std::abs(tree->at(0, 0).price / leg.market.spot[0] - 1) > 1e-9)
                workings.tree->caption =
                    plan.meshLevels > 0
                        ? "This is the coarse tree. The spot lies on its fine mesh."
                        : "The rows lie on the barriers, so the value at the spot is read between today's nodes.";
            workings.tree->markers = trinomialMarkers(leg, method, true);
            if (priced.size() > 1 && plan.meshLevels == 0) workings.tables.push_back(partsTable(plan, priced));
            workings.tables.push_back(rowsTable(leg, plan.rows.spacing, length));
            return workings;
        });
}

JobPtr<Workings> meshWorkings(const Trinomial& method, const Problem& leg, const Focus& focus) {
    const TrinomialPlan plan = TrinomialPlan::of(leg, method);
    const auto levels = std::make_shared<std::vector<MeshLevel>>();
    const auto keep = [levels, count = static_cast<std::size_t>(plan.meshLevels)](const MeshLevel& level) {
        if (levels->size() < count) levels->push_back(level);
    };
    return convertedJob(rollBackMesh(leg, plan, 0, method.steps, false, keep), [=](const Estimate& /*priced*/) {
        Workings workings{
            "The spot is nearer the barrier than one row of the tree, so finer trees are grafted "
            "along it. Choose a node to see its arithmetic."};
        TreePicture& tree = workings.tree.emplace(meshPicture(*levels));
        tree.markers = {{"Barrier " + shown(plan.rows.anchor), std::log(plan.rows.anchor)}};
        const auto [depth, place] = placeOfNode(tree.select(focus.node).id);
        workings.lines = meshArithmetic(leg, (*levels)[depth - 1], place);
        WorkingTable& table = workings.tables.emplace_back(
            WorkingTable{"The last level's middle row is the spot. Up to three levels are drawn.",
                         {"Level", "Step (years)", "Middle row", "Value there today"}});
        for (const MeshLevel& level : *levels)
            table.rows.push_back({static_cast<double>(table.rows.size() + 1), level.stepLength, level.prices[1],
                                  level.moments[0].values[1]});
        return workings;
    });
}

}  // namespace optionscope

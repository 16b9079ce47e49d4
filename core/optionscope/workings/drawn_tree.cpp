#include "optionscope/workings/drawn_tree.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/trees/trinomial_plan.hpp"

namespace optionscope {

WorkingLine waitingLine(double discount, std::span<const Branch> lowestFirst) {
    WorkingLine line{"Continuation value", shown(discount) + " × ("};
    for (std::size_t i = lowestFirst.size(); i-- > 0;) {
        line.arithmetic += shown(lowestFirst[i].chance) + " × " + shown(lowestFirst[i].value) + (i > 0 ? " + " : ")");
        line.value += discount * lowestFirst[i].chance * lowestFirst[i].value;
    }
    return line;
}

std::string stepsDrawnNote(int drawn, int steps) {
    return drawn < steps ? " The first " + toText(drawn) + " of " + toText(steps) + " steps are drawn." : "";
}

WorkingTable movesTable(const TreeMoves& moves, double discount) {
    return {"",
            {"Step (years)", "Up factor", "Down factor", "Chance of up", "Discount a step"},
            {{moves.stepLength, std::exp(moves.logUp), std::exp(moves.logDown), moves.upProbability, discount}}};
}

void DrawnTree::keep(const SliceView& slice) {
    if (slice.step > steps_ + 1) return;
    Step& kept = slices_[slice.step] = {slice.time, slice.dividend, leg_.escrow(0, slice.time, slice.dividend > 0), {}};
    const std::size_t first =
        std::lower_bound(slice.prices.begin(), slice.prices.end(), (lowest_(slice.step) + kept.escrow) * (1 - 1e-11)) -
        slice.prices.begin();
    for (std::size_t place = 0; place <= slice.step * (chances_.size() - 1); ++place) {
        const std::size_t i = std::min(first + place, slice.prices.size() - 1);
        kept.nodes.push_back({slice.prices[i], slice.values.data[i],
                              slice.exercise ? std::optional(slice.exercise.data[i]) : std::nullopt,
                              i < slice.knocked[0] || i + slice.knocked[1] >= slice.prices.size()});
    }
}

int DrawnTree::lastKept() const {
    return static_cast<int>(
               std::count_if(slices_.begin(), slices_.end(), [](const Step& step) { return !step.nodes.empty(); })) -
           1;
}

NodeState DrawnTree::stateOf(int step, int place) const {
    const Node& node = at(step, place);
    return node.isKnocked                                         ? NodeState::knocked
           : node.amount && isExercised(node.value, *node.amount) ? NodeState::exercised
                                                                  : NodeState::held;
}

double DrawnTree::meanAfter(int step, int place, std::span<const double> chances) const {
    double sum = 0;
    for (const double chance : chances) sum += chance * at(step + 1, place++).value;
    return sum;
}

std::vector<WorkingLine> DrawnTree::arithmeticAt(int step, int place) const {
    const Node& node = at(step, place);
    std::vector<WorkingLine> lines{
        {"Price", "at step " + toText(step) + ", after " + shownYears(slices_[step].time), node.price}};
    const double escrow = slices_[step].escrow;
    if (escrow > 0)
        lines[0].arithmetic += ": the tree's " + shown(node.price - escrow) + " + dividends worth " + shown(escrow);
    if (node.isKnocked) {
        lines.push_back({"Value", "a barrier is touched here, so " + words_.touchedValue(), node.value});
        return lines;
    }
    const double dividend = slices_[step].dividend;
    std::optional<WorkingLine> waiting;
    if (step < lastKept()) {
        std::vector<Branch> branches;
        for (const double chance :
             upChances_.empty() ? chances_ : std::vector{1 - upChances_[step][place], upChances_[step][place]})
            branches.push_back({chance, at(step + 1, place + static_cast<int>(branches.size())).value});
        waiting = waitingLine(discount_, branches);
    }
    std::string how = words_.addComparison(lines, node.price, waiting, node.amount, "at this price");
    if (dividend > 0 && escrow > 0) {
        how = waiting && rightsOf(leg_.contract).always
                  ? how + ", just before the dividend of " + shown(dividend)
                  : "the price now drops by " + shown(dividend) + ", and this is the value just after that";
    }
    if (dividend > 0 && escrow == 0)
        how = "the price now drops by " + shown(dividend) +
              ", so the continuation value is read between this step's nodes at " +
              shown(std::max(node.price - dividend, 0.0));
    lines.push_back({"Value", how, node.value});
    return lines;
}

Workings DrawnTree::draw(const Focus& focus, const std::function<std::string(int, int)>& note) const {
    TreePicture tree;
    tree.exercisedName = words_.markName();
    for (int step = 0; step <= lastDrawn(); ++step) {
        const std::vector<Node>& nodes = slices_[step].nodes;
        const std::size_t nextFirst = tree.nodes.size() + nodes.size();
        for (int place = 0; place < static_cast<int>(nodes.size()); ++place) {
            TreeNode& node = tree.nodes.emplace_back(
                TreeNode{std::to_string(step) + '.' + std::to_string(place), slices_[step].time,
                         std::log(nodes[place].price), nodes[place].price, nodes[place].value, stateOf(step, place)});
            if (std::string text = note ? note(step, place) : ""; !text.empty()) node.notes.push_back(std::move(text));
            for (std::size_t branch = 0; step < lastDrawn() && branch < chances_.size(); ++branch)
                node.next.push_back(nextFirst + place + branch);
        }
    }
    const auto [step, place] = placeOfNode(tree.select(focus.node).id);
    return {
        .summary = words_.valuesNote() + words_.endNote(), .lines = arithmeticAt(step, place), .tree = std::move(tree)};
}

std::array<int, 2> placeOfNode(const std::string& id) {
    return {std::atoi(id.c_str()), std::atoi(id.c_str() + id.find('.') + 1)};
}

std::vector<Marker> barrierMarkers(const Problem& leg, bool inLogs) {
    std::vector<Marker> markers;
    for (const Level& level : levelsOf(leg.contract)) {
        if (level.label == "Barrier")
            markers.push_back({"Barrier " + shown(level.price), inLogs ? std::log(level.price) : level.price});
    }
    return markers;
}

std::vector<Marker> trinomialMarkers(const Problem& leg, const Trinomial& method, bool inLogs) {
    std::vector<Marker> markers = barrierMarkers(leg, inLogs);
    const TrinomialRows rows = TrinomialPlan::of(leg, method).rows;
    for (const Marker& barrier : barrierMarkers(leg, false)) {
        const double row = rows.rowOf(barrier.at);
        if (std::abs(row - std::round(row)) < 1e-8) continue;
        for (const double price : {rows.priceOf(std::floor(row)), rows.priceOf(std::ceil(row))}) {
            const bool isInner = (price > barrier.at) == (leg.market.spot[0] > barrier.at);
            markers.push_back({(isInner ? "Inner " : "Outer ") + shown(price), inLogs ? std::log(price) : price});
        }
    }
    return markers;
}

}  // namespace optionscope

#include <cmath>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/trees/band.hpp"
#include "optionscope/methods/trees/binomial_lattice.hpp"
#include "optionscope/workings/drawn_tree.hpp"

namespace optionscope {
namespace {

double statePrice(const TreeMoves& moves, double discount, int step, int ups) {
    return std::pow(discount, step) * binomialChances(step, moves.upProbability, 0, step)[ups];
}

/// The likeliest final nodes.
WorkingTable finalStates(const Problem& leg, const TreeMoves& moves) {
    const Band band(leg, moves);
    const int lowest = band.lowest(moves.steps);
    const int highest = band.highest(moves.steps);
    const std::vector<double> chances = binomialChances(moves.steps, moves.upProbability, lowest, highest);
    const double discount = leg.market.discount(moves.steps * moves.stepLength);
    const Claim claim = claimOf(leg.contract);
    const bool paysOnLast = claim.size() == 1 && claim[0].isPlain() && !leg.paysDividends();
    WorkingTable table{"A state price is today's price of 1 paid only at that final node: its probability, discounted.",
                       {"Up moves", "Price", "Probability", "State price"}};
    if (paysOnLast) table.headings.insert(table.headings.end(), {"Payoff", "State price × payoff"});
    double sum = 0;
    for (int ups = highest; ups >= lowest; --ups) {
        const double price = leg.market.spot[0] * moves.growthTo(moves.steps, ups);
        const double chance = chances[ups - lowest];
        const double payoff = paysOnLast ? payOn(claim[0].payoff.payout, claim[0].expiry, price) : 0;
        sum += discount * chance * payoff;
        if (std::abs(ups - moves.upProbability * moves.steps) > 30) continue;
        table.rows.push_back(
            {static_cast<double>(ups), price, chance, discount * chance, payoff, discount * chance * payoff});
        table.rows.back().resize(table.headings.size());
    }
    if (paysOnLast)
        table.caption +=
            " Over all final nodes the last column sums to " + toText(sum, 6) + ", the price if held to expiry.";
    return table;
}

/// Discounting under true probabilities (McDonald, section 1). A node's rate is the one that gives the same value.
struct TrueRates {
    const DrawnTree& tree;
    std::array<double, 2> neutral;
    std::array<double, 2> real;
    double discount;
    double length;

    /// NaN where the claim is worth nothing.
    [[nodiscard]] double at(int step, int ups) const {
        return std::log(tree.meanAfter(step, ups, real) / (discount * tree.meanAfter(step, ups, neutral))) / length;
    }

    void addPaths(WorkingTable& table, const std::string& name, int ups, std::vector<double> rates,
                  double chance) const {
        const int step = static_cast<int>(rates.size());
        if (step < tree.lastKept() && tree.stateOf(step, ups) == NodeState::held) {
            rates.push_back(at(step, ups));
            for (const int up : {1, 0})
                addPaths(table, name + (up == 1 ? 'u' : 'd'), ups + up, rates, chance * real.at(up));
            return;
        }
        double interest = 0;
        for (double& rate : rates) interest += std::exchange(rate, 100 * rate) * length;
        const double paid = tree.at(step, ups).value;
        rates.resize(tree.lastKept(), std::nan(""));
        rates.insert(rates.end(), {100 * interest / (step * length), chance, paid,
                                   paid == 0 ? 0 : chance * paid * std::exp(-interest)});
        table.rowNames.push_back(name.empty() ? "none" : name);
        table.rows.push_back(std::move(rates));
    }

    [[nodiscard]] WorkingTable byPath() const {
        WorkingTable table{"", {"Path"}};
        for (int step = 1; step <= tree.lastKept(); ++step) table.headings.push_back("Rate " + toText(step) + " (%)");
        table.headings.insert(table.headings.end(), {"Path's rate (%)", "Probability", "Payoff", "Discounted"});
        addPaths(table, "", 0, {}, 1);
        double sum = 0;
        for (const std::vector<double>& row : table.rows) sum += row.back();
        table.caption =
            "Each path is discounted at its own rates and weighed by its true probability. The last column sums to " +
            toText(sum, 6) + ", the same price.";
        return table;
    }
};

Workings trueWorkings(const DrawnTree& tree, const Problem& leg, const TreeMoves& moves, const Focus& focus) {
    const double discount = leg.market.discount(moves.stepLength);
    const double growth = std::exp((focus.drift - leg.market.dividendYield[0].today()) * moves.stepLength);
    const double up = (growth - std::exp(moves.logDown)) / (std::exp(moves.logUp) - std::exp(moves.logDown));
    if (!(up > 0 && up < 1))
        throw Error(ErrorCode::invalid, "drift",
                    "At this expected return the true probability of an up move is " + toText(up, 4) +
                        ". Use a return nearer the interest rate, or more steps.");
    const TrueRates rates{
        tree, {1 - moves.upProbability, moves.upProbability}, {1 - up, up}, discount, moves.stepLength};
    const auto hasRate = [&](int step, int ups) {
        return step < tree.lastKept() && std::isfinite(rates.at(step, ups));
    };
    Workings workings = tree.draw(
        focus, [&](int step, int ups) { return hasRate(step, ups) ? toText(100 * rates.at(step, ups), 3) + '%' : ""; });
    workings.tree->caption =
        hasRate(0, 0) ? "The third number is the rate at which to discount the next step's true expected value."
                      : "The continuation value is 0 today, so it has no rate of discount.";
    workings.lines.push_back({"True chance of up",
                              "(" + shown(growth) + " − " + shown(std::exp(moves.logDown)) + ") / (" +
                                  shown(std::exp(moves.logUp)) + " − " + shown(std::exp(moves.logDown)) + ')',
                              up});
    const auto [step, ups] = placeOfNode(workings.tree->nodes[workings.tree->selected].id);
    if (hasRate(step, ups)) {
        workings.lines.push_back({"True expected value",
                                  shown(up) + " × " + shown(tree.at(step + 1, ups + 1).value) + " + " + shown(1 - up) +
                                      " × " + shown(tree.at(step + 1, ups).value),
                                  tree.meanAfter(step, ups, rates.real)});
        workings.lines.push_back({"Discount rate",
                                  "ln(true expected value / continuation value) / " + shown(moves.stepLength),
                                  rates.at(step, ups)});
    }
    if (tree.lastKept() > 5) return workings;
    WorkingTable& paths = workings.tables.emplace_back(rates.byPath());
    if (const ActWords words(leg); words.goesOn())
        paths.caption +=
            " A path stops where the holder " + std::string(words.act().does) + ", with its value there for a payoff.";
    else if (!words.endsOnTouch())
        paths.caption += " A path stops at a touch, with its value there for a payoff.";
    return workings;
}

}  // namespace

JobPtr<Workings> binomialWorkings(const Binomial& method, const Problem& leg, const Focus& focus) {
    const TreeMoves moves = TreeMoves::of(leg, method.rule(), method.steps);
    const double discount = leg.market.discount(moves.stepLength);
    const auto tree = std::make_shared<DrawnTree>(
        leg, method.steps <= binomialStepsDrawn ? method.steps : 6,
        [=, spot = leg.lessEscrow().market.spot[0]](int step) { return spot * moves.growthTo(step, 0); },
        std::vector{1 - moves.upProbability, moves.upProbability}, discount);
    return convertedJob(
        rollBack(leg, binomialLattice(leg, moves), {.watcher = [tree](const SliceView& slice) { tree->keep(slice); }}),
        [=](const Estimate& /*priced*/) {
            Workings workings =
                focus.page == "true" ? trueWorkings(*tree, leg, moves, focus)
                : focus.page == "states"
                    ? tree->draw(focus,
                                 [&](int step, int ups) { return toText(statePrice(moves, discount, step, ups), 3); })
                    : tree->draw(focus);
            if (focus.page == "states") {
                workings.tree->caption = "The third number is the node's state price.";
                workings.tables.push_back(finalStates(leg.lessEscrow(), moves));
            }
            workings.summary =
                "Each node shows its price over its value. Choose one to see its arithmetic." +
                stepsDrawnNote(tree->lastDrawn(), method.steps) + workings.summary +
                (method.acceleration == Acceleration::none ? "" : " This is the tree before any acceleration.");
            workings.tree->markers = barrierMarkers(leg, true);
            workings.tables.push_back(movesTable(moves, discount));
            return workings;
        });
}

JobPtr<Workings> impliedTreeWorkings(const ImpliedTree& method, const Problem& leg, const Focus& focus) {
    const ImpliedNodes nodes = ImpliedNodes::of(leg, method);
    const int drawn = method.steps <= binomialStepsDrawn ? method.steps : 6;
    const Matrix ups(nodes.upChances.begin(), nodes.upChances.begin() + std::min(drawn + 1, method.steps));
    const auto tree = std::make_shared<DrawnTree>(
        leg, drawn, [](int /*step*/) { return 0.0; }, std::vector{0.5, 0.5}, leg.market.discount(nodes.stepLength));
    tree->setUpChances(ups);
    return convertedJob(
        rollBack(leg, impliedLattice(leg, nodes), {.watcher = [tree](const SliceView& slice) { tree->keep(slice); }}),
        [=](const Estimate& /*priced*/) {
            Workings workings = tree->draw(focus, [&](int step, int place) {
                return step < tree->lastKept() ? "p " + toText(ups[step][place], 3) : "";
            });
            workings.summary =
                "Each node shows its price over its value, and its own chance of an up move. Choose one to see its "
                "arithmetic." +
                stepsDrawnNote(tree->lastDrawn(), method.steps) + workings.summary;
            workings.tree->markers = barrierMarkers(leg, true);
            return workings;
        });
}

}  // namespace optionscope

#include "optionscope/analysis/given_factors.hpp"

#include <cmath>

#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/methods/trees/band.hpp"
#include "optionscope/methods/trees/binomial_lattice.hpp"
#include "optionscope/pricing/dispatch.hpp"

namespace optionscope {

std::optional<TreeMoves> givenFactorsOf(const Request& request) {
    const auto movesOf = [&](const auto* tree) -> std::optional<TreeMoves> {
        if (tree == nullptr || tree->tree != Tree::custom) return std::nullopt;
        const Problem problem = request.problem();
        if (Refusal refusal = whyNot(request.method, problem)) throw Error(*refusal);
        return TreeMoves::of(problem, tree->rule(), tree->steps);
    };
    const std::optional<TreeMoves> moves = movesOf(std::get_if<Binomial>(&request.method));
    return moves ? moves : movesOf(std::get_if<BinaryTree>(&request.method));
}

std::vector<Atom> finalNodesOf(const Problem& problem, TreeMoves moves, std::optional<double> drift) {
    if (drift && moves.spacing() > 0) {
        const double growth = std::exp(withDrift(problem.market, drift).growth(0, 0, moves.stepLength));
        moves.upProbability = (growth - std::exp(moves.logDown)) / (std::exp(moves.logUp) - std::exp(moves.logDown));
        if (!moves.isFreeOfArbitrage()) {
            throw Error(ErrorCode::invalid, "drift",
                        "At this expected return, one step's growth is not between the tree's down and up factors.");
        }
    }
    const Band band(problem, moves);
    const int lowest = band.lowest(moves.steps);
    std::vector<Atom> nodes;
    for (const double chance : binomialChances(moves.steps, moves.upProbability, lowest, band.highest(moves.steps))) {
        const int ups = lowest + static_cast<int>(nodes.size());
        nodes.push_back({problem.market.spot[0] * moves.growthTo(moves.steps, ups), chance});
    }
    return nodes;
}

}  // namespace optionscope

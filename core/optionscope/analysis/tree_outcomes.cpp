#include "optionscope/analysis/tree_outcomes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/analysis/given_factors.hpp"
#include "optionscope/math/lognormal.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/random/stream.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

struct FinalNodes {
    std::vector<double> prices;
    std::vector<double> chances;
};

Plot chancesPlot(const FinalNodes& nodes, const Problem& problem, const TreeMoves& moves, bool hasGivenFactors) {
    const double ownDeviation =
        moves.spacing() * std::sqrt(moves.steps * moves.upProbability * (1 - moves.upProbability));
    const Lognormal law{problem.forward(0, problem.timeLeft()),
                        hasGivenFactors ? ownDeviation : problem.logDeviation()};
    Plot plot{"The final nodes of a tree of " + toText(moves.steps) + (moves.steps == 1 ? " step" : " steps") +
                  ". Each bar's area is its node's probability" +
                  (hasGivenFactors ? ". The lognormal has the tree's own mean, and its variance of the log price."
                                   : ", and with more steps the bars fill the lognormal."),
              "Final price",
              "Probability density",
              {{"Lognormal", Role::contrast, Series::Style::dashed}, {"Nodes", Role::main, Series::Style::dots}},
              {{"", Role::main}}};
    const double likeliest = *std::max_element(nodes.chances.begin(), nodes.chances.end());
    const double half = std::exp(moves.spacing() / 2);
    for (std::size_t i = 0; i < nodes.prices.size(); ++i) {
        if (nodes.chances[i] < 1e-3 * likeliest) continue;
        const double price = nodes.prices[i];
        const double density = nodes.chances[i] / (price * half - price / half);
        plot.regions[0].boxes.push_back({price / half, price * half, 0, density});
        if (moves.steps <= 1000) plot.series[1].add(price, density);
    }
    for (int i = -100; law.logDeviation > 0 && i <= 100; ++i)
        plot.series[0].add(law.atScore(0.035 * i), law.density(law.atScore(0.035 * i)));
    return plot;
}

Plot drawsPlot(const FinalNodes& nodes, const Problem& problem) {
    if (!isPathIndependent(problem.contract))
        throw Error(ErrorCode::unsupported, "contract.type",
                    "Draws from the final nodes price only what depends on the final price alone.");
    std::vector<double> paid(nodes.prices.size());
    payoffOf(problem.contract, nodes.prices, paid);
    for (double& amount : paid) amount *= problem.discount(problem.timeLeft());
    const double price = std::inner_product(paid.begin(), paid.end(), nodes.chances.begin(), 0.0);
    std::vector<double> cumulative(nodes.chances.size());
    std::partial_sum(nodes.chances.begin(), nodes.chances.end(), cumulative.begin());

    Plot plot{
        "Three runs that each draw final nodes by their probabilities. The mean discounted payoff nears the tree's own "
        "price, held to expiry.",
        "Draws",
        "Mean discounted payoff",
        {},
        {},
        {{"The tree " + toText(price, 6), price}},
        true};
    for (const Role role : {Role::main, Role::contrast, Role::quiet}) {
        RandomStream stream(1, plot.series.size());
        Series& run = plot.series.emplace_back(Series{"Run " + std::to_string(plot.series.size() + 1), role});
        double sum = 0;
        for (int count = 1, next = 10; count <= 100'000; ++count) {
            sum +=
                paid[std::lower_bound(cumulative.begin(), cumulative.end() - 1, stream.uniform()) - cumulative.begin()];
            if (count < next) continue;
            run.add(count, sum / count);
            next += next / 20 + 1;
        }
    }
    return plot;
}

}  // namespace

Plot treeOutcomes(const TreeOutcomesRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    Binomial method;
    if (const auto* own = std::get_if<Binomial>(&request.method)) method = own->settled(problem);
    if (const auto* own = std::get_if<BinaryTree>(&request.method))
        method = {own->steps, own->tree, Acceleration::none, own->up, own->down};
    // Only the final prices matter here, which a vanilla on the same first level lays out alike.
    const std::vector<Level> levels = levelsOf(problem.contract);
    const Problem plain = problem.with(Vanilla{.strike = levels.empty() ? problem.market.spot[0] : levels.front().price,
                                               .expiry = problem.timeLeft()});
    if (Refusal refusal = refuseUnlessFlat(plain, "This picture of a tree")) throw Error(*refusal);
    if (Refusal refusal = Binomial{method.steps, method.tree, Acceleration::none, method.up, method.down}.whyNot(plain))
        throw Error(*refusal);
    const TreeMoves moves = TreeMoves::of(plain, method.rule(), method.steps);
    if (moves.spacing() < 1e-12)
        throw Error(ErrorCode::unsupported, "model.volatility",
                    "With no volatility or no time, the tree has one final node.");
    FinalNodes nodes;
    for (const Atom& node : finalNodesOf(plain, moves)) {
        nodes.prices.push_back(node.value);
        nodes.chances.push_back(node.probability);
    }
    return request.draws ? drawsPlot(nodes, problem) : chancesPlot(nodes, problem, moves, method.tree == Tree::custom);
}

}  // namespace optionscope

#include "optionscope/methods/trees/binomial.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "optionscope/methods/trees/rollback.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// Wide enough to step over the ripples that nodes crossing the strike put in a tree's price.
constexpr double bumpSize = 0.04;

Error invalidSteps(const std::string& reason) { return {ErrorCode::invalid, "method.steps", reason}; }

/// About half, and odd or even like the whole, because odd and even trees converge along different curves.
int halfOf(int steps) { return steps / 2 + (steps / 2 + steps) % 2; }

int coarsestSteps(const Binomial& method, int steps) {
    return method.acceleration == Acceleration::richardson ? halfOf(steps) : steps;
}

bool works(const Binomial& method, const Problem& problem, int steps) {
    return Lattice::of(problem, method.tree, coarsestSteps(method, steps)).isFreeOfArbitrage();
}

Error refuseProbability(const Binomial& method, const Problem& problem) {
    const std::string fault = "With " + toText(method.steps) + (method.steps == 1 ? " step" : " steps") +
                              " this tree's probability of an up move is not between 0 and 1. ";
    const int stride = method.tree == Tree::leisenReimer ? 2 : 1;
    int failing = 0;
    int enough = (Binomial::stepLimit - method.steps) / stride;
    if (!works(method, problem, method.steps + stride * enough)) {
        return invalidSteps(fault + "No number of steps mends that here; the forward tree works.");
    }
    while (enough - failing > 1) {
        const int middle = (failing + enough) / 2;
        (works(method, problem, method.steps + stride * middle) ? enough : failing) = middle;
    }
    return invalidSteps(fault + "Use at least " + toText(method.steps + stride * enough) +
                        " steps, or the forward tree.");
}

JobPtr<Estimate> priceOnTree(const Problem& problem, Tree tree, int steps, bool greeks) {
    const Lattice lattice = Lattice::of(problem, tree, steps);
    if (!greeks) return rollBack(problem, lattice, false);

    // Nodes that all but coincide give no slopes.
    const bool nodeGreeks = lattice.logUp - lattice.logDown > 1e-6;
    const std::array notInNodes{Greek::vega, Greek::rho};
    Bumps bumps(problem, nodeGreeks ? std::span<const Greek>(notInNodes) : allGreeks, bumpSize);
    // A shift can tip a tree into arbitrage. The forward tree never is, so it then supplies the differences.
    const bool shiftsWork =
        std::all_of(bumps.scenarios().begin(), bumps.scenarios().end(),
                    [&](const Problem& shifted) { return Lattice::of(shifted, tree, steps).isFreeOfArbitrage(); });
    if (shiftsWork) {
        return priceWithBumps(std::move(bumps), [=](const Problem& shifted) {
            return rollBack(shifted, Lattice::of(shifted, tree, steps), nodeGreeks);
        });
    }
    return std::make_unique<SeriesJob<Estimate>>(
        2,
        [=](std::size_t index) { return priceOnTree(problem, index == 0 ? tree : Tree::forward, steps, index == 1); },
        [](std::span<const Estimate> priced) -> std::optional<Estimate> {
            if (priced.empty()) return std::nullopt;
            Estimate estimate = priced.back();
            estimate.price = priced.front().price;
            if (estimate.greeks && estimate.price != priced.back().price) {
                estimate.warnings.emplace_back(
                    "The Greeks are from the forward tree: this tree's probabilities do not survive a shift of its "
                    "inputs.");
            }
            return estimate;
        });
}

JobPtr<Estimate> extrapolate(const Problem& problem, Tree tree, int steps, bool greeks) {
    const std::array sizes{halfOf(steps), steps};
    // The error falls as 1 / steps, but as 1 / steps² for a European option on the Leisen-Reimer tree.
    const bool secondOrder = tree == Tree::leisenReimer && !exercisesEarly(problem.contract);
    const bool neverNegative =
        std::holds_alternative<Vanilla>(problem.contract) || std::holds_alternative<Digital>(problem.contract);
    const double weight = 1 / (std::pow(static_cast<double>(sizes[1]) / sizes[0], secondOrder ? 2 : 1) - 1);
    return std::make_unique<SeriesJob<Estimate>>(
        2, [=](std::size_t index) { return priceOnTree(problem, tree, sizes.at(index), greeks); },
        [weight, neverNegative](std::span<const Estimate> priced) -> std::optional<Estimate> {
            if (priced.size() < 2) return std::nullopt;
            Estimate change = priced[1];
            addScaled(change, -1, priced[0]);
            Estimate estimate = priced[1];
            if (neverNegative && estimate.price + weight * change.price < 0) {
                estimate.warnings.emplace_back("Extrapolation gave a negative price, so this is the finer tree's own.");
            } else {
                addScaled(estimate, weight, change);
            }
            return estimate;
        });
}

}  // namespace

Refusal Binomial::whyNot(const Problem& problem) const {
    if (Refusal refusal = refuseUnlessFlat(problem, "This tree")) return refusal;
    if (!isPathIndependent(problem.contract)) {
        return unsupported(
            "This tree forgets the path and follows one asset, so it takes only vanillas, digitals and forwards with "
            "one expiry.");
    }
    if (std::holds_alternative<Portfolio>(problem.contract) && exercisesEarly(problem.contract)) {
        return unsupported("The legs of a portfolio are exercised one by one, so price each on its own tree.");
    }
    if (Refusal refusal = refuseWideSpread(problem)) return refusal;
    if (tree == Tree::leisenReimer && steps % 2 == 0) {
        return invalidSteps("The Leisen-Reimer tree takes an odd number of steps, such as " + toText(steps - 1) + '.');
    }
    if (acceleration == Acceleration::richardson && steps < 3) {
        return invalidSteps("Richardson extrapolation needs at least 3 steps.");
    }
    if (!works(*this, problem, steps)) return refuseProbability(*this, problem);
    return std::nullopt;
}

JobPtr<Estimate> Binomial::start(const Problem& problem, bool greeks) const {
    return acceleration == Acceleration::richardson ? extrapolate(problem, tree, steps, greeks)
                                                    : priceOnTree(problem, tree, steps, greeks);
}

Binomial Binomial::draft(const Problem& /*problem*/) const { return {std::min(steps, 301), tree, acceleration}; }

}  // namespace optionscope

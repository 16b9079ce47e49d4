#include "optionscope/analysis/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/final_price.hpp"
#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/analysis/given_factors.hpp"
#include "optionscope/analysis/law_density.hpp"
#include "optionscope/analysis/outcomes.hpp"
#include "optionscope/analysis/piecewise_law.hpp"
#include "optionscope/analysis/returns.hpp"
#include "optionscope/analysis/sampling_errors.hpp"
#include "optionscope/analysis/sheet_flows.hpp"
#include "optionscope/math/poisson.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

Density lognormalLike(const Density& subject) {
    return exactDensity("Lognormal, same variance",
                        Lognormal::withMoments(subject.mean, std::pow(subject.standardDeviation, 2)));
}

/// Of the same variance, unless that is infinite or comes from the far tail alone.
Density lognormalLike(const Density& subject, const PriceLaw& law) {
    const double atTheMoney =
        logDeviationImpliedBy([&](Right right, double strike) { return law.option(right, strike); }, law.mean(), 0)
            .value_or(0);
    if (Lognormal::withMoments(law.mean(), law.variance()).logDeviation <= 2 * atTheMoney)
        return lognormalLike(subject);
    return exactDensity("Lognormal, same at-the-money price", {law.mean(), atTheMoney});
}

/// The chance that sign × payoff is above zero. Adds the prices at which that begins or ends to `breaks`.
double chanceOfSign(double sign, const RealFunction& payoff, const std::vector<Level>& levels, const PriceLaw& law,
                    std::vector<double>& breaks) {
    if (law.variance() == 0) return sign * payoff(law.mean()) > 0 ? 1 : 0;
    const auto gainAt = [&](double logPrice) { return sign * payoff(std::exp(logPrice)); };
    // A payoff bends only at its levels, so with those in the grid no stretch that pays can hide between two points.
    std::vector<double> grid = evenGrid(-200, 200, 100);
    for (const double price : pricesOf(levels)) {
        if (price > 0) grid.insert(grid.end(), {std::log(price) - 1e-9, std::log(price) + 1e-9});
    }
    std::sort(grid.begin(), grid.end());

    bool gains = gainAt(grid.front()) > 0;
    double chance = (sign * payoff(0) > 0 ? law.chanceOfZero() : 0) + (gains ? 1 - law.chanceOfZero() : 0);
    for (const double logPrice : signChanges(gainAt, grid)) {
        gains = !gains;
        chance += (gains ? 1 : -1) * law.tail(Right::call, breaks.emplace_back(std::exp(logPrice))).chance;
    }
    return std::clamp(chance, 0.0, 1.0);
}

Distribution exactDistribution(const Problem& problem, const FinalPrice& final) {
    const PriceLaw& law = *final.law();
    const RealFunction payoff = finalPayoffOf(problem);
    const std::vector<Level> levels = levelsOf(problem.contract);
    std::vector<double> breaks;
    const double paying = chanceOfSign(1, payoff, levels, law, breaks);
    const double owing = chanceOfSign(-1, payoff, levels, law, breaks);

    Distribution result{final.density("Final price", breaks), {}, levels, paying, owing};
    Density& price = result.subject;
    for (std::size_t i = 0; i < price.x.size(); ++i) {
        const double amount = payoff(price.x[i]);
        price.paying.push_back(amount > 0 ? price.density[i] : 0);
        if (owing > 0) price.owing.push_back(amount < 0 ? price.density[i] : 0);
    }
    if (!final.isLognormal() && price.mean > 0) result.comparisons.push_back(lognormalLike(price, law));
    return result;
}

/// The final prices of a tree whose factors are given.
Distribution treeDistribution(const DistributionRequest& request, const TreeMoves& moves) {
    const Problem problem = request.problem();
    const RealFunction payoff = finalPayoffOf(problem);
    std::vector<PiecewiseLaw::Piece> pieces;
    double paying = 0;
    double owing = 0;
    for (const Atom& node : finalNodesOf(problem, moves, request.drift)) {
        pieces.push_back({node.value, node.value, node.probability});
        const double amount = payoff ? payoff(node.value) : 0;
        if (amount != 0) (amount > 0 ? paying : owing) += node.probability;
    }
    Distribution result{PiecewiseLaw(std::move(pieces)).density("Final price"), {}, levelsOf(problem.contract)};
    if (!payoff) return result;
    result.payingProbability = std::min(paying, 1.0);
    result.owingProbability = std::min(owing, 1.0);
    return result;
}

/// The Poisson law of the number of jumps by expiry.
Distribution jumpCounts(const Problem& problem) {
    if (jumpsOf(problem.model).empty() && problem.stepping().jumpsPerPath == 0)
        throw Error(ErrorCode::unsupported, "of", "This model has no Poisson jumps to count.");
    const double expected = problem.stepping().jumpsPerPath;
    Density counts{"Number of jumps", expected, std::sqrt(expected)};
    double below = 0;
    for (auto count = static_cast<int>(std::max(expected - poissonReach(expected), 0.0));
         count < expected + poissonReach(expected); ++count) {
        const double chance = poissonChance(count, expected);
        below += chance;
        while (counts.quantiles.size() < quantileLevels.size() && quantileLevels.at(counts.quantiles.size()) <= below)
            counts.quantiles.push_back(count);
        if (chance > 1e-9) counts.atoms.push_back({static_cast<double>(count), chance});
    }
    return {std::move(counts)};
}

/// For each path: the final price or the contract's statistic, and the payoff if it is held to expiry.
JobPtr<Samples> sampleUnderlying(const DistributionRequest& request, bool ofStatistic) {
    Problem problem = request.problem();
    problem.contract = heldToExpiry(problem.contract);
    const MonteCarlo sampling = samplingOf(request);
    const auto timeline = std::make_shared<const Timeline>(sampling.timeline(problem));
    const auto keep = [=, asset = request.asset, legs = legsOf(problem.contract)](
                          std::size_t date, const Scenario& scenario, Samples& kept) {
        if (date < timeline->steps()) return;
        append(kept[0], ofStatistic ? *scenario.payoff().statistic() : scenario.paths().price(asset));
        append(kept[1], totalAtEnd(scenario, legs));
    };
    return samplePaths(problem, sampling,
                       {.timeline = timeline, .style = {true, request.drift}, .series = 2, .keep = keep});
}

Distribution underlyingDistribution(const DistributionRequest& request, const Samples& samples, bool ofStatistic) {
    const bool hasOneAsset = request.market.assetCount() == 1;
    Distribution result =
        sampledDistribution(std::string(ofStatistic ? statisticNameOf(request.contract) : "Final price"), samples[0],
                            samples[1], ofStatistic || hasOneAsset ? levelsOf(request.contract) : std::vector<Level>{});
    const Density& subject = result.subject;
    const FinalPrice final(request);
    const bool mayBeLognormal = ofStatistic ? subject.quantiles.front() > 0 : !final.isLognormal() && subject.mean > 0;
    if (mayBeLognormal) result.comparisons.push_back(lognormalLike(subject));
    if (final.law() != nullptr && (!ofStatistic || hasOneAsset)) {
        result.comparisons.push_back(final.density(ofStatistic           ? "Final price"
                                                   : final.isLognormal() ? "Exact lognormal"
                                                   : final.isFromGrid()  ? "From a grid"
                                                                         : "Exact"));
    }
    return result;
}

/// With given factors, nothing may be drawn from the model's volatility.
void refuseBeyondTree(const DistributionRequest& request, const Problem& problem) {
    if (request.of == Quantity::returns) {
        throw Error(ErrorCode::unsupported, "method.tree",
                    "With given up and down factors, every return is one of those two.");
    }
    if (!problem.paysDividends() && horizonOf(problem.contract) == problem.timeLeft()) return;
    throw Error(ErrorCode::unsupported, "method.tree",
                "With given up and down factors, distributions are drawn only without cash dividends, and for a "
                "contract that ends with the tree. Workings shows the whole tree.");
}

JobPtr<Distribution> startTotalPaid(const DistributionRequest& request) {
    if (!agendaOf(request.contract))
        throw Error(ErrorCode::unsupported, "of",
                    R"("paid" is for a term sheet. For any other contract, use "payoff".)");
    if (givenFactorsOf(request)) {
        throw Error(ErrorCode::unsupported, "method.tree",
                    "With given up and down factors, the distribution of what a term sheet pays is not drawn.");
    }
    return convertedJob(
        sampleTotalsPaid(request.problem(), samplingOf(request), request.drift),
        [](const std::vector<double>& totals) { return sampledDistribution("Total paid", totals, totals); });
}

JobPtr<Distribution> startOfQuantity(const DistributionRequest& request) {
    const Problem problem = request.problem();
    if (request.of == Quantity::jumps) return finishedJob(jumpCounts(problem));
    const std::optional<TreeMoves> givenFactors = givenFactorsOf(request);
    if (givenFactors) refuseBeyondTree(request, problem);
    if (Refusal refusal = refuseWideDistribution(problem)) throw Error(*refusal);
    if (request.of == Quantity::payoff || request.of == Quantity::profit) return startOutcomes(request);
    if (request.of == Quantity::paid) return startTotalPaid(request);
    if (givenFactors) return finishedJob(treeDistribution(request, *givenFactors));
    if (isPathIndependent(problem.contract) && request.of != Quantity::returns) {
        const FinalPrice final(request);
        if (final.law() != nullptr) return finishedJob(exactDistribution(problem, final));
    }

    if (Refusal refusal = whyNoPaths(problem)) throw Error(*refusal);
    if (request.of == Quantity::returns) return startReturns(request);
    const bool ofStatistic = request.of == Quantity::underlying && !statisticNameOf(problem.contract).empty();
    return convertedJob(sampleUnderlying(request, ofStatistic),
                        [=](const Samples& samples) { return underlyingDistribution(request, samples, ofStatistic); });
}

/// A term sheet may have stopped long before, so nothing is said of where it pays.
JobPtr<Distribution> startPriceOnLastDate(DistributionRequest request) {
    const bool hasOneAsset = request.market.assetCount() == 1;
    const std::vector<Level> levels = hasOneAsset ? levelsOf(request.contract) : std::vector<Level>{};
    const double last = expiryOf(request.contract);
    request.contract = hasOneAsset ? Contract(Forward{.strike = 0, .expiry = last}) : Basket{.expiry = last};
    request.of = Quantity::price;
    return convertedJob(startOfQuantity(request), [levels](Distribution distribution) {
        distribution.subject.paying.clear();
        distribution.subject.owing.clear();
        distribution.payingProbability = distribution.owingProbability = std::nullopt;
        if (distribution.standardErrors) distribution.standardErrors->payingProbability.reset();
        distribution.levels = levels;
        return distribution;
    });
}

/// A term sheet's choices have no one name.
std::string_view actOfLegs(const Contract& contract) {
    const std::vector<Leg> legs = legsOf(contract);
    const bool acts = std::any_of(legs.begin(), legs.end(), [](const Leg& leg) {
        return exercisesEarly(asContract(leg.contract)) && !agendaOf(asContract(leg.contract));
    });
    return acts ? earlyActOf(contract).does : "";
}

}  // namespace

std::vector<double> pricesOf(const std::vector<Level>& levels) {
    std::vector<double> prices(levels.size());
    std::transform(levels.begin(), levels.end(), prices.begin(), [](const Level& level) { return level.price; });
    return prices;
}

void checkDrift(std::optional<double> drift, double time, const Checker& request) {
    if (std::abs(drift.value_or(0)) * time > 100)
        request.at(driftField.name).refuse("Expected return × expiry may be at most 100.", ErrorCode::limit);
}

void DistributionRequest::check(const Checker& checker) const {
    Request::check(checker);
    checkAsset(asset, checker);
    checkDrift(drift, horizon.value_or(expiryOf(contract)), checker);
    if (horizon && of != Quantity::profit && of != Quantity::payoff)
        checker.at("horizon").refuse("A horizon is for the distribution of a profit or a payoff.");
    if (horizon) checkLaterDate(*horizon, *this, checker.at("horizon"));
    if (!horizon && volatilityShift != 0) checker.at("volatilityShift").refuse("A volatility shift needs a horizon.");
}

JobPtr<Distribution> startDistribution(const DistributionRequest& given) {
    const Warnings warnings = validate(given);
    if (isValuedAtHorizon(given)) {
        return convertedJob(startOutcomesAtHorizon(given), [warnings](Distribution distribution) {
            setWarnings(distribution, warnings);
            return distribution;
        });
    }
    DistributionRequest request = given;
    request.contract = withAssetsHeld(given);
    const bool isOfPrice = request.of == Quantity::underlying || request.of == Quantity::price;
    const bool fitsChoices =
        holdsSheetWithChoices(request.contract) &&
        (request.of == Quantity::payoff || request.of == Quantity::profit || request.of == Quantity::paid);
    return convertedJob(
        isOfPrice && holdsSheet(request.contract) ? startPriceOnLastDate(request) : startOfQuantity(request),
        [name = statisticNameOf(request.contract), act = actOfLegs(request.contract), fitsChoices,
         warnings](Distribution distribution) {
            setWarnings(distribution, warnings);
            distribution.statisticName = name;
            distribution.act = act;
            distribution.fitsChoices = fitsChoices;
            return distribution;
        });
}

}  // namespace optionscope

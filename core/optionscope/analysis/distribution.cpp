#include "optionscope/analysis/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/law_density.hpp"
#include "optionscope/analysis/returns.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/poisson.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"

namespace optionscope {
namespace {

/// An asset's final price, at the request's drift.
class FinalPrice {
public:
    explicit FinalPrice(const DistributionRequest& request) {
        Problem problem = request.problem();
        problem.market = withDrift(problem.market, request.drift);
        const double time = problem.timeLeft();
        likeness_ = {problem.forward(request.asset, time) * std::exp(convexityOf(problem.model, time)),
                     problem.spread(request.asset)};
        const bool hasLognormalModel = std::holds_alternative<BlackScholes>(problem.model) ||
                                       std::holds_alternative<BlackScholesVasicek>(problem.model);
        isLognormal_ = time == 0 || (hasLognormalModel && problem.market.dividendsBy(time).empty());
        law_ = isLognormal_ ? lognormalLaw(likeness_.mean, likeness_.logDeviation)
                            : exactLawOf(problem, request.asset, time);
    }

    /// Null if only simulation can tell.
    [[nodiscard]] const PriceLaw* law() const { return law_.get(); }
    [[nodiscard]] bool isLognormal() const { return isLognormal_; }
    [[nodiscard]] Density density(std::string label, std::span<const double> breaks = {}) const {
        return isLognormal_ ? exactDensity(std::move(label), likeness_, breaks)
                            : lawDensity(std::move(label), *law_, likeness_.logDeviation, breaks);
    }

private:
    Lognormal likeness_;
    bool isLognormal_ = false;
    PriceLawPtr law_;
};

Density lognormalLike(const Density& subject) {
    return exactDensity("Lognormal, same variance",
                        Lognormal::withMoments(subject.mean, std::pow(subject.standardDeviation, 2)));
}

/// Of the same variance, unless that is infinite or comes from the far tail alone.
Density lognormalLike(const Density& subject, const PriceLaw& law) {
    const double atTheMoney =
        spreadImpliedBy([&](Right right, double strike) { return law.option(right, strike); }, law.mean(), 0)
            .value_or(0);
    if (Lognormal::withMoments(law.mean(), law.variance()).logDeviation <= 2 * atTheMoney)
        return lognormalLike(subject);
    return exactDensity("Lognormal, same at-the-money price", {law.mean(), atTheMoney});
}

std::vector<double> pricesOf(const std::vector<Level>& levels) {
    std::vector<double> prices(levels.size());
    std::transform(levels.begin(), levels.end(), prices.begin(), [](const Level& level) { return level.price; });
    return prices;
}

Distribution exactDistribution(const Contract& contract, const FinalPrice& final) {
    const PriceLaw& law = *final.law();
    const auto payoffAt = [&](double logPrice) { return payoffOf(contract, std::exp(logPrice)); };
    // A payoff bends only at its levels, so with those in the grid no stretch that pays can hide between two points.
    std::vector<double> grid = evenGrid(-200, 200, 100);
    for (const double price : pricesOf(levelsOf(contract))) {
        if (price > 0) grid.insert(grid.end(), {std::log(price) - 1e-9, std::log(price) + 1e-9});
    }
    std::sort(grid.begin(), grid.end());

    std::vector<double> breaks;
    bool pays = payoffAt(grid.front()) > 0;
    double probability = (payoffOf(contract, 0.0) > 0 ? law.chanceOfZero() : 0) + (pays ? 1 - law.chanceOfZero() : 0);
    for (const double logPrice : signChanges(payoffAt, grid)) {
        pays = !pays;
        probability += (pays ? 1 : -1) * law.tail(Right::call, breaks.emplace_back(std::exp(logPrice))).chance;
    }
    if (law.variance() == 0) probability = payoffOf(contract, law.mean()) > 0 ? 1 : 0;

    Distribution result{
        final.density("Final price", breaks), {}, levelsOf(contract), std::clamp(probability, 0.0, 1.0)};
    Density& price = result.subject;
    for (std::size_t i = 0; i < price.x.size(); ++i)
        price.paying.push_back(payoffOf(contract, price.x[i]) > 0 ? price.density[i] : 0);
    if (!final.isLognormal() && price.mean > 0) result.comparisons.push_back(lognormalLike(price, law));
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

/// For each path: what was asked for, and the payoff in money of the last expiry.
JobPtr<Samples> sampleOutcomes(const DistributionRequest& request, bool ofStatistic) {
    const Problem problem = request.problem();
    const MonteCarlo sampling = samplingOf(request);
    const auto timeline = std::make_shared<const Timeline>(sampling.timeline(problem));
    const auto keep = [=, asset = request.asset](std::size_t date, const Scenario& scenario, Samples& kept) {
        if (date < timeline->steps()) return;
        append(kept[0], ofStatistic ? *scenario.payoff().statistic() : scenario.paths().price(asset));
        Column payoff = scenario.presentValue();
        compute(
            payoff, [](Lanes value, Lanes discount) { return value / discount; }, payoff, scenario.paths().discount());
        append(kept[1], payoff);
    };
    return samplePaths(problem, sampling,
                       {.timeline = timeline, .style = {true, request.drift}, .series = 2, .keep = keep});
}

Distribution sampled(std::string label, const std::vector<double>& values, const std::vector<double>& gains,
                     std::vector<Level> levels) {
    std::vector<bool> pays(gains.size());
    std::transform(gains.begin(), gains.end(), pays.begin(), [](double gain) { return gain > 0; });
    const double share =
        static_cast<double>(std::count(pays.begin(), pays.end(), true)) / static_cast<double>(pays.size());
    return {histogram(std::move(label), values, pays, levels.empty() ? std::vector{0.0} : pricesOf(levels)),
            {},
            std::move(levels),
            share};
}

Distribution underlyingDistribution(const DistributionRequest& request, const Samples& samples, bool ofStatistic) {
    const bool hasOneAsset = request.market.assetCount() == 1;
    Distribution result =
        sampled(std::string(ofStatistic ? statisticNameOf(request.contract) : "Final price"), samples[0], samples[1],
                ofStatistic || hasOneAsset ? levelsOf(request.contract) : std::vector<Level>{});
    const Density& subject = result.subject;
    const FinalPrice final(request);
    const bool mayBeLognormal = ofStatistic ? subject.quantiles.front() > 0 : !final.isLognormal() && subject.mean > 0;
    if (mayBeLognormal) result.comparisons.push_back(lognormalLike(subject));
    if (final.law() != nullptr && (!ofStatistic || hasOneAsset)) {
        result.comparisons.push_back(final.density(ofStatistic           ? "Final price"
                                                   : final.isLognormal() ? "Exact lognormal"
                                                                         : "Exact"));
    }
    return result;
}

Distribution profitDistribution(std::vector<double> profits, double cost) {
    for (double& profit : profits) profit -= cost;
    Distribution result = sampled("Profit", profits, profits, {});
    result.cost = cost;
    std::sort(profits.begin(), profits.end());
    for (const double confidence : {0.95, 0.99}) {
        const auto worst = static_cast<std::size_t>((1 - confidence) * static_cast<double>(profits.size()));
        result.risks.push_back({confidence, -profits[worst], -Moments::of({profits.data(), worst + 1}).mean});
    }
    return result;
}

JobPtr<Distribution> startOfQuantity(const DistributionRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    if (request.of == Quantity::jumps) return finishedJob(jumpCounts(problem));
    if (Refusal refusal = refuseWideSpread(problem)) throw Error(*refusal);
    if (isPathIndependent(problem.contract) && (request.of == Quantity::underlying || request.of == Quantity::price)) {
        const FinalPrice final(request);
        if (final.law() != nullptr) return finishedJob(exactDistribution(problem.contract, final));
    }

    if (Refusal refusal = whyNoPaths(problem)) throw Error(*refusal);
    if (request.of == Quantity::returns) return startReturns(request);
    if (request.of == Quantity::payoff) {
        return convertedJob(sampleOutcomes(request, false),
                            [](const Samples& samples) { return sampled("Payoff", samples[1], samples[1], {}); });
    }
    if (request.of == Quantity::profit) {
        return chainedJob(startPremium(problem), 0.3, [=](const Result& premium) {
            const double cost = premium.price / problem.discount(problem.timeLeft());
            return convertedJob(sampleOutcomes(request, false),
                                [cost](Samples samples) { return profitDistribution(std::move(samples[1]), cost); });
        });
    }

    const bool ofStatistic = request.of == Quantity::underlying && !statisticNameOf(problem.contract).empty();
    return convertedJob(sampleOutcomes(request, ofStatistic),
                        [=](const Samples& samples) { return underlyingDistribution(request, samples, ofStatistic); });
}

}  // namespace

void DistributionRequest::check(const Checker& checker) const {
    Request::check(checker);
    checkAsset(asset, checker);
    if (std::abs(drift.value_or(0)) * expiryOf(contract) > 100)
        checker.at("drift").refuse("Expected return × expiry may be at most 100.", ErrorCode::limit);
}

JobPtr<Distribution> startDistribution(const DistributionRequest& request) {
    return convertedJob(startOfQuantity(request),
                        [name = statisticNameOf(request.contract)](Distribution distribution) {
                            distribution.statisticName = name;
                            return distribution;
                        });
}

}  // namespace optionscope

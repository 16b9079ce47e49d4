#include "optionscope/analysis/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/returns.hpp"
#include "optionscope/math/moments.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

Lognormal finalPriceLaw(const DistributionRequest& request) {
    Market market = request.market;
    market.rate = request.drift.value_or(market.rate);
    return priceLawOf(request.model, market, request.asset, expiryOf(request.contract));
}

std::vector<double> pricesOf(const std::vector<Level>& levels) {
    std::vector<double> prices(levels.size());
    std::transform(levels.begin(), levels.end(), prices.begin(), [](const Level& level) { return level.price; });
    return prices;
}

Distribution exactDistribution(const Contract& contract, const Lognormal& law) {
    const auto payoffAt = [&](double score) { return payoffOf(contract, law.atScore(score)); };
    // A payoff bends only at its levels, so with those in the grid no stretch that pays can hide between two points.
    std::vector<double> scores = evenGrid(-38, 38, 76);
    for (const double price : pricesOf(levelsOf(contract))) {
        if (law.logDeviation > 0 && std::abs(law.scoreOf(price)) < 38)
            scores.insert(scores.end(), {law.scoreOf(price) - 1e-9, law.scoreOf(price) + 1e-9});
    }
    std::sort(scores.begin(), scores.end());

    bool pays = payoffAt(scores.front()) > 0;
    double probability = 0;
    double from = -unbounded;
    std::vector<double> breaks;
    for (const double score : signChanges(payoffAt, scores)) {
        if (pays) probability += normalCdf(score) - normalCdf(from);
        pays = !pays;
        from = score;
        breaks.push_back(law.atScore(score));
    }
    if (pays) probability += normalCdf(-from);

    Density price = exactDensity("Final price", law, breaks);
    for (std::size_t i = 0; i < price.x.size(); ++i)
        price.paying.push_back(payoffOf(contract, price.x[i]) > 0 ? price.density[i] : 0);
    return {std::move(price), {}, levelsOf(contract), probability};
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
        scale(payoff, 1 / scenario.paths().discount());
        append(kept[1], payoff);
    };
    return samplePaths(problem, sampling,
                       {.timeline = timeline, .realism = {true, request.drift}, .series = 2, .keep = keep});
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
    if (ofStatistic && subject.quantiles.front() > 0) {
        result.comparisons.push_back(exactDensity(
            "Lognormal, same variance", Lognormal::withMoments(subject.mean, std::pow(subject.standardDeviation, 2))));
    }
    if (!ofStatistic || hasOneAsset)
        result.comparisons.push_back(
            exactDensity(ofStatistic ? "Final price" : "Exact lognormal", finalPriceLaw(request)));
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
    const Problem problem = problemToDraw(request);
    if (request.of == Quantity::returns) return startReturns(request);
    if (request.of == Quantity::payoff) {
        return convertedJob(sampleOutcomes(request, false),
                            [](const Samples& samples) { return sampled("Payoff", samples[1], samples[1], {}); });
    }
    if (request.of == Quantity::profit) {
        return chainedJob(startPremium(problem), 0.3, [=](const Result& premium) {
            const double cost = premium.price / problem.market.discount(problem.timeLeft());
            return convertedJob(sampleOutcomes(request, false),
                                [cost](Samples samples) { return profitDistribution(std::move(samples[1]), cost); });
        });
    }
    if (isPathIndependent(problem.contract))
        return finishedJob(exactDistribution(problem.contract, finalPriceLaw(request)));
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

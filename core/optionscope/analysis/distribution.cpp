#include "optionscope/analysis/distribution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/math/moments.hpp"

namespace optionscope {
namespace {

std::vector<double> pricesOf(const std::vector<Level>& levels) {
    std::vector<double> prices;
    prices.reserve(levels.size());
    for (const Level& level : levels) prices.push_back(level.price);
    std::sort(prices.begin(), prices.end());
    return prices;
}

bool paysAt(const Contract& contract, double price) {
    std::array payoff{0.0};
    payoffOf(contract, std::array{price}, payoff);
    return payoff[0] > 0;
}

/// A payoff starts or stops only at a level, so one price settles each stretch between two.
double exactPayingProbability(const Contract& contract, const Lognormal& law, const std::vector<double>& breaks) {
    if (law.logDeviation == 0) return paysAt(contract, law.mean) ? 1 : 0;
    double probability = 0;
    for (std::size_t i = 0; i <= breaks.size(); ++i) {
        const double from = i == 0 ? 0 : breaks[i - 1];
        const bool last = i == breaks.size();
        if (!paysAt(contract, last ? 2 * from + law.mean : (from + breaks[i]) / 2)) continue;
        probability += last ? normalCdf(-law.scoreOf(from)) : law.cdf(breaks[i]) - law.cdf(from);
    }
    return probability;
}

Distribution exactDistribution(const Problem& problem, const Lognormal& law) {
    const std::vector<Level> levels = levelsOf(problem.contract);
    const std::vector<double> breaks = pricesOf(levels);
    Density price = exactDensity("Final price", law, breaks);
    for (std::size_t i = 0; i < price.x.size(); ++i) {
        price.paying.push_back(paysAt(problem.contract, price.x[i]) ? price.density[i] : 0);
    }
    return {std::move(price), {}, levels, exactPayingProbability(problem.contract, law, breaks)};
}

Distribution sampledDistribution(const Problem& problem, const Lognormal& law, const Outcomes& outcomes) {
    const std::vector<Level> levels = levelsOf(problem.contract);
    std::vector<double> pays;
    pays.reserve(outcomes.presentValue.size());
    for (const double value : outcomes.presentValue) pays.push_back(value > 0 ? 1 : 0);
    Density subject =
        histogram(std::string(statisticNameOf(problem.contract)), outcomes.statistic, pays, pricesOf(levels));
    const Lognormal matched = Lognormal::withMoments(subject.mean, std::pow(subject.standardDeviation, 2));
    return {std::move(subject),
            {exactDensity("Lognormal, same variance", matched), exactDensity("Final price", law)},
            levels,
            Moments::of(pays).mean};
}

}  // namespace

JobPtr<Distribution> startDistribution(const Request& request) {
    validate(request);
    const Problem problem = request.problem();
    if (Refusal refusal = refuseWideSpread(problem)) throw Error(*refusal);
    const Lognormal law = priceLawOf(problem.model, problem.market, 0, problem.timeLeft());
    if (isPathIndependent(problem.contract)) return finishedJob(exactDistribution(problem, law));
    return convertedJob(sampleOutcomes(problem, samplingOf(request)),
                        [=](const Outcomes& outcomes) { return sampledDistribution(problem, law, outcomes); });
}

}  // namespace optionscope

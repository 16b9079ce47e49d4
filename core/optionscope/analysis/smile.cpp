#include "optionscope/analysis/smile.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "optionscope/analysis/law_density.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/valuation/forward_calls.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {

namespace {

using Volatilities = std::vector<std::optional<double>>;

/// A contract with no time left borrows a year.
double smileExpiry(const Request& request) { return expiryOf(request.contract) > 0 ? expiryOf(request.contract) : 1; }

/// Any contract on these assets would do: only the expiry matters.
Request withExpiry(const Request& request, double expiry) {
    return {request.market, request.model, Basket{.expiry = expiry}};
}

bool canBeDrawn(const Request& request) {
    try {
        problemToDraw(request);
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::optional<double> overRoot(std::optional<double> logDeviation, double time) {
    return logDeviation ? std::optional(*logDeviation / std::sqrt(time)) : std::nullopt;
}

std::optional<double> exactVolatility(const PriceLaw& law, double strike, double time) {
    return overRoot(logDeviationImpliedBy([&](Right right, double level) { return law.option(right, level); }, strike,
                                          law.leastTellingOption(strike)),
                    time);
}

/// The sample is first scaled to the forward, which takes out most of its noise.
Volatilities sampledVolatilities(std::vector<double> prices, double forward, const std::vector<double>& strikes,
                                 double time) {
    const auto count = static_cast<double>(prices.size());
    const double mean = std::accumulate(prices.begin(), prices.end(), 0.0) / count;
    for (double& price : prices) price *= forward > 0 ? forward / mean : 1;
    Volatilities found;
    for (const double strike : strikes) {
        double below = 0;
        double put = 0;
        for (const double price : prices) {
            below += price < strike ? 1 : 0;
            put += std::max(strike - price, 0.0) / count;
        }
        const auto option = [=](Right right, double /*strike*/) {
            return right == Right::put ? put : put + (forward > 0 ? forward : mean) - strike;
        };
        found.push_back(std::min(below, count - below) < 150
                            ? std::nullopt
                            : overRoot(logDeviationImpliedBy(option, strike, 0), time));
    }
    return found;
}

JobPtr<Smile> sampleSmile(Smile smile, const Problem& problem, MonteCarlo sampling, std::size_t asset) {
    sampling.antithetic = true;
    Dates dates = problem.dates();
    dates.times.insert(dates.times.end(), smile.expiries.begin(), smile.expiries.end());
    const auto timeline = std::make_shared<const Timeline>(dates, std::max(problem.stepping().usualSteps, 1));
    const auto keep = [=, expiries = smile.expiries](std::size_t date, const Scenario& scenario, Samples& kept) {
        for (std::size_t row = 0; row < expiries.size(); ++row) {
            if (timeline->dateOf(expiries[row]) != date) continue;
            append(kept[row], scenario.paths().price(asset));
        }
    };
    const SamplePlan plan{.timeline = timeline, .series = smile.expiries.size(), .work = 100'000, .keep = keep};
    // Each expiry escrows its own dividends. Scaling a sample without any to that expiry's forward does the same.
    return convertedJob(samplePaths(problem.lessEscrow(), sampling, plan), [=](const Samples& samples) {
        Smile drawn = smile;
        drawn.paths = samples.front().size();
        for (std::size_t row = 0; row < samples.size(); ++row) {
            // Where dividends may be cut, or the mean falls short, the sample's own mean is the forward.
            const double time = smile.expiries[row];
            const Problem own = problem.with(Basket{.expiry = time});
            const bool isKnown = !own.dropsDividends() && !mayFallShort(problem.model);
            drawn.volatilities.push_back(
                sampledVolatilities(samples[row], isKnown ? own.forward(asset, time) : 0, smile.strikes, time));
        }
        return drawn;
    });
}

/// The same draws serve every round of a match, which therefore settles. They leave about 0.2% of noise.
std::optional<double> sampledAtTheMoney(const Problem& problem) {
    constexpr double pathSteps = 2e6;
    const double time = problem.timeLeft();
    const double forward = problem.forward(0, time);
    const Problem put = problem.with(Vanilla{.right = Right::put, .strike = forward, .expiry = time});
    MonteCarlo method{.sampling = Sampling::sobol};
    if (method.whyNot(put)) method = {.antithetic = true};
    if (method.whyNot(put)) return std::nullopt;
    method.paths = std::int64_t{1} << static_cast<int>(
                       std::clamp(std::log2(pathSteps / method.settled(put).stepsPerSample(put)), 10.0, 15.0));
    const double value = method.start(put, false)->finish().price / problem.discount(time);
    return value > 0 && value < forward ? std::optional(impliedLogDeviation(forward, forward, value)) : std::nullopt;
}

std::optional<double> impliedAtTheMoney(const Problem& problem) {
    const double time = problem.timeLeft();
    if (refuseWideDistribution(problem)) return std::nullopt;
    if (const PriceLawPtr law = knownLawOf(problem, 0, time)) return exactVolatility(*law, law->mean(), 1);
    if (!followsSurface(problem.model))
        return problem.market.assetCount() == 1 ? sampledAtTheMoney(problem) : std::nullopt;
    ForwardCalls calls(problem, time, time);
    return overRoot(calls.at(time).impliedVolatility(problem.forward(0, time)), 1 / time);
}

double atTheMoneyLogDeviation(const Request& request) {
    const Problem problem = request.problem();
    return impliedAtTheMoney(problem).value_or(problem.logDeviation());
}

}  // namespace

JobPtr<Smile> startSmile(const AssetRequest& request) {
    validate(request);
    const std::size_t asset = request.asset;
    Smile smile{.spot = request.market.spot[asset], .expiry = smileExpiry(request)};
    const bool looksBeyond = canBeDrawn(withExpiry(request, 2 * smile.expiry));
    const Problem problem = problemToDraw(withExpiry(request, (looksBeyond ? 2 : 1) * smile.expiry));
    for (int twelfths = 1; twelfths <= (looksBeyond ? 24 : 12); twelfths += twelfths < 4 ? 1 : 2)
        smile.expiries.push_back(smile.expiry * (twelfths / 12.0));
    // In coarse stages, so that the axis holds still while the volatility is dragged.
    const double logDeviation = logDeviationOf(problem.model, problem.market, asset, smile.expiry);
    const double reach = logDeviation < 0.02 ? 0.04 : logDeviation < 0.08 ? 0.16 : logDeviation < 0.35 ? 0.4 : 0.8;
    for (int place = -20; place <= 20; ++place) smile.strikes.push_back(smile.spot * (1 + reach * place / 20));

    if (!lawToExpiry(problem, asset, smile.expiries.back())) {
        if (!followsSurface(problem.model)) return sampleSmile(std::move(smile), problem, samplingOf(request), asset);
        ForwardCalls calls(problem, smile.expiries.front(), smile.expiries.back());
        for (const double expiry : smile.expiries) {
            Volatilities& found = smile.volatilities.emplace_back();
            for (const double strike : smile.strikes) found.push_back(calls.at(expiry).impliedVolatility(strike));
        }
        return finishedJob(std::move(smile));
    }
    const auto row = [=](std::size_t index) {
        const PriceLawPtr law = lawToExpiry(problem, asset, smile.expiries[index]);
        Volatilities found;
        for (const double strike : smile.strikes)
            found.push_back(law ? exactVolatility(*law, strike, smile.expiries[index]) : std::nullopt);
        return finishedJob(std::move(found));
    };
    return std::make_unique<SeriesJob<Volatilities, Smile>>(
        smile.expiries.size(), row, [smile](std::span<const Volatilities> rows) {
            Smile drawn = smile;
            drawn.volatilities.assign(rows.begin(), rows.end());
            return rows.size() == smile.expiries.size() ? std::optional(drawn) : std::nullopt;
        });
}

std::optional<Model> matchedModel(const MatchRequest& request) {
    validate(request);
    Request own = withExpiry(request, smileExpiry(request));
    own.market.dividends.clear();
    // Volatility at the money does not depend on the drift, and not every model takes every way of quoting it.
    own.market.quanto.reset();
    const double target = atTheMoneyLogDeviation(own);
    own.model = request.to;
    for (int round = 0; round < 8 && target > 0; ++round) {
        // A start that is far out, as CEV's is at another spot, may be beyond the limits at first.
        if (followsSurface(own.model) && !canBeDrawn(own)) return std::nullopt;
        const double factor = target / (canBeDrawn(own) ? atTheMoneyLogDeviation(own) : own.problem().logDeviation());
        if (!std::isfinite(factor) || factor == 0 || (round == 0 && std::abs(factor - 1) < request.slack))
            return std::nullopt;
        scaleVolatility(own.model, factor);
        if (std::abs(factor - 1) < 1e-4) break;
    }
    return target > 0 && canBeDrawn(own) ? std::optional(own.model) : std::nullopt;
}

}  // namespace optionscope

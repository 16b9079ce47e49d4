#include "optionscope/analysis/hedging.hpp"

#include <memory>

#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/methods/simulation/controls/controls.hpp"
#include "optionscope/pricing/dispatch.hpp"

namespace optionscope {
namespace {

constexpr std::size_t pathsScattered = 400;

/// For each path: the payoff, and the gains of the delta hedge and of the gamma hedge, as present values.
JobPtr<Samples> sampleHedges(const Problem& problem, const MonteCarlo& sampling, int rebalances) {
    Dates dates = problem.dates();
    const std::vector<double> resets = Schedule(rebalances).times(dates.expiry);
    dates.times.insert(dates.times.end(), resets.begin(), resets.end());
    const auto timeline = std::make_shared<const Timeline>(
        dates, dates.needsSteps || problem.modelNeedsSteps() ? std::max(100, problem.stepping().usualSteps) : 1);
    const auto account =
        std::make_shared<HedgeAccount>(problem, *timeline, timeline->watchedDates(rebalances, dates.expiry));
    const auto keep = [timeline, account](std::size_t date, const Scenario& scenario, Samples& kept) {
        account->observe(date, scenario);
        if (date < timeline->steps()) return;
        append(kept[0], scenario.presentValue());
        append(kept[1], account->gains(Control::delta));
        append(kept[2], account->gains(Control::gamma));
    };
    return samplePaths(problem, sampling, {.timeline = timeline, .mostPaths = 16'384, .series = 3, .keep = keep});
}

Hedging hedgingFrom(const Samples& samples, double price, double discount) {
    Hedging hedging{.premium = price / discount};
    std::vector<double> profits(samples[0].size(), hedging.premium);
    for (const char* label : {"Unhedged", "Delta-hedged", "Delta-gamma-hedged"}) {
        const std::size_t series = hedging.profits.size();
        for (std::size_t path = 0; path < profits.size(); ++path)
            profits[path] += (series == 0 ? -1 : 1) * samples[series][path] / discount;
        hedging.profits.push_back(histogram(label, profits));
    }
    for (std::size_t path = 0; path < pathsScattered; ++path) {
        hedging.payoffs.push_back(samples[0][path] / discount);
        hedging.accounts.push_back((price + samples[1][path]) / discount);
    }
    return hedging;
}

}  // namespace

JobPtr<Hedging> startHedging(const HedgingRequest& request) {
    const Problem problem = problemToDraw(request);
    if (holdsSheet(problem.contract))
        throw Error(ErrorCode::unsupported, "contract.type",
                    "A term sheet has no formula for its delta, so its hedge is not simulated.");
    if (exercisesEarly(problem.contract)) {
        const std::string_view verb = earlyActOf(problem.contract).verb;
        if (verb == Act{}.verb)
            throw Error(ErrorCode::unsupported, "contract.exercise",
                        "Hedging is simulated for European exercise only.");
        throw Error(ErrorCode::unsupported, "contract.type",
                    "Hedging is not simulated where the holder may " + std::string(verb) + " before expiry.");
    }
    if (Refusal refusal = whyNotControl(Control::delta, problem))
        throw Error(ErrorCode::unsupported, "contract.type", refusal->what());
    return chainedJob(startMethod(premiumMethodOf(problem), problem, false), 0.1, [=](const Result& premium) {
        return convertedJob(sampleHedges(problem, samplingOf(request), request.rebalances),
                            [price = premium.price, discount = problem.discount(problem.timeLeft())](
                                const Samples& samples) { return hedgingFrom(samples, price, discount); });
    });
}

}  // namespace optionscope

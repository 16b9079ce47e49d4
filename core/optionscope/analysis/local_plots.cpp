#include "optionscope/analysis/local_plots.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/forward_calls.hpp"

namespace optionscope {
namespace {

/// Whether the local volatility leaves its value at the forward twice as fast as the implied one does, all across the
/// chart. That rule of thumb needs a gentle skew that does not change with time.
bool isTwiceAsSteep(const Series& local, const Series& implied, double localAtForward, double impliedAtForward) {
    double widestMove = 0;
    double widestMiss = 0;
    for (std::size_t i = 0; i < implied.x.size(); ++i) {
        const auto place = std::lower_bound(local.x.begin(), local.x.end(), implied.x[i]) - local.x.begin();
        const double move = local.y[place] - localAtForward;
        widestMove = std::max(widestMove, std::abs(move));
        widestMiss = std::max(widestMiss, std::abs(move - 2 * (implied.y[i] - impliedAtForward)));
    }
    constexpr double leastVisibleMove = 0.1;  // in points of volatility
    return widestMove > leastVisibleMove && widestMiss < widestMove / 4;
}

}  // namespace

Plot localPlot(const LocalPlotRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    const std::optional<VolatilityFunction> local = localVolatilityOf(problem.model);
    const double expiry = problem.timeLeft();
    if (!local || problem.market.assetCount() > 1)
        throw Error(ErrorCode::unsupported, "model.type",
                    "Under this model the volatility is not a function of one price and the time.");
    if (!(problem.logDeviation() > 1e-6 && problem.logDeviation() < 3))
        throw Error(ErrorCode::unsupported, "contract.expiry",
                    "This picture needs a volatility × √expiry above 0 and below 3.");
    ForwardCalls source(problem, expiry, expiry);
    const DupireGrid& calls = source.at(expiry);
    const double atTheMoney = calls.impliedVolatility(calls.forward()).value_or(0);
    const Lognormal flat{calls.forward(), atTheMoney * std::sqrt(expiry) + 1e-9};
    const auto localPercent = [&](double price) { return 100 * local->at(price, expiry * (1 - 1e-9)); };
    const std::string when = toText(expiry, 3) + (expiry == 1 ? " year" : " years");
    Plot plot = request.density ? Plot{"The risk-neutral density of the price after " + when +
                                           ": the second derivative of call prices in the strike. The lognormal has "
                                           "the at-the-money volatility.",
                                       "Final price",
                                       "Probability density",
                                       {{"Implied"}, {"Lognormal", Role::contrast, Series::Style::dashed}}}
                                : Plot{"Dupire's local volatility just before " + when +
                                           ". The implied volatility is roughly a mean of local ones, from today's "
                                           "price and time to the strike at expiry.",
                                       "Price, or strike",
                                       "Volatility (%)",
                                       {{"Local"}, {"Implied", Role::contrast, Series::Style::dashed}}};
    for (int i = -120; i <= 90; ++i) {
        const double price = flat.atScore(i / 30.0 * std::min(1.0, 0.5 / flat.logDeviation));
        plot.series[0].add(price, request.density ? calls.density(price) : localPercent(price));
        if (request.density) plot.series[1].add(price, flat.density(price));
        if (const std::optional<double> implied = calls.impliedVolatility(price); implied && !request.density)
            plot.series[1].add(price, 100 * *implied);
    }
    if (!request.density) {
        plot.caption += isTwiceAsSteep(plot.series[0], plot.series[1], localPercent(calls.forward()), 100 * atTheMoney)
                            ? " Here that makes the local skew about twice as steep."
                            : " Earlier dates count in it too, so the two curves need not have one shape.";
    }
    plot.markers = {{"Forward " + toText(calls.forward(), 5), calls.forward(), true}};
    return plot;
}

}  // namespace optionscope

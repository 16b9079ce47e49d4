#include "optionscope/analysis/local_plots.hpp"

#include <cmath>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/forward_calls.hpp"

namespace optionscope {

Plot localPlot(const LocalPlotRequest& request) {
    validate(request);
    const Problem problem = request.problem();
    const std::optional<VolatilityFunction> local = localVolatilityOf(problem.model);
    const double expiry = problem.timeLeft();
    if (!local || problem.market.assetCount() > 1)
        throw Error(ErrorCode::unsupported, "model.type",
                    "Under this model the volatility is not a function of one price and the time.");
    if (!(problem.spread() > 1e-6 && problem.spread() < 3))
        throw Error(ErrorCode::unsupported, "contract.expiry",
                    "This picture needs a volatility × √expiry above 0 and below 3.");
    ForwardCalls source(problem, expiry, expiry);
    const DupireGrid& calls = source.at(expiry);
    const Lognormal flat{calls.forward(),
                         calls.impliedVolatility(calls.forward()).value_or(0) * std::sqrt(expiry) + 1e-9};
    const std::string when = toText(expiry, 3) + (expiry == 1 ? " year" : " years");
    Plot plot = request.density ? Plot{"The risk-neutral density of the price after " + when +
                                           ": the second derivative of call prices in the strike. The lognormal has "
                                           "the at-the-money volatility.",
                                       "Final price",
                                       "Probability density",
                                       {{"Implied"}, {"Lognormal", Role::contrast, Series::Style::dashed}}}
                                : Plot{"Dupire's local volatility just before " + when +
                                           ". An implied volatility is roughly its mean on the way to the strike, so "
                                           "the local skew is about twice as steep.",
                                       "Price, or strike",
                                       "Volatility (%)",
                                       {{"Local"}, {"Implied", Role::contrast, Series::Style::dashed}}};
    for (int i = -120; i <= 90; ++i) {
        const double price = flat.atScore(i / 30.0 * std::min(1.0, 0.5 / flat.logDeviation));
        plot.series[0].add(price, request.density ? calls.density(price) : 100 * local->at(price, expiry * (1 - 1e-9)));
        if (request.density) plot.series[1].add(price, flat.density(price));
        if (const std::optional<double> implied = calls.impliedVolatility(price); implied && !request.density)
            plot.series[1].add(price, 100 * *implied);
    }
    plot.markers = {{"Forward " + toText(calls.forward(), 5), calls.forward(), true}};
    return plot;
}

}  // namespace optionscope

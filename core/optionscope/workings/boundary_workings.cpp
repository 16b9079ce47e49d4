#include <algorithm>
#include <cmath>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/valuation/series_job.hpp"
#include "optionscope/workings/slices.hpp"

namespace optionscope {
namespace {

Series exactBoundary(const Problem& leg) {
    Series series{"Integral equation"};
    const std::function<double(double)> critical = criticalPriceOf(leg);
    for (int left = 80; critical && left >= 0; --left) {
        const double time = leg.timeLeft() * (1 - std::pow(left / 80.0, 2));
        series.add(time, critical(time));
    }
    return series;
}

/// +1 if the critical price is the highest exercised, and -1 if the lowest.
double sideOf(const Problem& leg) { return -signOf(asVanilla(leg.contract).value().right); }

JobPtr<Series> latticeBoundary(const Method& method, const Problem& leg, Series blank) {
    return convertedJob(
        watchSlices(method, leg), [blank = std::move(blank), side = sideOf(leg)](const std::vector<SeenSlice>& slices) {
            Series series = blank;
            for (const SeenSlice& slice : std::span(slices).first(slices.size() - 1)) {
                double edge = -unbounded;
                for (std::size_t i = 0; i < slice.prices.size(); ++i)
                    edge = slice.states[i] == NodeState::exercised ? std::max(edge, side * slice.prices[i]) : edge;
                if (edge > -unbounded) series.add(slice.time, side * edge);
            }
            return series;
        });
}

JobPtr<Series> ruleBoundary(FitPlan plan, Series blank) {
    const auto series = std::make_shared<Series>(std::move(blank));
    plan.watcher = [series, side = sideOf(plan.leg), timeline = plan.timeline](const FitView& view) {
        // The edge of the exercised paths, once the few that a fit's far end misplaces are passed over.
        std::vector<double> exercised;
        for (std::size_t i = 0; i < view.candidates.size(); ++i) {
            if (view.candidates.amount(i) >= view.continuations[i])
                exercised.push_back(side * view.candidates.variable(0, i));
        }
        if (exercised.empty()) return;
        std::sort(exercised.begin(), exercised.end());
        series->x.insert(series->x.begin(), timeline.times()[view.date]);
        series->y.insert(series->y.begin(), side * exercised.rbegin()[exercised.size() / 200]);
    };
    return convertedJob(fitRule(std::move(plan)), [series](const FittedRule& /*fitted*/) { return *series; });
}

Workings boundariesSideBySide(std::span<const Series> found, double strike) {
    Plot plot{
        "A tree or a grid can place it only on a node. A simulation sees it only where paths go, "
        "and the price is so flat in it that a rough boundary loses little.",
        "Time (years)",
        "Critical price",
        {found.begin(), found.end()},
        {},
        {{"Strike " + shown(strike), strike}}};
    std::string missing;
    for (const Series& series : found) {
        if (series.x.empty()) missing += (missing.empty() ? "" : ", ") + series.name;
    }
    if (std::all_of(found.begin(), found.end(), [](const Series& series) { return series.x.empty(); }))
        return {"No method finds a price at which to exercise early, so there is no boundary to draw."};
    if (!missing.empty())
        plot.caption += " These find no early exercise among the prices that they reach: " + missing + '.';
    return {.summary = "The critical price on each date, as each method finds it.", .plot = std::move(plot)};
}

}  // namespace

Workings integralWorkings(const IntegralEquation& method, const Problem& leg) {
    const Vanilla option = asVanilla(leg.contract).value();
    const double european = europeanPrice(flatMarketOf(leg), option.right, option.strike);
    const double price = method.start(leg, false)->finish().price;
    const Series boundary = exactBoundary(leg);
    if (boundary.x.empty())
        return {"Early exercise never pays at these rates, so the option is worth the European one.",
                {{"Price", "by the Black-Scholes formula", price}}};
    const bool isPut = option.right == Right::put;
    return {
        .summary =
            "The price is the European option's, plus what early exercise is expected to earn beyond a boundary. The "
            "boundary is where the value meets the payoff with the same slope.",
        .lines =
            {{"Critical price today", isPut ? "exercise at or below it" : "exercise at or above it",
              boundary.y.front()},
             {"European", "by the Black-Scholes formula", european},
             {"Premium",
              isPut ? "∫ r K e^(−rt) N(−d₂) − q S e^(−qt) N(−d₁) dt, with the boundary at t as the strike in d₁ and d₂"
                    : "∫ q S e^(−qt) N(d₁) − r K e^(−rt) N(d₂) dt, with the boundary at t as the strike in d₁ and d₂",
              price - european},
             {"Price", shown(european) + " + " + shown(price - european), price}},
        .plot = Plot{std::string("The holder exercises ") + (isPut ? "below" : "above") + " the curve.",
                     "Time (years)",
                     "Critical price",
                     {boundary},
                     {},
                     {{"Strike " + shown(option.strike), option.strike}}}};
}

JobPtr<Workings> boundaryWorkings(const Method& method, const Problem& leg) {
    // The request's own settings serve for its own method.
    const auto usable = [&](const Method& usual) {
        const Method& chosen = usual.index() == method.index() ? method : usual;
        return whyNot(chosen, leg) ? std::nullopt : std::optional(settledOf(chosen, leg));
    };
    std::vector<std::function<JobPtr<Series>()>> starts;
    const auto addLattice = [&](const Method& usual, const Series& blank) {
        if (const std::optional<Method> own = usable(usual))
            starts.emplace_back([=] { return latticeBoundary(*own, leg, blank); });
    };
    if (usable(IntegralEquation{})) starts.emplace_back([leg] { return finishedJob(exactBoundary(leg)); });
    const FiniteDifference grid{.spaceSteps = 1200};
    usable(grid) ? addLattice(grid, {"Finite differences", Role::ink, Series::Style::dashed})
                 : addLattice(Fourier{}, {"Fourier", Role::ink, Series::Style::dashed});
    addLattice(Binomial{}, {"Binomial tree", Role::quiet});

    RuleSimulation shared{.fitPaths = 20'000};
    std::visit(
        [&]<class T>(const T& held) {
            if constexpr (std::is_base_of_v<RuleSimulation, T>) shared = held;
        },
        method);
    if (!shared.whyNot(leg)) {
        shared.settle(leg);
        const ContinuationFitter regression = std::holds_alternative<LeastSquares>(method)
                                                  ? std::get<LeastSquares>(method).fitter()
                                                  : LeastSquares{}.fitter();
        starts.emplace_back([=] {
            return ruleBoundary(shared.planFor(leg, regression),
                                {"Least squares", Role::contrast, Series::Style::marked});
        });
        starts.emplace_back([=] {
            return ruleBoundary(shared.planFor(leg, fitLevel),
                                {"Boundary search", Role::second, Series::Style::marked});
        });
    }
    const double strike = asVanilla(leg.contract).value().strike;
    return std::make_unique<SeriesJob<Series, Workings>>(
        starts.size(), [starts](std::size_t index) { return starts[index](); },
        [strike, count = starts.size()](std::span<const Series> found) -> std::optional<Workings> {
            if (found.size() < count) return std::nullopt;
            return boundariesSideBySide(found, strike);
        });
}

}  // namespace optionscope

#include "optionscope/methods/fourier/fourier_rollback.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/fourier/bermudan_limit.hpp"
#include "optionscope/methods/fourier/convolution_lattice.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/methods/rollback/rollback.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// In points × dates: about a minute.
constexpr double convolutionWorkLimit = 1.5e9;

/// Exercise on even dates after today, and on both sides of each dividend: a call may be worth exercising just
/// before one, and a put just after.
Problem bermudanTwin(const Problem& leg, int count) {
    const double expiry = expiryOf(leg.contract);
    Dates dates{expiry};
    for (const Dividend& dividend : leg.market.dividendsBy(leg.timeLeft())) {
        const double date = dividend.time - leg.thetaShift;
        dates.times.insert(dates.times.end(), {date - 1e-9 * expiry, date});
    }
    const Timeline timeline(dates, count);
    return {leg.market, leg.model,
            withExerciseOn(leg.contract, std::vector(timeline.times().begin() + 1, timeline.times().end())),
            leg.thetaShift};
}

double stepCount(const Fourier& method, const Problem& leg) {
    const std::optional<int> usual = usualFourierDates(leg);
    return static_cast<double>(gridDatesOf(leg).size() - 1) + (usual ? method.dates.value_or(*usual) : 0);
}

/// An axis is refined along with the prices.
int axisNodesFor(int points) { return std::clamp(points / 32, 8, 512); }

int mostPointsFor(const Fourier& method, const Problem& leg, double work) {
    // In values held at once: about 130 MB, counting both sides of a date.
    constexpr double mostValues = 8e6;
    const double steps = stepCount(method, leg);
    int points = 1 << 30;
    while (points > 64 &&
           (points * fourierRowsOf(leg, points) * steps > work || points * fourierRowsOf(leg, points) > mostValues))
        points /= 2;
    return points;
}

/// They take off errors in these powers of the time between dates.
std::vector<double> richardsonWeights(std::initializer_list<double> powers, std::size_t mostTerms) {
    std::vector<double> weights{1};
    for (const double power : std::span(powers.begin(), std::min(powers.size(), mostTerms))) {
        const double ratio = std::exp2(power);
        weights.push_back(0);
        for (std::size_t i = weights.size(); i-- > 0;)
            weights[i] = (ratio * weights[i] - (i > 0 ? weights[i - 1] : 0)) / (ratio - 1);
    }
    return weights;
}

/// The nodes of a path rollback, with the prices among them that are too far from the ends to have seen round the back.
std::pair<ConvolutionLayout, Range> pathLayout(const Problem& frame, int points) {
    ConvolutionLayout layout = layoutFor(frame, points);
    const double spot = layout.anchor;
    const double rise = layout.prices.most / spot;
    const double fall = layout.prices.least / spot;
    if (pathRollbackOf(frame) == PathRollback::scaledAverage) {
        // An error needs both a price near the edge and a move from there to the end, so each may be less rare.
        constexpr double share = 0.7;
        const double reach = std::pow(rise / fall, share);
        layout.prices = {spot / reach, spot * reach};
        return {layout, {spot / std::pow(rise, share), spot / std::pow(fall, share)}};
    }
    const bool isUpper = touchOf(frame).upper.has_value();
    layout.prices = isUpper ? Range{spot * fall / rise, spot * rise} : Range{spot * fall, spot * rise / fall};
    return {layout, isUpper ? Range{spot / rise} : Range{0, spot / fall}};
}

/// The barrier that is watched at every moment, or else the extreme so far.
Barriers watchedBarriersOf(const Problem& leg) {
    return pathRollbackOf(leg) == PathRollback::scaledTouch ? touchOf(leg).barriers()
                                                            : describe(leg.contract).first().barriers;
}

Refusal whyNoWienerHopf(const Problem& leg) {
    const Barriers barriers = watchedBarriersOf(leg);
    // A random step's discount factor needs 1 + rate × length above zero, even for a single step.
    constexpr double largestExponent = 0.9;
    const double end = leg.timeLeft();
    const bool isMild = std::max({-leg.market.rate.integral(0, end), -leg.market.dividendYield[0].integral(0, end),
                                  leg.market.growth(0, 0, end)}) < largestExponent;
    // The factors' integrals cannot follow the ripples that Poisson jumps may leave in a characteristic function.
    if (!hasPoissonJumps(leg.model) && !(barriers.lower && barriers.upper) && !exercisesEarly(leg.contract) &&
        !leg.hasCurves() && !leg.paysDividends() && isMild)
        return std::nullopt;
    return unsupported(
        "A Fourier rollback watches at every moment only one barrier or extreme, with no early exercise, Poisson "
        "jumps, "
        "curves or cash dividends, and at moderate rates.");
}

Refusal whyNotRolledBack(const Problem& leg) {
    const PathRollback path = pathRollbackOf(leg);
    if (path == PathRollback::agenda) return std::nullopt;
    if (path != PathRollback::scaledAverage && path != PathRollback::scaledTouch) {
        if (Refusal refusal = whyNoClaim(leg, "A Fourier rollback")) return refusal;
    }
    if (continuityOf(leg) == Continuity::watching) return whyNoWienerHopf(leg);
    const Claim claim = claimOf(leg.contract);
    for (const Layer& layer : claim) {
        if (layer.rights.always && (claim.size() > 1 || layer.barriers.any() || layer.payoff.jumps))
            return unsupported(
                "A Fourier rollback extrapolates to American exercise, which fails for barriers, compound options and "
                "payoffs that jump.");
    }
    return std::nullopt;
}

/// Says what an extrapolation's own Greeks cannot.
Estimate withSoundGreeks(Estimate estimate, const Problem& leg) {
    if (!estimate.greeks) return estimate;
    const Continuity continuity = continuityOf(leg);
    const Stage stage = describe(leg.contract).first();
    // The Bermudans must wait for their first date, even where the American holder would not.
    if (continuity == Continuity::exercise && !leg.hasCurves() && !leg.paysDividends() && stage.isPlain() &&
        !stage.payoff.variesWithTime && estimate.greeks->theta)
        estimate.greeks->theta = std::min(*estimate.greeks->theta, 0.0);
    const Barriers barriers = continuity == Continuity::watching ? watchedBarriersOf(leg) : Barriers{};
    if (barriers.any() && !localVolatilityOf(leg.model) && pathRollbackOf(leg) != PathRollback::none &&
        barriers.isTouchedBy(leg.market.spot[0])) {
        estimate.greeks->gamma.clear();
        estimate.warn(
            WarningCode::greeksLeftOut,
            "Gamma is left out: for a price that moves only by jumps, it may be infinite at the extreme so far.");
    }
    return estimate;
}

/// Each Bermudan has its own Greeks, so that those of the American can be extrapolated from fewer than its price is.
JobPtr<Estimate> startAmericanByBermudans(const Fourier& method, const Problem& leg, WantedGreeks greeks) {
    const std::size_t count = extrapolationWeights(Continuity::exercise).size();
    const auto distances = std::make_shared<std::vector<double>>();
    const auto start = [=](std::size_t halvings) {
        const FramedPricer price = [=](const Problem& own, const Problem& frame, bool readsGreeks) {
            std::function<void(const SliceView&)> measure;
            // The first rollback is the unshifted one.
            if (distances->size() <= halvings) {
                distances->resize(halvings + 1, unbounded);
                measure = [=](const SliceView& view) {
                    if (view.step == 0) distances->at(halvings) = distanceToExercise(own, view);
                };
            }
            return rollBackOnDates(own, frame, method.points.value(), method.dates.value() >> halvings, readsGreeks,
                                   std::move(measure));
        };
        // A Bermudan cannot be exercised today, so it may be worth less than the payoff.
        return convertedJob(startOnFixedNodes(leg, greeks, price), [](Estimate estimate) {
            estimate.price -= std::exchange(estimate.raisedBy, 0);
            return estimate;
        });
    };
    const auto combine = [=](std::span<const Estimate> bermudans) -> std::optional<Estimate> {
        if (bermudans.size() < count) return std::nullopt;
        distances->resize(count, unbounded);
        return withSoundGreeks(limitOfBermudans(leg, bermudans, *distances), leg);
    };
    return withLowerBound(std::make_unique<SeriesJob<Estimate>>(count, start, combine), leg);
}

}  // namespace

std::vector<double> extrapolationWeights(Continuity continuity, std::size_t mostTerms) {
    switch (continuity) {
        // Howison (2007).
        case Continuity::exercise: return richardsonWeights({1, 1.5, 2}, mostTerms);
        // The random steps' total has moments in whole powers of their mean length (Carr 1998).
        case Continuity::watching: return richardsonWeights({1, 2, 3}, mostTerms);
        // The trapezoid rule.
        case Continuity::averaging: return richardsonWeights({2}, mostTerms);
        default: return {1};
    }
}

JobPtr<Estimate> rollBackOnDates(const Problem& leg, const Problem& frame, int points, int dates, bool readsGreeks,
                                 std::function<void(const SliceView&)> watcher) {
    const Continuity continuity = continuityOf(frame);
    const bool watches = continuity == Continuity::watching;
    const auto latticeOn = [=](const Problem& problem, const ConvolutionLayout& layout) {
        return watches ? wienerHopfLattice(problem, layout, dates) : convolutionLattice(problem, layout);
    };
    const std::optional<Schedule> monitoring =
        watches ? std::optional(wienerHopfDates(expiryOf(leg.contract), dates)) : std::nullopt;
    if (pathRollbackOf(frame) == PathRollback::agenda) {
        const auto make = [=](const Problem& own, const Problem& laid) {
            return latticeOn(own, layoutFor(laid, points));
        };
        return rollBackPath(leg, frame, {.make = make, .statisticNodes = axisNodesFor(points)}, readsGreeks);
    }
    if (pathRollbackOf(frame) != PathRollback::none) {
        const std::pair laid = pathLayout(frame, points);
        const auto make = [=](const Problem& standIn, const Problem& /*frame*/) {
            return latticeOn(standIn, laid.first);
        };
        return rollBackPath(leg, frame, {make, laid.second, dates, 0, monitoring}, readsGreeks);
    }
    const Problem rolled = continuity == Continuity::exercise ? bermudanTwin(leg, dates) : leg;
    RollbackSettings settings{Fidelity::smooth, readsGreeks, std::move(watcher)};
    if (monitoring) {
        settings.barriers = claimOf(leg.contract).back().barriers;
        settings.barriers->monitoring = *monitoring;
    }
    return rollBack(rolled, latticeOn(rolled, layoutFor(frame, points)), settings);
}

double fourierRowsOf(const Problem& leg, int points) {
    return pathRollbackOf(leg) == PathRollback::agenda ? agendaRowsOf(leg, axisNodesFor(points)) : 1;
}

Continuity continuityOf(const Problem& leg) {
    if (datesOf(leg.contract).watched) return Continuity::watching;
    if (rightsOf(leg.contract).always) return Continuity::exercise;
    return datesOf(leg.contract).needsSteps ? Continuity::averaging : Continuity::none;
}

std::optional<int> usualFourierDates(const Problem& leg) {
    const Continuity continuity = continuityOf(leg);
    if (continuity == Continuity::none) return std::nullopt;
    return continuity == Continuity::exercise ? Fourier::usualDates : 32;
}

Refusal whyNoFourierRollback(const Fourier& method, const Problem& leg) {
    if (!hasIndependentReturns(leg.model))
        return unsupported(
            "Under this model, Fourier inversion takes European vanillas, digitals, gaps and forwards, with no cash "
            "dividends.");
    if (Refusal refusal = whyNotRolledBack(leg)) return refusal;
    if (Refusal refusal = refuseWideDistribution(leg)) return refusal;
    if (continuityOf(leg) == Continuity::exercise && hasConcaveKink(leg))
        return unsupported(
            "A Fourier rollback extrapolates to American exercise, which fails for a payoff with a cap or a peak.");
    const double end = horizonOf(leg.contract);
    if (end == 0) return std::nullopt;
    double travel = std::abs(leg.market.growth(0, 0, end));
    for (const Dividend& dividend : leg.lessEscrow().market.dividendsBy(end))
        travel += dividend.amount / leg.market.spot[0];
    if (isCertain(leg) || travel > 20 * logDeviationOf(leg.model, leg.market, 0, end))
        return unsupported("A Fourier rollback needs more volatility beside this drift, to tell its points apart.");
    // A straight line is carried apart, but what grows faster wraps round from the highest nodes, by the 1e-10 of paths
    // that leave the span. At exp(16) that is a thousandth of the payoff's size. A normal tail dies too soon to matter.
    const double top = tailSpanOf(leg).most;
    const Layer bottom = claimOf(leg.contract).front();
    const double power = bottom.payoff.mayGrowFast
                             ? bottom.growthPower(leg.market.spot[0], logDeviationOf(leg.model, leg.market, 0, end), 1)
                             : 0;
    // A path rollback's nodes reach as far again, and an extreme is weighted by the price.
    const Range span = tailSpanOf(leg);
    const PathRollback path = pathRollbackOf(leg);
    if (path != PathRollback::none && path != PathRollback::agenda && !(span.most - span.least < 30 && top < 14))
        return unsupported(
            "Under this model the tails are too heavy for a Fourier rollback of an average or an extreme.");
    if (!(top < 300) || (power * top > 16 && !localVolatilityOf(leg.model)))
        return unsupported("Under this model the payoff has so heavy a tail that a Fourier rollback cannot hold it.");
    const int most = mostPointsFor(method, leg, convolutionWorkLimit);
    if (method.points.value_or(0) <= most) return std::nullopt;
    return Error(ErrorCode::limit, "method.points",
                 "With this many dates and states, use at most " + toText(most) + " points.");
}

int usualFourierPoints(const Fourier& method, const Problem& leg) {
    if (isCertain(leg)) return 4096;
    const Range span = tailSpanOf(leg);
    const double steps = stepCount(method, leg);
    const double stepLogDeviation =
        logDeviationOf(leg.model, leg.market, 0, horizonOf(leg.contract)) / std::sqrt(steps);
    const double wanted =
        std::max((span.most - span.least) / stepLogDeviation * (rightsOf(leg.contract).always ? 12 : 48), 4096.0);
    return std::min(1 << static_cast<int>(std::ceil(std::log2(std::min(wanted, 65536.0)))),
                    mostPointsFor(method, leg, convolutionWorkLimit));
}

JobPtr<Estimate> startFourierRollback(const Fourier& method, const Problem& leg, WantedGreeks greeks) {
    const Continuity continuity = continuityOf(leg);
    if (continuity == Continuity::exercise && !isCertain(leg)) return startAmericanByBermudans(method, leg, greeks);
    const FramedPricer price = [=](const Problem& own, const Problem& frame, bool readsGreeks) {
        // A knock-in that is already hit has become another contract.
        const std::vector<double> weights = extrapolationWeights(continuityOf(frame));
        const auto start = [=](std::size_t halvings) {
            return rollBackOnDates(own, frame, method.points.value(), method.dates.value_or(0) >> halvings,
                                   readsGreeks);
        };
        return withLowerBound(weights.size() > 1 ? startWeighted(weights, start) : start(0), own);
    };
    return convertedJob(startOnFixedNodes(leg, greeks, price, continuity == Continuity::watching),
                        [leg](Estimate estimate) { return withSoundGreeks(std::move(estimate), leg); });
}

}  // namespace optionscope

#include "optionscope/pricing/auto.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/route.hpp"
#include "optionscope/pricing/routes.hpp"
#include "optionscope/pricing/surface_error.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// Refines the price alone, on one route after another, and then the Greeks.
class AutoJob final : public Job<Result> {
public:
    AutoJob(const Auto& settings, const Problem& problem, bool greeks, Routes routes, RoutePtr first)
        : problem_(problem),
          greeks_(greeks),
          routes_(std::move(routes)),
          route_(std::move(first)),
          asked_(settings.tolerance),
          wanted_(asked_.value_or(route_->defaultTolerance() * largestSpot(problem.market))),
          surfaceError_(route_->runsOnce() ? 0 : surfaceErrorOf(problem)),
          tolerance_(leftToMethod()),
          greekTolerance_(problem, asked_) {}

    void step() override {
        try {
            if (!running_) {
                run_ = isRefined_ ? nextGreekRun_.value()
                                  : RunSettings{route_->method(), greeks_ ? route_->greeksWithPrice() : WantedGreeks{}};
                running_ = startMethod(run_.method, isOnStandIn() ? *route_->standIn() : problem_, run_.greeks);
            }
            if (!running_->done()) running_->step();
            if (!running_->done()) return;
            progressBefore_ = progress();
            const Result result = std::exchange(running_, nullptr)->finish();
            isRefined_ ? greekRoute_->record(run_, result) : judge(result);
            if (isRefined_ && greekRoute_) takeGreeksSoFar();
        } catch (const Error& error) {
            // A method may find only as it goes that it cannot price this.
            running_.reset();
            if (error.code() != ErrorCode::unsupported || isRefined_ || !takeNextRoute()) throw;
        }
    }

    [[nodiscard]] bool done() const override { return isRefined_ && !nextGreekRun_; }

    /// The number of runs is not known beforehand. The nearer the last came to the tolerance, the more of the rest the
    /// current one is taken to cover.
    [[nodiscard]] double progress() const override {
        if (done()) return 1;
        if (!best_ || !running_) return progressBefore_;
        const double share = isRefined_ || best_->standardError
                                 ? 0.7
                                 : std::clamp(2 * tolerance_ / best_->errorEstimate.value(), 0.05, 0.7);
        return progressBefore_ + (1 - progressBefore_) * share * running_->progress();
    }

    [[nodiscard]] std::optional<Result> latest() const override {
        std::optional<Result> result = bestSoFar();
        if (!result) return firstSample();
        result->errorEstimate = result->errorEstimate.value() + surfaceError_;
        if (isRefined_ && isShort(*result)) warnOfShortfall(*result);
        return result;
    }

    Parts* parts() override { return running_ && !running_->done() && !isOnStandIn() ? running_->parts() : nullptr; }
    [[nodiscard]] const RunSettings* settingsOfParts() const override { return &run_; }

private:
    [[nodiscard]] bool isOnStandIn() const { return !isRefined_ && route_->standIn() != nullptr; }

    /// Until an error can be judged, a simulation shows its price with the standard error alone.
    [[nodiscard]] std::optional<Result> firstSample() const {
        if (unjudged_ || !running_ || isOnStandIn()) return unjudged_;
        const std::optional<Result> partial = running_->latest();
        return partial && partial->standardError ? partial : std::nullopt;
    }

    /// What the surface's error leaves of the tolerance, where that is within reach. A tolerance that nobody asked for
    /// is not worth much more work.
    [[nodiscard]] double leftToMethod() const {
        return surfaceError_ < wanted_ ? std::max(wanted_ - surfaceError_, (asked_ ? 0.1 : 0.7) * wanted_) : wanted_;
    }

    /// The default tolerance is for the method's own error.
    [[nodiscard]] bool isShort(const Result& result) const {
        return (asked_ ? result.errorEstimate : best_->errorEstimate) > wanted_;
    }

    void warnOfShortfall(Result& result) const {
        const bool isMethodShort = best_->errorEstimate > tolerance_;
        result.warn(
            WarningCode::toleranceMissed,
            "The tolerance of " + toText(wanted_, 3) + " was not reached" +
                (isMethodShort ? " within the limit of work" : ", because the model misses its surface's own prices") +
                ". The error may be up to " + toText(result.errorEstimate.value(), 2) + '.');
    }

    /// With the method's error alone.
    [[nodiscard]] std::optional<Result> bestSoFar() const {
        // A long simulation soon overtakes the short one before it.
        if (std::optional<Result> partial = running_ && best_ && !isRefined_ ? running_->latest() : std::nullopt) {
            if (partial->standardError && running_->progress() > 0.25 &&
                partial->standardError < best_->standardError) {
                partial->errorEstimate = route_->errorOf(*partial);
                if (partial->errorEstimate) return partial;
            }
        }
        return best_;
    }

    void judge(const Result& result) {
        const std::optional<double> error = route_->errorOf(result);
        if (!error && result.standardError && !isOnStandIn()) unjudged_ = result;
        // Within a route the finer run is the more trusted, whatever the coarser one claimed.
        if (error && (!best_ || isBestOnRoute_ || error < best_->errorEstimate)) {
            best_ = result;
            best_->errorEstimate = error;
            isBestOnRoute_ = true;
            if (!route_->runsOnce()) best_->methodForGreeks = route_->methodForGreeks();
            // The Greeks are shown only once their errors are known.
            best_->greeks = best_->greekStandardErrors = std::nullopt;
            if (greeks_) greekRoute_ = route_->greekRoute(result);
        }
        const bool met = error && *error <= tolerance_;
        if (!met && (route_->refine(result, tolerance_) || takeNextRoute())) return;
        isRefined_ = true;
        // The error covers the moved dates.
        removeWarnings(best_.value(), WarningCode::datesMoved);
    }

    bool takeNextRoute() {
        while (RoutePtr route = routes_.next()) {
            if (best_ && best_->errorEstimate < route->bestHope() * scaleOf(problem_, *best_)) continue;
            route_ = std::move(route);
            isBestOnRoute_ = false;
            return true;
        }
        return false;
    }

    void takeGreeksSoFar() {
        nextGreekRun_ = greekRoute_->next(greekTolerance_);
        const std::optional<Estimate> found = greekRoute_->found();
        if (!found) return;
        Result& best = best_.value();
        best.greeks = found->greeks;
        best.greekStandardErrors = found->greekStandardErrors;
        best.greekErrorEstimates = found->greekErrorEstimates;
        for (const Warning& warning : warningsOf(*found)) {
            if (warning.code != WarningCode::datesMoved) best.warn(warning.code, warning.sentence);
        }
    }

    Problem problem_;
    bool greeks_;
    Routes routes_;
    RoutePtr route_;
    std::optional<double> asked_;
    double wanted_;  ///< the tolerance asked for, or the route's default
    double surfaceError_;
    double tolerance_;  ///< for the method's own error
    GreekTolerance greekTolerance_;
    RunSettings run_;
    JobPtr<Result> running_;
    std::optional<Result> unjudged_;
    std::optional<Result> best_;
    bool isBestOnRoute_ = false;
    bool isRefined_ = false;
    GreekRoutePtr greekRoute_;  ///< that of the best price, if Greeks are wanted
    std::optional<RunSettings> nextGreekRun_;
    double progressBefore_ = 0;
};

/// Whether some leg has a better route than the first that takes them all. Legs that are all simulated share their
/// paths.
bool goesByLegs(const Problem& problem, const Route* shared) {
    if (!isPortfolio(problem.contract)) return false;
    if (shared == nullptr || needsLegsApart(problem.contract)) return true;
    const std::vector<Leg> legs = legsOf(problem.contract);
    return !shared->runsOnce() && std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
        const RoutePtr own = Routes(problem.with(leg), {}).next();
        return own && own->method().index() != shared->method().index();
    });
}

JobPtr<Result> startAutoByLegs(const Auto& settings, const Problem& problem, bool greeks) {
    double quantity = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        if (Formula::whyNot(problem.with(leg))) quantity += std::abs(leg.quantity);
    }
    const Auto each{settings.tolerance ? std::optional(*settings.tolerance / std::max(quantity, 1e-9) * 0.99)
                                       : std::nullopt};
    const Pricer startOneLeg = [=](const Problem& leg) {
        return convertedJob(startAuto(each, leg, greeks), [](const Result& result) -> Estimate { return result; });
    };
    return convertedJob(startByLegs(problem, startOneLeg), [settings](Estimate estimate) {
        return Result{std::move(estimate), settings};
    });
}

}  // namespace

Method firstChoice(const Problem& problem) {
    Routes routes(problem, {});
    const RoutePtr route = routes.next();
    if (!route)
        return whyNot(LeastSquares{}, problem) ? Method(Auto{1e-2 * largestSpot(problem.market)}) : LeastSquares{};
    Method method = route->method();
    if (!route->runsOnce() && !isSimulation(method)) std::visit([](auto& held) { held = {}; }, method);
    if (auto* regression = std::get_if<LeastSquares>(&method)) *regression = {};
    return whyNot(method, problem) ? route->method() : method;
}

Refusal whyNotAuto(const Problem& problem) {
    return refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        Routes routes(leg, {});
        if (routes.next()) return std::nullopt;
        const Error refusal = routes.refusal();
        // The user named no method, so none of its fields is at fault.
        return refusal.field().starts_with("method") ? Error(refusal.code(), "contract.exercise", refusal.what())
                                                     : refusal;
    });
}

JobPtr<Result> startAuto(const Auto& settings, const Problem& problem, bool greeks) {
    Routes routes(problem, settings.tolerance);
    RoutePtr first = routes.next();
    if (goesByLegs(problem, first.get())) {
        if (Refusal refusal = whyNotAuto(problem)) throw Error(*refusal);
        return startAutoByLegs(settings, problem, greeks);
    }
    if (!first) throw Error(whyNotAuto(problem).value());
    return std::make_unique<AutoJob>(settings, problem, greeks, std::move(routes), std::move(first));
}

}  // namespace optionscope

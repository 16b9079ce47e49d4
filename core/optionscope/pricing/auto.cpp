#include "optionscope/pricing/auto.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/route.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// For a method that has no settings to refine.
class ExactRoute final : public Route {
public:
    explicit ExactRoute(Method method) : method_(std::move(method)) {}
    [[nodiscard]] Method method() const override { return method_; }
    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        return estimate.errorEstimate;
    }
    bool refine(const Estimate& /*estimate*/, double /*tolerance*/) override { return false; }

private:
    Method method_;
};

std::unique_ptr<Route> routeFor(const Problem& problem) {
    for (const Method& method : {Method(Formula{}), Method(Fourier{})}) {
        const Refusal refusal = whyNot(method, problem);
        if (!refusal || refusal->code() != ErrorCode::unsupported) return std::make_unique<ExactRoute>(method);
    }
    return simulationRoute(problem);
}

double largestSpot(const Market& market) {
    return *std::max_element(market.spot.values().begin(), market.spot.values().end());
}

class AutoJob final : public Job<Result> {
public:
    AutoJob(const Auto& settings, const Problem& problem, bool greeks)
        : problem_(problem),
          greeks_(greeks),
          route_(routeFor(problem)),
          tolerance_(settings.tolerance.value_or(route_->defaultTolerance() * largestSpot(problem.market))),
          running_(startMethod(route_->method(), problem, greeks)) {}

    void step() override {
        if (!running_->done()) running_->step();
        if (!running_->done()) return;

        Result result = running_->finish();
        result.errorEstimate = route_->errorOf(result);
        const bool met = result.errorEstimate && *result.errorEstimate <= tolerance_;
        progressBefore_ = progress();
        if (!met && route_->refine(result, tolerance_)) {
            running_ = startMethod(route_->method(), problem_, greeks_);
        } else {
            running_.reset();
            if (!met) {
                result.warnings.push_back("The tolerance of " + toText(tolerance_, 3) +
                                          " was not reached within the limit of work. The error may be up to " +
                                          toText(result.errorEstimate.value(), 2) + '.');
            }
        }
        if (result.errorEstimate) best_ = std::move(result);
    }

    [[nodiscard]] bool done() const override { return running_ == nullptr; }

    /// The number of runs is not known beforehand. The nearer the last came to the tolerance, the more of the rest the
    /// current one is taken to cover.
    [[nodiscard]] double progress() const override {
        if (done()) return 1;
        if (!best_) return 0;
        const bool simulated = best_->standardError.has_value();
        const double share = simulated ? 0.98 : std::clamp(2 * tolerance_ / best_->errorEstimate.value(), 0.05, 0.9);
        return progressBefore_ + (1 - progressBefore_) * share * running_->progress();
    }

    [[nodiscard]] std::optional<Result> latest() const override {
        // A long simulation soon overtakes the short one before it.
        if (std::optional<Result> partial = running_ && best_ ? running_->latest() : std::nullopt) {
            if (partial->standardError && running_->progress() > 0.25 &&
                partial->standardError < best_->standardError) {
                partial->errorEstimate = route_->errorOf(*partial);
                if (partial->errorEstimate) return partial;
            }
        }
        return best_;
    }

private:
    Problem problem_;
    bool greeks_;
    std::unique_ptr<Route> route_;
    double tolerance_;
    JobPtr<Result> running_;
    std::optional<Result> best_;
    double progressBefore_ = 0;
};

}  // namespace

Method firstChoice(const Problem& problem) { return routeFor(problem)->method(); }

Refusal whyNotAuto(const Problem& problem) {
    Refusal refusal = whyNot(firstChoice(problem), problem);
    if (!refusal || refusal->code() != ErrorCode::unsupported || !exercisesEarly(problem.contract)) return refusal;
    const bool isPortfolio = std::holds_alternative<Portfolio>(problem.contract);
    return Error(ErrorCode::unsupported, isPortfolio ? "contract.legs" : "contract.exercise",
                 "Auto prices early exercise only for a single vanilla option, under Black-Scholes with constant "
                 "inputs and no cash dividends. European exercise works.");
}

JobPtr<Result> startAuto(const Auto& settings, const Problem& problem, bool greeks) {
    return std::make_unique<AutoJob>(settings, problem, greeks);
}

}  // namespace optionscope

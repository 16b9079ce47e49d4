#include "optionscope/valuation/combination.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/valuation/series_job.hpp"

namespace optionscope {

Error withinLeg(const Error& error, const std::string& legPath) {
    constexpr std::string_view prefix = "contract.";
    if (!error.field().starts_with(prefix)) return error;
    return Error(error.code(), error.field().substr(prefix.size()), error.what()).within(legPath);
}

namespace {

class LegJob final : public Job<Estimate> {
public:
    LegJob(const Pricer& start, const Problem& leg, std::string path) : path_(std::move(path)) {
        attempt([&] { job_ = start(leg); });
    }
    void step() override {
        attempt([this] { job_->step(); });
    }
    [[nodiscard]] bool done() const override { return job_->done(); }
    [[nodiscard]] double progress() const override { return job_->progress(); }
    [[nodiscard]] std::optional<Estimate> latest() const override { return job_->latest(); }

private:
    void attempt(const std::function<void()>& action) const {
        try {
            action();
        } catch (const Error& error) {
            throw withinLeg(error, path_);
        }
    }

    std::string path_;
    JobPtr<Estimate> job_;
};

void addInSize(std::optional<double>& sum, double weight, std::optional<double> term) {
    sum = sum && term ? std::optional(*sum + std::abs(weight) * *term) : std::nullopt;
}

/// In the shape of the sum's Greeks. A term without them counts as exact.
std::optional<Greeks> sumOfGreekErrors(std::optional<Greeks> Estimate::*errors, const Estimate& sum,
                                       std::span<const double> weights, std::span<const Estimate> terms) {
    if (!sum.greeks ||
        std::none_of(terms.begin(), terms.end(), [&](const Estimate& term) { return (term.*errors).has_value(); }))
        return std::nullopt;
    Greeks total;
    forEachValue(*sum.greeks, [&](Greek greek, std::size_t asset, double /*value*/) {
        double error = 0;
        for (std::size_t i = 0; i < terms.size(); ++i)
            error += std::abs(weights[i]) * (terms[i].*errors).value_or(Greeks{}).of(greek, asset).value_or(0);
        total.set(greek, asset, error);
    });
    return total;
}

void addBounds(Bounds& sum, double weight, const Estimate& term) {
    const double noise = term.standardError.value_or(0);
    Bounds own = term.bounds.value_or(Bounds{term.price, term.price, noise, noise});
    if (weight < 0) own = {own.upper, own.lower, own.upperStandardError, own.lowerStandardError};
    sum.lower += weight * own.lower;
    sum.upper += weight * own.upper;
    sum.lowerStandardError += std::abs(weight) * own.lowerStandardError;
    sum.upperStandardError += std::abs(weight) * own.upperStandardError;
}

}  // namespace

Estimate weightedSum(std::span<const double> weights, std::span<const Estimate> terms) {
    Estimate sum{.errorEstimate = 0, .greeks = terms.front().greeks};
    addScaled(sum, -1, Estimate(sum));  // zeros, in the shape of the Greeks
    Bounds bounds;
    bool isBounded = false;
    double gross = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const Estimate& term = terms[i];
        addScaled(sum, weights[i], term);
        gross += std::abs(weights[i] * term.price);
        addInSize(sum.errorEstimate, weights[i], term.errorEstimate);
        if (term.standardError)
            sum.standardError = sum.standardError.value_or(0) + std::abs(weights[i]) * *term.standardError;
        addBounds(bounds, weights[i], term);
        isBounded |= term.bounds.has_value();
        for (const Warning& warning : warningsOf(term)) sum.warn(warning.code, warning.sentence);
    }
    if (std::abs(sum.price) < roundingOfPrice * gross) sum.price = 0;
    for (const auto errors :
         {&Estimate::greekStandardErrors, &Estimate::greekErrorEstimates, &Estimate::unseenGreekErrors})
        sum.*errors = sumOfGreekErrors(errors, sum, weights, terms);
    sum.isExercisedToday =
        std::all_of(terms.begin(), terms.end(), [](const Estimate& term) { return term.isExercisedToday; });
    if (isBounded) sum.bounds = bounds;
    return sum;
}

JobPtr<Estimate> startWeighted(std::vector<double> weights, std::function<JobPtr<Estimate>(std::size_t)> start) {
    const std::size_t count = weights.size();
    return std::make_unique<SeriesJob<Estimate>>(
        count, std::move(start), [weights = std::move(weights)](std::span<const Estimate> priced) {
            return priced.size() == weights.size() ? std::optional(weightedSum(weights, priced)) : std::nullopt;
        });
}

JobPtr<Estimate> startExtrapolated(double gain, std::function<JobPtr<Estimate>(std::size_t)> start) {
    const auto combine = [gain](std::span<const Estimate> priced) -> std::optional<Estimate> {
        if (priced.size() < 2) return std::nullopt;
        if (priced[0].isExercisedToday) return priced[0];
        Estimate sum = weightedSum(std::array{1 + gain, -gain}, priced);
        if (priced[1].isExercisedToday) sum.greeks = priced[0].greeks;
        // Beside a boundary theta is what is left of far larger terms, and the coarse run's error could turn its sign.
        const auto thetaOf = [](const Estimate& run) { return run.greeks ? run.greeks->theta : std::nullopt; };
        if (thetaOf(sum) > 0.0 && thetaOf(priced[0]) <= 0.0 && thetaOf(priced[1]) <= 0.0) sum.greeks.value().theta = 0;
        return sum;
    };
    return std::make_unique<SeriesJob<Estimate>>(2, std::move(start), combine);
}

JobPtr<Estimate> startLeg(const Pricer& start, const Problem& leg, std::string legPath) {
    return std::make_unique<LegJob>(start, leg, std::move(legPath));
}

JobPtr<Estimate> startByLegs(const Problem& problem, const Pricer& start) {
    if (!isPortfolio(problem.contract)) return start(problem);
    const std::vector<Leg> legs = legsOf(problem.contract);
    std::vector<double> quantities;
    quantities.reserve(legs.size());
    for (const Leg& leg : legs) quantities.push_back(leg.quantity);
    return startWeighted(quantities, [=](std::size_t index) -> JobPtr<Estimate> {
        return startLeg(start, problem.with(legs[index]), pathOfLeg(problem.contract, index));
    });
}

Refusal refuseAnyLeg(const Problem& problem, const std::function<Refusal(const Problem&)>& whyNot) {
    std::size_t index = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        if (const Refusal refusal = whyNot(problem.with(leg)))
            return withinLeg(*refusal, pathOfLeg(problem.contract, index));
        ++index;
    }
    return std::nullopt;
}

}  // namespace optionscope

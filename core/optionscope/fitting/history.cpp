#include "optionscope/fitting/history.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "optionscope/math/bounded_fit.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

constexpr std::size_t leastReturnsForGarch = 100;
constexpr double mostPersistence = 0.9999;
/// The 95% point of chi-square with three degrees of freedom, for GARCH's three extra parameters.
constexpr double significantGain = 7.81;
/// A period's move of more than this, in the logarithm, is more often a split than a return. Two for one gives 0.69.
constexpr double unusualMove = 0.38;

/// The unknowns of a fit are the constant, the persistence, the share of that which is reaction, and λ. Within a box of
/// them every variance is positive and the long-run one is finite.
Garch garchAt(const std::vector<double>& unknowns) {
    const double lambda = unknowns[3];
    const double persistence = unknowns[1];
    return {.omega = unknowns[0],
            .alpha = persistence * unknowns[2] / (1 + lambda * lambda),
            .beta = persistence * (1 - unknowns[2]),
            .lambda = lambda};
}

/// One variance for each shock, and one for the period after. The shocks have a variance of 1, and so has the first.
std::vector<double> variancesOf(const Garch& model, const std::vector<double>& shocks) {
    std::vector<double> variances{1};
    for (const double shock : shocks) {
        const double last = variances.back();
        const double news = shock - model.lambda * std::sqrt(last);
        variances.push_back(model.omega + model.alpha * news * news + model.beta * last);
    }
    return variances;
}

/// Deviance residuals: their squares sum to -2 × the log likelihood, and a constant (McCullagh and Nelder 1989, 2.4.3).
/// So least squares finds the most likely model.
std::vector<double> deviancesOf(const Garch& model, const std::vector<double>& shocks) {
    std::vector<double> residuals = variancesOf(model, shocks);
    residuals.pop_back();
    for (std::size_t i = 0; i < shocks.size(); ++i) {
        // A shock of exactly 0 would make the constant infinite.
        const double ratio = (shocks[i] * shocks[i] + 1e-12) / residuals[i];
        residuals[i] = std::copysign(std::sqrt(std::max(ratio - 1 - std::log(ratio), 0.0)), ratio - 1);
    }
    return residuals;
}

/// The likelihood may have more than one peak, so the fit starts from a long memory, a short one and hardly any.
class GarchSearch final : public Job<HistoryFit> {
public:
    GarchSearch(HistoryFit plain, std::vector<double> shocks, double variance, double periodsPerYear)
        : plain_(std::move(plain)), shocks_(std::move(shocks)), variance_(variance), periodsPerYear_(periodsPerYear) {
        const auto residuals = [this](const std::vector<double>& unknowns) {
            return std::optional(deviancesOf(garchAt(unknowns), shocks_));
        };
        for (const auto& [persistence, share] : {std::pair{0.98, 0.08}, {0.85, 0.2}, {0.3, 0.5}}) {
            fits_.emplace_back(residuals, std::vector{1 - persistence, persistence, share, 0.0},
                               std::vector{1e-6, 0.0, 0.0, -3.0}, std::vector{3.0, mostPersistence, 1.0, 3.0}, 1e-11);
        }
    }
    GarchSearch(const GarchSearch&) = delete;
    GarchSearch& operator=(const GarchSearch&) = delete;

    void step() override {
        if (!fits_[finished_].done()) fits_[finished_].step();
        if (fits_[finished_].done()) ++finished_;
    }
    [[nodiscard]] bool done() const override { return finished_ == fits_.size(); }
    [[nodiscard]] double progress() const override {
        return static_cast<double>(finished_) / static_cast<double>(fits_.size());
    }

    [[nodiscard]] std::optional<HistoryFit> latest() const override {
        if (!done()) return std::nullopt;
        const auto best = std::min_element(
            fits_.begin(), fits_.end(), [](const BoundedFit& a, const BoundedFit& b) { return a.cost() < b.cost(); });
        Garch model = garchAt(best->point());
        const std::vector<double> variances = variancesOf(model, shocks_);
        const auto count = static_cast<double>(shocks_.size());
        double misfit = 0;
        for (std::size_t i = 0; i < shocks_.size(); ++i)
            misfit += std::log(variances[i]) + shocks_[i] * shocks_[i] / variances[i];
        model.omega *= variance_;
        model.h0 = variances.back() * variance_;
        model.periodsPerYear = periodsPerYear_;

        HistoryFit fit = plain_;
        fit.garch = {.model = model,
                     .logLikelihood = -(misfit + count * std::log(2 * std::numbers::pi * variance_)) / 2,
                     .persistence = model.persistence(),
                     .longRunVolatility = std::sqrt(model.omega / (1 - model.persistence()) * periodsPerYear_),
                     .nextVolatility = std::sqrt(model.h0 * periodsPerYear_)};
        // A constant variance has a misfit of 1 for each shock.
        if (count - misfit < significantGain) {
            addWarning(
                fit, WarningCode::parameterUndetermined,
                "GARCH fits this history hardly better than a constant volatility, so its parameters say little.");
        } else if (model.persistence() > mostPersistence - 1e-4) {
            addWarning(
                fit, WarningCode::parameterAtLimit,
                "The variance in this history does not come back to a mean, so the long-run volatility says little.");
        }
        return fit;
    }

private:
    HistoryFit plain_;
    std::vector<double> shocks_;
    double variance_;
    double periodsPerYear_;
    std::vector<BoundedFit> fits_;
    std::size_t finished_ = 0;
};

}  // namespace

JobPtr<HistoryFit> startHistoryFit(const HistoryRequest& request) {
    Warnings warnings;
    checkValue(request, {}, Checker(1, warnings));
    HistoryFit fit;
    setWarnings(fit, warnings);
    std::vector<double> logs;
    for (std::size_t i = 1; i < request.prices.size(); ++i) {
        const double before = request.prices[i - 1];
        fit.returns.push_back((request.prices[i] - before) / before);
        logs.push_back(std::log(request.prices[i]) - std::log(before));
        if (fit.returns.back() > -1 && fit.returns.back() <= 1000) continue;
        throw Error(ErrorCode::limit, "prices." + std::to_string(i),
                    "The price goes from " + toText(before) + " to " + toText(request.prices[i]) +
                        " in one period, which is beyond any return.");
    }
    fit.resampling = Resampling{fit.returns, request.periodsPerYear};

    const auto count = static_cast<double>(logs.size());
    const double mean = std::accumulate(logs.begin(), logs.end(), 0.0) / count;
    for (double& value : logs) value -= mean;
    const double variance = std::inner_product(logs.begin(), logs.end(), logs.begin(), 0.0) / count;
    // The estimate and its error are Hull's, in Estimating volatility from historical data.
    fit.volatility = std::sqrt(variance * count / (count - 1) * request.periodsPerYear);
    fit.volatilityStandardError = fit.volatility / std::sqrt(2 * count);

    const auto largest =
        std::max_element(logs.begin(), logs.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    if (std::abs(*largest) > std::max(unusualMove, 4 * std::sqrt(variance))) {
        const auto place = static_cast<std::size_t>(largest - logs.begin());
        addWarning(fit, WarningCode::unusualSize,
                   "The price goes from " + toText(request.prices[place]) + " to " + toText(request.prices[place + 1]) +
                       " in one period. If that is a split, use adjusted closes.");
    }
    if (logs.size() < leastReturnsForGarch || variance < 1e-24) return finishedJob(std::move(fit));
    for (double& value : logs) value /= std::sqrt(variance);
    return std::make_unique<GarchSearch>(std::move(fit), std::move(logs), variance, request.periodsPerYear);
}

}  // namespace optionscope

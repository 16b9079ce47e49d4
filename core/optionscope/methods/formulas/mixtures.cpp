#include "optionscope/methods/formulas/mixtures.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/decay.hpp"
#include "optionscope/math/lognormal.hpp"
#include "optionscope/math/poisson.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

namespace {

class Mixture final : public PriceLaw {
public:
    Mixture(std::vector<MixtureTerm> terms, double ruin)
        : terms_(std::move(terms)), ruin_(ruin), mean_(sum([](const MixtureTerm& term) { return term.value; })) {}

    [[nodiscard]] double mean() const override { return mean_; }
    [[nodiscard]] double chanceOfZero() const override { return ruin_; }
    [[nodiscard]] double variance() const override {
        return ruin_ * mean_ * mean_ + sum([this](const MixtureTerm& term) {
                   const double own = term.value / term.chance;
                   return std::isfinite(own)
                              ? term.value * own * std::expm1(term.variance) + term.chance * std::pow(own - mean_, 2)
                              : unbounded;
               });
    }
    [[nodiscard]] double density(double price) const override {
        return sum([price](const MixtureTerm& term) {
            return term.variance > 0 && term.chance > 0
                       ? term.chance * Lognormal{term.value / term.chance, std::sqrt(term.variance)}.density(price)
                       : 0;
        });
    }
    [[nodiscard]] double optionError(double strike) const override { return 10 * PriceLaw::optionError(strike); }

private:
    [[nodiscard]] Tail tailBeyond(Right side, double level) const override {
        Tail total{side == Right::put ? ruin_ : 0};
        for (const MixtureTerm& term : terms_) {
            const Tail own = term.tail(side, level);
            total = {total.chance + own.chance, total.value + own.value};
        }
        return total;
    }
    [[nodiscard]] double optionAt(Right right, double strike) const override {
        return (right == Right::put ? ruin_ * strike : 0) +
               sum([=](const MixtureTerm& term) { return term.option(right, strike); });
    }

    [[nodiscard]] double sum(const std::function<double(const MixtureTerm&)>& part) const {
        double total = 0;
        for (const MixtureTerm& term : terms_) total += part(term);
        return total;
    }

    std::vector<MixtureTerm> terms_;
    double ruin_;
    double mean_;
};

/// A mixture that is an integral. Only lower tails are integrated, because the level bounds them.
class IntegratedMixture : public PriceLaw {
public:
    [[nodiscard]] double density(double price) const override { return densityByDifference(price, logDeviation_); }
    [[nodiscard]] double optionError(double strike) const override { return 10 * PriceLaw::optionError(strike); }
    [[nodiscard]] double chanceError(double /*level*/) const override { return 1e-11; }

protected:
    using Part = std::function<double(const MixtureTerm&)>;

    explicit IntegratedMixture(double logDeviation) : logDeviation_(logDeviation) {}
    /// The mean of a part, which bends where the term's mean is at the level.
    [[nodiscard]] virtual double average(const Part& part, double level) const = 0;

private:
    [[nodiscard]] Tail tailBeyond(Right side, double level) const override {
        const double chance = average([=](const MixtureTerm& term) { return term.tail(side, level).chance; }, level);
        const double other = average([=](const MixtureTerm& term) { return term.option(Right::put, level); }, level);
        return {chance, level * chance + (side == Right::put ? -other : other + mean() - level)};
    }
    [[nodiscard]] double optionAt(Right right, double strike) const override {
        return average([=](const MixtureTerm& term) { return term.option(Right::put, strike); }, strike) +
               (right == Right::call ? mean() - strike : 0);
    }

    double logDeviation_;
};

class GammaMixture final : public IntegratedMixture {
public:
    GammaMixture(const VarianceGamma& model, double forward, double time)
        : IntegratedMixture(model.logDeviation({}, 0, time)), model_(model), forward_(forward), time_(time) {}

    [[nodiscard]] double mean() const override { return forward_; }
    [[nodiscard]] double variance() const override {
        return forward_ * forward_ * std::expm1(model_.logMoment(2, time_, 0).real());
    }

private:
    /// Over x = ln(clock / time). With little time most of the clock's weight lies far out towards zero, so what is
    /// integrated is the part's change from a clock of zero.
    [[nodiscard]] double average(const Part& part, double level) const override {
        const auto termAt = [this](double clock) {
            const double growth = std::min(model_.omega() * time_ + model_.clockGrowth() * clock, 500.0);
            return MixtureTerm{1, forward_ * std::exp(growth), model_.sigma * model_.sigma * clock};
        };
        const double shape = time_ / model_.nu;
        const double atZero = shape < 4 ? part(termAt(0)) : 0;
        const double logPeak = std::log(shape) + logPeakOfPoisson(shape);
        const auto integrand = [&](double x) {
            return std::exp(logPeak - shape * x * x * expRemainder(2, x)) *
                   (part(termAt(time_ * std::exp(x))) - atZero);
        };
        const double from = -std::min(9 / std::sqrt(shape) + 40 / shape, 70.0);
        const double to = std::log1p(9 / std::sqrt(shape) + 40 / shape);
        std::vector<double> edges = evenGrid(from, to, 4 + static_cast<int>((to - from) / 8));
        const double bend = (std::log(level / forward_) / time_ - model_.omega()) / model_.clockGrowth();
        if (bend > std::exp(from) && bend < std::exp(to))
            edges.insert(std::upper_bound(edges.begin(), edges.end(), std::log(bend)), std::log(bend));
        return atZero + integrate(integrand, edges);
    }

    VarianceGamma model_;
    double forward_;
    double time_;
};

class OneDividend final : public IntegratedMixture {
public:
    OneDividend(const Problem& problem, const Dividend& dividend, double time)
        : IntegratedMixture(logDeviationOf(problem.model, problem.market, 0, time)),
          before_{problem.market.spot[0] * std::exp(problem.market.growth(0, 0, dividend.time)),
                  logDeviationOf(problem.model, problem.market, 0, dividend.time)},
          amount_(dividend.amount),
          growth_(std::exp(problem.market.growth(0, dividend.time, time))),
          laterVariance_(std::max(0.0, std::pow(logDeviationOf(problem.model, problem.market, 0, time), 2) -
                                           std::pow(before_.logDeviation, 2))) {}

    [[nodiscard]] double mean() const override {
        return growth_ * blackValue(Right::call, before_.mean, amount_, before_.logDeviation);
    }
    [[nodiscard]] double chanceOfZero() const override {
        return 1 - MixtureTerm{1, before_.mean, std::pow(before_.logDeviation, 2)}.tail(Right::call, amount_).chance;
    }
    [[nodiscard]] double variance() const override {
        return std::max(
            0.0, average([](const MixtureTerm& term) { return term.value * term.value * std::exp(term.variance); }, 0) -
                     mean() * mean());
    }

private:
    [[nodiscard]] double average(const Part& part, double level) const override {
        const auto grown = [this](double z) { return growth_ * (before_.atScore(z) - amount_); };
        return expectation(
            {.value =
                 [&](double z) {
                     return part({1, std::max(grown(z), 0.0), laterVariance_});
                 },
             .kinks = {grown, [&](double z) { return grown(z) - level; }},
             .rounding = before_.logDeviation > 0 ? std::sqrt(laterVariance_) / before_.logDeviation / 4 : 0,
             .growth = 2 * before_.logDeviation});
    }

    Lognormal before_;
    double amount_;
    double growth_;
    double laterVariance_;
};

double ruinIntensity(const Merton& model) {
    double intensity = 0;
    for (const JumpKind& kind : model.jumps) intensity += kind.isRuin() ? kind.intensity : 0;
    return intensity;
}

}  // namespace

Tail MixtureTerm::tail(Right side, double level) const {
    const double sign = signOf(side);
    const double moneyness = std::log(value / (chance * level));
    if (variance == 0 || !std::isfinite(moneyness)) return sign * moneyness > 0 ? Tail{chance, value} : Tail{};
    const double logDeviation = std::sqrt(variance);
    return {chance * normalCdf(sign * (moneyness / logDeviation - logDeviation / 2)),
            value * normalCdf(sign * (moneyness / logDeviation + logDeviation / 2))};
}

double MixtureTerm::option(Right right, double strike) const {
    // Black's formula takes the logarithm of their ratio, which must stay finite.
    const bool isLopsided = value < 1e-200 * chance * strike || chance * strike < 1e-200 * value;
    return blackValue(right, value, chance * strike, isLopsided ? 0 : std::sqrt(variance));
}

PriceLawPtr mixtureLaw(std::vector<MixtureTerm> terms, double ruin) {
    return std::make_unique<Mixture>(std::move(terms), ruin);
}

PriceLawPtr lognormalLaw(double mean, double logDeviation) {
    return mixtureLaw({{1, mean, logDeviation * logDeviation}});
}

std::vector<MixtureTerm> mertonTerms(const Merton& model, double forward, double time) {
    constexpr double negligible = 1e-18;
    std::vector<MixtureTerm> terms{
        {std::exp(-ruinIntensity(model) * time), forward, model.volatility * model.volatility * time}};
    for (const JumpKind& kind : model.jumps) {
        if (kind.isRuin()) continue;
        // A count matters if it is likely, or likely when paths count by their price.
        const double expected = kind.intensity * time;
        const double byPrice = expected * (1 + kind.meanJump);
        const auto [fewer, more] = std::minmax(expected, byPrice);
        std::vector<MixtureTerm> longer;
        for (auto count = static_cast<int>(std::max(fewer - poissonReach(fewer), 0.0));
             count < more + poissonReach(more); ++count) {
            if (count > fewer + poissonReach(fewer))
                count = std::max(count, static_cast<int>(more - poissonReach(more)));
            const double chance = poissonChance(count, expected);
            const double share = poissonChance(count, byPrice);
            for (const MixtureTerm& term : terms) {
                if (term.chance * chance < negligible && term.value * share < negligible * forward) continue;
                longer.push_back({term.chance * chance, term.value * share,
                                  term.variance + count * kind.jumpVolatility * kind.jumpVolatility,
                                  term.jumps + count});
            }
            if (longer.size() > 200'000) return {};
        }
        terms = std::move(longer);
    }
    return terms;
}

double ruinChance(const Merton& model, double time) { return -std::expm1(-ruinIntensity(model) * time); }

PriceLawPtr gammaMixtureLaw(const VarianceGamma& model, double forward, double time) {
    return std::make_unique<GammaMixture>(model, forward, time);
}

PriceLawPtr oneDividendLaw(const Problem& problem, const Dividend& dividend, double time) {
    return std::make_unique<OneDividend>(problem, dividend, time);
}

}  // namespace optionscope

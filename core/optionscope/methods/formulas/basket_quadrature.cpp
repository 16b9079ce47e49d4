#include "optionscope/methods/formulas/basket_quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "optionscope/math/gauss_rules.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// Each asset's log price, as its part of one normal that raises every term of the basket, and of others that are
/// independent of it (Choi 2018).
struct BasketFactors {
    std::vector<double> forwards;  ///< times the weights
    std::vector<double> leading;
    Matrix others;  ///< by factor, the widest first
    bool exists = true;

    static BasketFactors of(const Problem& leg) {
        const auto& basket = std::get<Basket>(leg.contract);
        const std::size_t count = leg.market.assetCount();
        Matrix covariance = flatCorrelationOf(leg);
        BasketFactors factors{{}, std::vector<double>(count), {}};
        for (std::size_t i = 0; i < count; ++i) {
            factors.forwards.push_back(basket.weights[i] * leg.forward(i, leg.timeLeft()));
            for (std::size_t j = 0; j < count; ++j) covariance[i][j] *= leg.logDeviation(i) * leg.logDeviation(j);
        }
        const auto times = [count](const Matrix& matrix, const std::vector<double>& vector) {
            std::vector<double> product(count);
            for (std::size_t i = 0; i < count; ++i)
                product[i] = std::inner_product(vector.begin(), vector.end(), matrix[i].begin(), 0.0);
            return product;
        };
        std::vector<double>& leading = factors.leading = times(covariance, factors.forwards);
        const double deviation =
            std::sqrt(std::inner_product(leading.begin(), leading.end(), factors.forwards.begin(), 0.0));
        for (std::size_t i = 0; i < count; ++i) {
            const double sign = factors.forwards[i] < 0 ? -1 : 1;
            leading[i] = deviation > 0 ? leading[i] / deviation : 0;
            if (factors.forwards[i] != 0) leading[i] = sign * std::max(sign * leading[i], 0.01 * leg.logDeviation(i));
        }
        const std::vector<double> weights = times(pseudoInverse(covariance), leading);
        const double length = std::sqrt(std::inner_product(leading.begin(), leading.end(), weights.begin(), 0.0));
        for (double& part : leading) part = length > 0 ? part / length : 0;
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t j = 0; j < count; ++j) covariance[i][j] -= leading[i] * leading[j];
        }
        const Spectrum spectrum = spectrumOf(covariance);
        const double negligible = 1e-11 * std::pow(leg.widestLogDeviation(), 2);
        factors.exists = spectrum.values.front() >= -negligible;
        for (std::size_t factor = count; factor-- > 0 && spectrum.values[factor] > negligible;) {
            std::vector<double>& loadings = factors.others.emplace_back();
            for (const std::vector<double>& row : spectrum.vectors)
                loadings.push_back(row[factor] * std::sqrt(spectrum.values[factor]));
        }
        return factors;
    }

    /// Every direction gains a node whenever the widest does, so that refining leaves none behind.
    [[nodiscard]] std::vector<int> nodeCounts(int most) const {
        const auto width = [](const std::vector<double>& loadings) {
            return std::sqrt(std::inner_product(loadings.begin(), loadings.end(), loadings.begin(), 0.0));
        };
        std::vector<int> counts;
        for (const std::vector<double>& loadings : others)
            counts.push_back(
                static_cast<int>(std::ceil(most * (0.5 + 0.5 * width(loadings) / width(others.front())) - 0.01)));
        return counts;
    }
};

class BasketSum final : public Job<Estimate> {
public:
    BasketSum(const Problem& leg, const std::vector<int>& counts, int most)
        : factors_(BasketFactors::of(leg)),
          basket_(std::get<Basket>(leg.contract)),
          discount_(leg.discount(leg.timeLeft())),
          terms_(factors_.forwards.size()) {
        if (!factors_.exists)
            throw unsupported("A shift for the Greeks leaves no direction that raises every term of the basket.");
        for (std::size_t factor = 0; factor < factors_.others.size(); ++factor) {
            const GaussRule& rule =
                rules_.emplace_back(gaussHermite(factor < counts.size() ? counts[factor] : std::min(most, 2)));
            pointCount_ *= rule.nodes.size();
            // Each scaled to a mean of 1, which keeps the forwards, and so parity, exact.
            Matrix& growth = growths_.emplace_back();
            for (const double loading : factors_.others[factor]) {
                std::vector<double>& byNode = growth.emplace_back();
                for (const double z : rule.nodes) byNode.push_back(std::exp(loading * z));
                const double mean = std::inner_product(byNode.begin(), byNode.end(), rule.weights.begin(), 0.0);
                for (double& each : byNode) each /= mean;
            }
        }
    }

    void step() override {
        for (const std::size_t end = std::min(pointCount_, point_ + 2000); point_ < end; ++point_) {
            terms_ = factors_.forwards;
            double weight = 1;
            for (std::size_t factor = 0, rest = point_; factor < rules_.size(); rest /= rules_[factor++].nodes.size()) {
                const std::size_t node = rest % rules_[factor].nodes.size();
                weight *= rules_[factor].weights[node];
                for (std::size_t asset = 0; asset < terms_.size(); ++asset)
                    terms_[asset] *= growths_[factor][asset][node];
            }
            if (weight > 1e-20) sum_ += weight * valueAlongLeading();
        }
    }
    [[nodiscard]] bool done() const override { return point_ == pointCount_; }
    [[nodiscard]] double progress() const override {
        return static_cast<double>(point_) / static_cast<double>(pointCount_);
    }
    [[nodiscard]] std::optional<Estimate> latest() const override {
        return done() ? std::optional(Estimate{std::max(discount_ * sum_, 0.0)}) : std::nullopt;
    }

private:
    /// The basket rises with the leading normal, so it passes the strike once. The value is flat in that point, which
    /// Newton's method, kept within a bracket, finds from the last.
    double valueAlongLeading() {
        const std::vector<double>& leading = factors_.leading;
        double low = -25;
        double high = 25;
        for (double step = 1; std::abs(step) > 1e-5; crossing_ += step) {
            double excess = -basket_.strike;
            double slope = 0;
            for (std::size_t asset = 0; asset < terms_.size(); ++asset) {
                const double term = terms_[asset] * std::exp(leading[asset] * (crossing_ - leading[asset] / 2));
                excess += term;
                slope += leading[asset] * term;
            }
            (excess > 0 ? high : low) = crossing_;
            const double next = crossing_ - excess / slope;
            step = (next >= low && next <= high ? next : (low + high) / 2) - crossing_;
        }
        const double sign = signOf(basket_.right);
        double value = -basket_.strike * normalCdf(-sign * crossing_);
        for (std::size_t asset = 0; asset < terms_.size(); ++asset)
            value += terms_[asset] * normalCdf(sign * (leading[asset] - crossing_));
        return sign * value;
    }

    BasketFactors factors_;
    Basket basket_;
    double discount_;
    std::vector<GaussRule> rules_;
    std::vector<Matrix> growths_;  ///< by factor, asset and node
    std::vector<double> terms_;
    std::size_t pointCount_ = 1;
    std::size_t point_ = 0;
    double crossing_ = 0;
    double sum_ = 0;
};

}  // namespace

double BasketQuadrature::pointCount(const Problem& problem) const {
    double most = 1;
    for (const Leg& leg : legsOf(problem.contract)) {
        const std::vector<int> counts = BasketFactors::of(problem.with(leg)).nodeCounts(nodes);
        most = std::max(most, std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies{}));
    }
    return most;
}

Refusal BasketQuadrature::whyNot(const Problem& problem) const {
    Refusal refusal = refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        if (!std::holds_alternative<Basket>(leg.contract) || exercisesEarly(leg.contract) || !leg.isLognormal() ||
            leg.market.assetCount() > 8)
            return unsupported(
                "This quadrature is for European baskets of up to 8 assets, under Black-Scholes with no cash "
                "dividends.");
        if (Refusal tooWide = refuseWideDistribution(leg)) return tooWide;
        return BasketFactors::of(leg).exists
                   ? Refusal()
                   : unsupported("With these correlations no direction raises every term of the basket.");
    });
    constexpr double pointLimit = 1e8;
    if (refusal || pointCount(problem) <= pointLimit) return refusal;
    BasketQuadrature fewer = *this;
    while (fewer.pointCount(problem) > pointLimit) --fewer.nodes;
    return Error(ErrorCode::limit, "method.nodes",
                 "The rule may have at most " + toText(pointLimit) + " points. Here, use at most " +
                     toText(fewer.nodes) + " nodes.");
}

JobPtr<Estimate> BasketQuadrature::start(const Problem& problem, WantedGreeks greeks) const {
    return startByLegs(problem, [greeks, most = nodes](const Problem& leg) {
        const Pricer price = [most, counts = BasketFactors::of(leg).nodeCounts(most)](const Problem& own) {
            return std::make_unique<BasketSum>(own, counts, most);
        };
        return greeks ? priceWithBumps(Bumps(leg, greeks, 0.02), price) : price(leg);
    });
}

}  // namespace optionscope

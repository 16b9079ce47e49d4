#include "optionscope/methods/formulas/cev_law.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/chi_square.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {

namespace {

class CevLaw final : public PriceLaw {
public:
    CevLaw(const Cev& model, const Problem& problem, double time)
        : beta_(1 - model.alpha),
          logDeviation_(model.logDeviation(problem.market, 0, time)),
          size_(1 / std::pow(beta_ * logDeviation_, 2)),
          forward_(problem.forward(0, time)),
          shortfall_(model.shortfall(problem.market, time)) {}

    [[nodiscard]] double mean() const override { return forward_ * (1 - shortfall_); }
    [[nodiscard]] double chanceOfZero() const override {
        return beta_ > 0 ? 1 - noncentralChiSquareCdf(size_, size_, 1 / beta_, 0) : 0;
    }
    [[nodiscard]] double density(double price) const override { return densityByDifference(price, logDeviation_); }

    /// Twice the integral of the options that are out of the money.
    [[nodiscard]] double variance() const override {
        // Above an alpha of 1 the upper tail falls as a power, and only moments below 2 alpha - 1 exist.
        if (beta_ < 0 && beta_ >= -0.5) return unbounded;
        const auto integrand = [this](double x) {
            const double strike = mean() * std::exp(x);
            const Tail beyond = tail(x > 0 ? Right::call : Right::put, strike);
            return beyond.chance > 1e-13 ? 2 * strike * std::abs(beyond.value - strike * beyond.chance) : 0;
        };
        return integrate(integrand,
                         {-20 - 10 * logDeviation_, -10 * logDeviation_, 0, 10 * logDeviation_, 30 * logDeviation_});
    }

private:
    [[nodiscard]] double forward() const override { return forward_; }

    [[nodiscard]] Tail tailBeyond(Right side, double level) const override {
        // The level on the chi-square's scale, where the forward is `size_`.
        const double exponent = std::min(2 * beta_ * std::log(level / forward_), 300.0);
        const double scaled = size_ * std::exp(exponent);
        const double excess = size_ * std::expm1(exponent);
        const double outer = noncentralChiSquareCdf(scaled, excess, 2 + 1 / std::abs(beta_), size_);
        const double inner = noncentralChiSquareCdf(size_, -excess, 1 / std::abs(beta_), scaled);
        const double above = beta_ > 0 ? inner : outer;
        const double valueBelow = forward_ * (beta_ > 0 ? outer : inner);
        return side == Right::call ? Tail{above, mean() - valueBelow} : Tail{1 - above, valueBelow};
    }

    double beta_;
    double logDeviation_;
    double size_;
    double forward_;
    double shortfall_;
};

}  // namespace

PriceLawPtr cevLaw(const Cev& model, const Problem& problem, double time) {
    return std::make_unique<CevLaw>(model, problem, time);
}

}  // namespace optionscope

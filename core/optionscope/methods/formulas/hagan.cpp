#include "optionscope/methods/formulas/hagan.hpp"

#include <cmath>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {
namespace {

/// z / x(z), where x(z) = ln((√(1 − 2ρz + z²) + z − ρ) / (1 − ρ)).
double haganSmile(double z, double rho) {
    if (std::abs(z) < 1e-8) return 1 - rho * z / 2;
    // x(z) is odd in z and ρ together, and for a positive z this form does not cancel.
    if (z < 0) return haganSmile(-z, -rho);
    const double root = std::hypot(z - rho, std::sqrt(1 - rho * rho));
    const double growth = z > rho ? (root + z - rho + 1 - rho) / (1 - rho) : (1 + rho) / (root - z + rho) + 1;
    return z / std::log1p(z * growth / (root + 1));
}

}  // namespace

HaganTerms HaganTerms::of(const Problem& problem, double strike, double time) {
    const auto [today, beta, nu, rho] = lognormalVolatilityOf(problem.model, problem.market).value();
    HaganTerms terms{problem.forward(0, time)};
    const double atForward =
        time > 0 ? logDeviationOf(problem.model, problem.market, 0, time) / std::sqrt(time) : today;
    terms.alpha = atForward * std::pow(terms.forward, 1 - beta);
    if (atForward == 0 || strike <= 0) return terms;

    const double logMoneyness = std::log(terms.forward / strike);
    const double bend = std::pow((1 - beta) * logMoneyness, 2);
    // This is α / (F K)^((1 − β) / 2).
    const double midway = atForward * std::exp((1 - beta) * logMoneyness / 2);
    terms.backbone = midway / (1 + bend / 24 + bend * bend / 1920);
    terms.z = nu * logMoneyness / midway;
    terms.smile = haganSmile(terms.z, rho);
    terms.correction = 1 + time * (std::pow((1 - beta) * midway, 2) / 24 + rho * beta * nu * midway / 4 +
                                   (2 - 3 * rho * rho) * nu * nu / 24);
    return terms;
}

std::optional<double> haganValue(const Problem& problem, Right right, double strike, double time) {
    const HaganTerms terms = HaganTerms::of(problem, strike, time);
    if (!(terms.volatility() >= 0)) return std::nullopt;
    return blackValue(right, terms.forward, strike, terms.volatility() * std::sqrt(time));
}

}  // namespace optionscope

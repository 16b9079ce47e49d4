#include "optionscope/methods/early_exercise/telling_regressors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/math/moments.hpp"

namespace optionscope {
namespace {

/// The selection looks at no more of the sample than this.
constexpr std::size_t mostSelectionRows = 8192;
/// Of a unit vector's squared length, less than this is rounding.
constexpr double negligibleSquares = 1e-12;

double innerProduct(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// With a mean of 0 and a length of 1, unless it is constant.
std::vector<double> unitVectorOf(std::span<const double> sample) {
    sample = sample.first(std::min(sample.size(), mostSelectionRows));
    const Moments moments = Moments::of(sample);
    const double perLength = moments.squaredDeviations > 1e-200 ? 1 / std::sqrt(moments.squaredDeviations) : 0;
    std::vector<double> unit;
    for (const double value : sample) unit.push_back((value - moments.mean) * perLength);
    return unit;
}

void removeDirection(std::vector<double>& from, const std::vector<double>& direction, double squares) {
    const double share = innerProduct(from, direction) / squares;
    for (std::size_t i = 0; i < from.size(); ++i) from[i] -= share * direction[i];
}

}  // namespace

std::vector<std::size_t> mostTelling(const Matrix& values, std::vector<std::size_t> candidates,
                                     std::span<const double> outcome, std::size_t most) {
    if (candidates.size() < 2) return candidates;
    std::vector<double> left = unitVectorOf(outcome);
    Matrix terms;  // each candidate and then its square, less what the chosen ones explain
    for (const std::size_t candidate : candidates) {
        std::vector<double> square = terms.emplace_back(unitVectorOf(values[candidate]));
        for (double& value : square) value *= value;
        terms.push_back(unitVectorOf(square));
    }
    const auto explainedBy = [&](const std::vector<double>& term) {
        const double squares = innerProduct(term, term);
        return squares > negligibleSquares ? std::pow(innerProduct(term, left), 2) / squares : -1;
    };
    std::vector<std::size_t> chosen;
    while (chosen.size() < most) {
        std::size_t best = 0;
        double bestScore = -1;
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            const double linear = explainedBy(terms[2 * i]);
            const double score = linear < 0 ? linear : linear + std::max(explainedBy(terms[2 * i + 1]), 0.0);
            if (score <= bestScore) continue;
            best = i;
            bestScore = score;
        }
        if (bestScore < 0) break;
        chosen.push_back(candidates[best]);
        for (const std::size_t place : {2 * best, 2 * best + 1}) {
            const std::vector<double> direction = terms[place];
            const double squares = innerProduct(direction, direction);
            if (squares <= negligibleSquares) continue;
            removeDirection(left, direction, squares);
            for (std::vector<double>& term : terms) removeDirection(term, direction, squares);
        }
    }
    return chosen;
}

}  // namespace optionscope

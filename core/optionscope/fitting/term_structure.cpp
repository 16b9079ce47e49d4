#include "optionscope/fitting/term_structure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace optionscope {
namespace {

/// The standard deviation of today's rate, before any quote is seen. It is wide enough to leave the level to them.
constexpr double levelDeviation = 0.3;
/// That of its change over a year. Short rates move by about a point a year.
constexpr double yearlyWander = 0.01;
/// The work grows as the cube of their number.
constexpr std::size_t mostAccruals = 100;
/// An accrual may be this many of its errors off a curve.
constexpr double tolerableMiss = 2.5;

double accrualCovariance(double first, double second) {
    const auto [early, late] = std::minmax(first, second);
    return levelDeviation * levelDeviation * early * late +
           yearlyWander * yearlyWander * early * early * (3 * late - early) / 6;
}

double dot(const std::vector<double>& shorter, const std::vector<double>& longer) {
    return std::inner_product(shorter.begin(), shorter.end(), longer.begin(), 0.0);
}

}  // namespace

TermStructure::TermStructure(std::vector<Accrual> accruals) : accruals_(std::move(accruals)) {
    std::stable_sort(accruals_.begin(), accruals_.end(),
                     [](const Accrual& a, const Accrual& b) { return a.error / a.time < b.error / b.time; });
    accruals_.resize(std::min(accruals_.size(), mostAccruals));
    solve();
    // One that the others contradict was less sure than it claimed.
    for (int round = 0; round < 3; ++round) {
        for (Accrual& accrual : accruals_)
            accrual.error = std::max(accrual.error, std::abs(at(accrual.time).value - accrual.value) / tolerableMiss);
        solve();
    }
}

void TermStructure::solve() {
    factor_.clear();
    scores_.clear();
    for (const Accrual& accrual : accruals_) {
        std::vector<double> row = loadingsAt(accrual.time);
        const double whole = accrualCovariance(accrual.time, accrual.time);
        const double own = std::sqrt(std::max(whole - dot(row, row), 1e-14 * whole) + accrual.error * accrual.error);
        scores_.push_back((accrual.value - dot(row, scores_)) / own);
        row.push_back(own);
        factor_.push_back(std::move(row));
    }
}

std::vector<double> TermStructure::loadingsAt(double time) const {
    std::vector<double> loadings;
    loadings.reserve(factor_.size() + 1);
    for (std::size_t i = 0; i < factor_.size(); ++i)
        loadings.push_back((accrualCovariance(time, accruals_[i].time) - dot(loadings, factor_[i])) /
                           factor_[i].back());
    return loadings;
}

Accrual TermStructure::at(double time) const {
    const std::vector<double> loadings = loadingsAt(time);
    return {time, dot(loadings, scores_),
            std::sqrt(std::max(accrualCovariance(time, time) - dot(loadings, loadings), 0.0))};
}

}  // namespace optionscope

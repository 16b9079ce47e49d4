#include "optionscope/math/bounded_fit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace optionscope {
namespace {

double costOf(const std::optional<std::vector<double>>& residuals) {
    const double cost =
        residuals ? std::inner_product(residuals->begin(), residuals->end(), residuals->begin(), 0.0) : std::nan("");
    return std::isfinite(cost) ? cost : std::numeric_limits<double>::infinity();
}

}  // namespace

BoundedFit::BoundedFit(Residuals residuals, std::vector<double> start, std::vector<double> least,
                       std::vector<double> most, double tolerance)
    : residualsAt_(std::move(residuals)),
      point_(std::move(start)),
      least_(std::move(least)),
      most_(std::move(most)),
      tolerance_(tolerance) {
    for (std::size_t i = 0; i < point_.size(); ++i) point_[i] = std::clamp(point_[i], least_[i], most_[i]);
    const std::optional<std::vector<double>> first = residualsAt_(point_);
    cost_ = costOf(first);
    residuals_ = first.value_or(std::vector<double>{});
    isDone_ = point_.empty() || !std::isfinite(cost_);
}

Matrix BoundedFit::slopes() const {
    Matrix rows(residuals_.size(), std::vector<double>(point_.size()));
    for (std::size_t i = 0; i < point_.size(); ++i) {
        for (const double shift : {1e-6, -1e-6}) {
            std::vector<double> moved = point_;
            moved[i] += shift;
            const std::optional<std::vector<double>> there =
                moved[i] <= most_[i] && moved[i] >= least_[i] ? residualsAt_(moved) : std::nullopt;
            if (!std::isfinite(costOf(there))) continue;
            for (std::size_t row = 0; row < rows.size(); ++row)
                rows[row][i] = ((*there)[row] - residuals_[row]) / shift;
            break;
        }
    }
    return rows;
}

void BoundedFit::step() {
    const Matrix rows = slopes();
    curvature_ = gramOf(rows);
    std::vector<double> downhill(point_.size());
    double scale = 1e-300;
    for (std::size_t i = 0; i < point_.size(); ++i) {
        for (std::size_t row = 0; row < rows.size(); ++row) downhill[i] -= rows[row][i] * residuals_[row];
        scale = std::max(scale, curvature_[i][i]);
    }
    isDone_ = true;
    for (int attempt = 0; attempt < 10; ++attempt, damping_ *= 6) {
        Matrix damped = curvature_;
        for (std::size_t i = 0; i < point_.size(); ++i) {
            const bool isPinned = downhill[i] > 0 ? point_[i] >= most_[i] : point_[i] <= least_[i];
            damped[i][i] += isPinned ? 1e20 * scale : damping_ * (curvature_[i][i] + 1e-4 * scale);
        }
        std::vector<double> next = downhill;
        solveInPlace(damped, next);
        double moved = 0;
        for (std::size_t i = 0; i < point_.size(); ++i) {
            // A step goes most of the way to a bound, but not onto it at once: some are corners that a fit could not
            // leave.
            const double room = next[i] > 0 ? most_[i] - point_[i] : point_[i] - least_[i];
            next[i] = point_[i] + std::copysign(std::min(std::abs(next[i]), room < 1e-4 ? room : 0.9 * room), next[i]);
            moved = std::max(moved, std::abs(next[i] - point_[i]));
        }
        if (!(moved > 1e-9)) return;
        const std::optional<std::vector<double>> there = residualsAt_(next);
        const double cost = costOf(there);
        if (cost >= cost_) continue;
        isDone_ = ++steps_ >= 100 || moved < tolerance_ || (attempt == 0 && cost > (1 - tolerance_) * cost_);
        point_ = std::move(next);
        residuals_ = *there;
        cost_ = cost;
        damping_ = std::max(damping_ / 8, 1e-12);
        return;
    }
}

}  // namespace optionscope

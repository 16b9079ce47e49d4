#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace optionscope {

/// Lagrange's interpolation among fixed nodes, for many points that come mostly in order.
template <std::size_t Order>
class Resampler {
public:
    struct Weights {
        std::size_t first = 0;
        std::array<double, Order> of{};

        [[nodiscard]] double on(const double* values, std::size_t stride = 1) const {
            double sum = 0;
            for (std::size_t k = 0; k < Order; ++k) sum += of[k] * values[(first + k) * stride];
            return sum;
        }
    };

    /// The nodes increase, and are at least `Order`.
    explicit Resampler(std::span<const double> nodes)
        : nodes_(nodes.begin(), nodes.end()), scales_(nodes.size() - Order + 1) {
        for (std::size_t first = 0; first < scales_.size(); ++first) {
            for (std::size_t k = 0; k < Order; ++k) {
                double product = 1;
                for (std::size_t j = 0; j < Order; ++j) product *= j == k ? 1 : nodes[first + k] - nodes[first + j];
                scales_[first][k] = 1 / product;
            }
        }
    }

    /// Beyond the nodes, it follows the line through the last two.
    Weights at(double x) {
        const std::size_t last = nodes_.size() - 1;
        while (cell_ + 1 < last && x > nodes_[cell_ + 1]) ++cell_;
        while (cell_ > 0 && x < nodes_[cell_]) --cell_;
        Weights weights{std::min(std::max(cell_ + 1, Order / 2) - Order / 2, scales_.size() - 1)};
        if (x < nodes_.front() || x > nodes_.back()) {
            const double share = (x - nodes_[cell_]) / (nodes_[cell_ + 1] - nodes_[cell_]);
            weights.of[cell_ - weights.first] = 1 - share;
            weights.of[cell_ + 1 - weights.first] = share;
            return weights;
        }
        double product = 1;
        for (std::size_t k = 0; k < Order; ++k) {
            weights.of[k] = product * scales_[weights.first][k];
            product *= x - nodes_[weights.first + k];
        }
        product = 1;
        for (std::size_t k = Order; k-- > 0;) {
            weights.of[k] *= product;
            product *= x - nodes_[weights.first + k];
        }
        return weights;
    }

private:
    std::vector<double> nodes_;
    std::vector<std::array<double, Order>> scales_;  ///< by the first node used
    std::size_t cell_ = 0;                           ///< that of the last point
};

}  // namespace optionscope

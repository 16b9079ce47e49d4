#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "optionscope/math/column.hpp"

namespace optionscope {

/// Builds a Brownian path from its end inwards, so that the first few normals settle most of its shape.
class BrownianBridge {
public:
    /// The times increase from 0.
    explicit BrownianBridge(std::span<const double> times);

    /// The step whose column should hold the normal of this rank; rank 0 sets the path's end.
    [[nodiscard]] std::size_t stepOfRank(std::size_t rank) const { return points_[rank].date - 1; }

    /// Turns normals placed that way into each step's own standard normal.
    void toIncrements(std::span<Column> steps) const;

private:
    /// The path at `date` is drawn given the path at `left` and `right`.
    struct Point {
        std::size_t date, left, right;
        double leftWeight, rightWeight, deviation;
    };
    std::vector<Point> points_;
    std::vector<double> perRootLength_;
};

}  // namespace optionscope

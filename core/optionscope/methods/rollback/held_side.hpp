#pragma once

#include <vector>

#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// The nodes of a grid around today's spot, for a claim that may be exercised at any moment. Gamma jumps at an exercise
/// boundary, so nodes on both sides of one give no slopes.
class NodesAtSpot {
public:
    /// `first` and `end` are as for Lattice::read.
    NodesAtSpot(Lattice& lattice, Sheet values, Sheet exercise, double spot, std::size_t first, std::size_t end);

    /// Whether every node near enough to be the boundary's is exercised.
    [[nodiscard]] bool areExercised() const;
    /// If a boundary passes near: the value of holding on, from the held nodes alone, continued smoothly beyond them.
    [[nodiscard]] std::optional<Reading> readOnHeldSide() const;
    /// Whether the spot is on that side, given that reading's delta less the payoff's. The two meet with the same
    /// slope, which places the boundary between two nodes far better than the values do.
    [[nodiscard]] bool isHeld(double slopeOverPayoff) const;
    /// The value over the payoff, given the nodes' own and that reading's gamma too. Close to the boundary the slopes
    /// tell it better, and without the error that depends on where the boundary lies between the nodes.
    [[nodiscard]] double premium(double fromNodes, double slopeOverPayoff, double bendOverPayoff) const;

    struct Node {
        std::size_t level = 0;
        std::size_t place = 0;
        /// From the spot and today's state, in cells.
        double alongPrice = 0;
        double alongState = 0;
        bool isHeld = false;
    };

private:
    /// In cells, to the nearest node that is held, or that is not.
    [[nodiscard]] double distanceTo(bool isHeld) const;

    Lattice& lattice_;
    Sheet values_;
    std::size_t first_;
    std::size_t end_;
    double cell_ = 0;
    std::vector<Node> nodes_;  ///< The nearest comes first.
};

}  // namespace optionscope

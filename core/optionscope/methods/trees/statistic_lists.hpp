#pragma once

#include "optionscope/methods/rollback/fixings.hpp"
#include "optionscope/methods/trees/path_tree.hpp"

namespace optionscope {

/// Chooses the running values, as Fixings keeps them, that each node of a path tree is valued at.
class StatisticLists {
public:
    /// The method is settled.
    StatisticLists(const Fixings& fixings, const TreeMoves& moves, double spot, const PathTree& method);

    /// What a fixing takes of a node: its price or, for a geometric average, the logarithm.
    [[nodiscard]] double fixedAt(int step, int ups) const;

    void prepare(int step);
    /// For a node of the prepared step, in increasing order.
    void fill(int ups, std::vector<double>& list) const;

private:
    /// Of the path that first makes all its moves one way.
    [[nodiscard]] double along(int ups, bool upsFirst) const;
    [[nodiscard]] double likeliestLog(int ups) const;

    const Fixings& fixings_;
    TreeMoves moves_;
    double spot_;
    int points_;
    Spacing spacing_;
    bool inLogs_;
    // The same, for a number of up moves less down moves, from -steps, and for a step.
    std::vector<double> byLevel_;
    std::vector<double> byStep_;
    int step_ = 0;
    double deviation_ = 0;  ///< of the log average, among paths to one node
    std::vector<double> weights_;
};

}  // namespace optionscope

#pragma once

#include "optionscope/methods/trees/trinomial_plan.hpp"

namespace optionscope {

/// One level of Figlewski and Gao's (1999) mesh: three rows along a barrier, with half the spacing and a quarter of the
/// time step of the level before. Level 0 is the coarse tree's own three.
struct MeshLevel {
    double stepLength = 0;
    std::array<double, 3> prices{};  ///< on the barrier, in the middle, and farthest in
    struct Moment {
        std::array<double, 3> values{};
        bool mayExercise = false;
    };
    std::vector<Moment> moments{};  ///< from today
};

/// Prices on a plan with mesh levels. Shows the watcher every level, when done.
JobPtr<Estimate> rollBackMesh(const Problem& leg, const TrinomialPlan& plan, std::size_t part, int steps,
                              bool readsGreeks, const std::function<void(const MeshLevel&)>& watcher = {});

}  // namespace optionscope

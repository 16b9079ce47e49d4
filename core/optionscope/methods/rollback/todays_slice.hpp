#pragma once

#include <functional>
#include <utility>

#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// A lattice with no steps. It lets a grid that rolls itself back use NodesAtSpot on its last slice.
class TodaysSlice final : public Lattice {
public:
    /// Today lies at 0 on any second axis.
    TodaysSlice(std::span<const double> nodes, std::span<const double> secondAxis, std::function<Reading(Sheet)> read)
        : nodes_(nodes), secondAxis_(secondAxis), read_(std::move(read)) {}

    [[nodiscard]] int steps() const override { return 0; }
    [[nodiscard]] double time(int /*step*/) const override { return 0; }
    [[nodiscard]] std::size_t width() const override { return nodes_.size(); }
    [[nodiscard]] std::span<const double> states() const override { return secondAxis_; }
    Slice slice(int /*step*/) override { return {nodes_, 0, 0, nodes_.size()}; }
    void stepBack(int /*step*/, Sheet /*values*/, const Constraints& /*constraints*/) override {}
    Reading read(Sheet values, std::size_t /*first*/, std::size_t /*end*/) override { return read_(values); }

private:
    std::span<const double> nodes_;
    std::span<const double> secondAxis_;
    std::function<Reading(Sheet)> read_;
};

}  // namespace optionscope

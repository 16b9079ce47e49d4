#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optionscope/contracts/agenda/few_states.hpp"
#include "optionscope/math/resampler.hpp"
#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// A lattice's sheet of values for each state of an agenda between two dates. Each layer has one such row, or one for
/// each node of the axis.
class StateRows {
public:
    StateRows(FewStates::Interval interval, std::vector<double> axis, const Lattice& lattice);

    [[nodiscard]] std::size_t count() const { return interval_.layers.size() * rowsInLayer_; }
    Sheet sheet(std::size_t row) { return {&values_[row * rowSize_], width_}; }

    /// Sets one entry of the variables to a row's state.
    void setState(std::size_t row, std::span<Column> variables, std::size_t entry) const;
    /// The first row of the layer that one entry of the variables is in.
    std::size_t layerRowOf(std::span<const Column> variables, std::size_t entry);
    /// The value in that entry's state, at one node of one level.
    double valueAt(std::span<const Column> variables, std::size_t entry, std::size_t level, std::size_t node);

private:
    FewStates::Interval interval_;
    std::vector<double> axis_;
    std::optional<Resampler<4>> alongAxis_;
    std::size_t rowsInLayer_;
    std::size_t width_;
    std::size_t rowSize_;
    std::vector<double> values_;
    std::vector<double> key_;
    std::size_t layer_ = 0;  ///< the last one found, since neighbours mostly share it
};

}  // namespace optionscope

#include "optionscope/methods/rollback/state_rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/valuation/refusal.hpp"

namespace optionscope {
namespace {

Error leftStates() {
    return unsupported("On a lattice, this term sheet's variables reach values that it has no place for.");
}

}  // namespace

StateRows::StateRows(FewStates::Interval interval, std::vector<double> axis, const Lattice& lattice)
    : interval_(std::move(interval)),
      axis_(std::move(axis)),
      rowsInLayer_(std::max<std::size_t>(axis_.size(), 1)),
      width_(lattice.width()),
      rowSize_(width_ * lattice.levels()),
      values_(count() * rowSize_),
      key_(interval_.keys.size()) {
    if (!axis_.empty()) alongAxis_.emplace(axis_);
}

void StateRows::setState(std::size_t row, std::span<Column> variables, std::size_t entry) const {
    const std::vector<double>& layer = interval_.layers[row / rowsInLayer_];
    for (std::size_t k = 0; k < layer.size(); ++k) variables[interval_.keys[k]][entry] = layer[k];
    if (interval_.axis) variables[*interval_.axis][entry] = axis_[row % rowsInLayer_];
}

std::size_t StateRows::layerRowOf(std::span<const Column> variables, std::size_t entry) {
    const std::vector<std::vector<double>>& layers = interval_.layers;
    bool isSame = true;
    for (std::size_t k = 0; k < key_.size(); ++k) {
        key_[k] = variables[interval_.keys[k]][entry];
        isSame &= key_[k] == layers[layer_][k];
    }
    if (isSame) return layer_ * rowsInLayer_;
    const auto found = std::lower_bound(layers.begin(), layers.end(), key_);
    if (found == layers.end() || *found != key_) throw leftStates();
    layer_ = found - layers.begin();
    return layer_ * rowsInLayer_;
}

double StateRows::valueAt(std::span<const Column> variables, std::size_t entry, std::size_t level, std::size_t node) {
    const double* first = &values_[layerRowOf(variables, entry) * rowSize_ + level * width_ + node];
    if (!alongAxis_) return *first;
    const double place = variables[interval_.axis.value()][entry];
    if (!std::isfinite(place)) throw leftStates();
    return alongAxis_->at(place).on(first, rowSize_);
}

}  // namespace optionscope

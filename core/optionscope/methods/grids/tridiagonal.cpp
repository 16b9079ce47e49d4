#include "optionscope/methods/grids/tridiagonal.hpp"

namespace optionscope {

void Tridiagonal::factor(std::span<const Stencil> stencils, GridEnds ends, double weight) {
    ends_ = ends;
    const std::size_t count = ends.high - ends.low - 1;
    for (std::vector<Lanes>* each : {&inversePivots_, &fromLast_, &fromNext_, &reduced_}) each->resize(count);
    Lanes carried = lanes::all(0);
    for (std::size_t k = 0; k < count; ++k) {
        const Stencil& rising = stencils[ends.low + 1 + k];
        const Stencil& falling = stencils[ends.high - 1 - k];
        const Lanes last = weight * Lanes{rising.lower, falling.upper};
        const Lanes inverse = 1 / (1 - weight * Lanes{rising.middle, falling.middle} - last * carried);
        carried = weight * Lanes{rising.upper, falling.lower} * inverse;
        inversePivots_[k] = inverse;
        fromLast_[k] = last * inverse;
        fromNext_[k] = carried;
    }
}

void Tridiagonal::solve(double* values, const double* floor) {
    const std::size_t count = reduced_.size();
    const std::size_t first = ends_.low + 1;
    const std::size_t last = ends_.high - 1;
    Lanes running{values[ends_.low], values[ends_.high]};
    for (std::size_t k = 0; k < count; ++k)
        reduced_[k] = running = Lanes{values[first + k], values[last - k]} * inversePivots_[k] + fromLast_[k] * running;
    running = Lanes{values[ends_.high], values[ends_.low]};
    if (floor == nullptr) {
        for (std::size_t k = count; k-- > 0;)
            values[first + k] = running[0] = reduced_[k][0] + fromNext_[k][0] * running[0];
        return;
    }
    for (std::size_t k = count; k-- > 0;)
        reduced_[k] = running =
            lanes::max(reduced_[k] + fromNext_[k] * running, Lanes{floor[first + k], floor[last - k]});
    for (std::size_t k = 0; k < count; ++k) values[first + k] = std::max(reduced_[k][0], reduced_[count - 1 - k][1]);
}

}  // namespace optionscope

#include "optionscope/methods/rollback/escrow.hpp"

#include <utility>
#include <vector>

#include "optionscope/math/lanes.hpp"

namespace optionscope {
namespace {

class EscrowedLattice final : public Lattice {
public:
    EscrowedLattice(const Problem& leg, std::unique_ptr<Lattice> moved)
        : market_(leg.market),
          horizon_(horizonOf(leg.contract) + leg.thetaShift),
          interest_(leg.escrowInterest()),
          moved_(std::move(moved)) {}

    [[nodiscard]] int steps() const override { return moved_->steps(); }
    [[nodiscard]] double time(int step) const override { return moved_->time(step); }
    [[nodiscard]] std::size_t width() const override { return moved_->width(); }
    [[nodiscard]] std::span<const double> states() const override { return moved_->states(); }
    [[nodiscard]] double cost() const override { return moved_->cost() + 2; }

    Slice slice(int step) override { return whole(step, false); }
    Slice sliceBeforeDrop(int step) override { return whole(step, true); }

    void stepBack(int step, Sheet values, const Constraints& constraints) override {
        moved_->stepBack(step, values, constraints);
    }
    std::optional<int> skipBack(Sheet values) override { return moved_->skipBack(values); }

    Reading read(Sheet values, std::size_t first, std::size_t end) override {
        Reading reading = moved_->read(values, first, end);
        // While the whole price stands still, the escrow grows and the rest shrinks.
        if (reading.theta) *reading.theta -= interest_ * reading.delta.value();
        return reading;
    }

private:
    Slice whole(int step, bool beforeDrop) {
        const Slice own = moved_->slice(step);
        prices_.resize(own.count);
        lanes::transform(
            own.prices(), prices_,
            [escrow = market_.escrow(0, time(step), horizon_, beforeDrop)](Lanes price) { return price + escrow; });
        return {prices_, 2 * step + (beforeDrop ? 1 : 0), 0, own.count, own.offset};
    }

    Market market_;
    double horizon_;
    double interest_;
    std::unique_ptr<Lattice> moved_;
    std::vector<double> prices_;
};

}  // namespace

std::unique_ptr<Lattice> withEscrow(const Problem& leg, std::unique_ptr<Lattice> moved) {
    if (!leg.hasEscrow()) return moved;
    return std::make_unique<EscrowedLattice>(leg, std::move(moved));
}

}  // namespace optionscope

#include "optionscope/methods/rollback/escrow.hpp"

#include <utility>
#include <vector>

#include "optionscope/math/lanes.hpp"

namespace optionscope {
namespace {

class EscrowedLattice final : public WrappedLattice {
public:
    EscrowedLattice(const Problem& leg, std::unique_ptr<Lattice> moved)
        : WrappedLattice(std::move(moved)),
          market_(leg.market),
          horizon_(horizonOf(leg.contract) + leg.thetaShift),
          interest_(leg.escrowInterest()) {}

    [[nodiscard]] double cost() const override { return inner().cost() + 2; }

    Slice slice(int step) override { return whole(step, false); }
    Slice sliceBeforeDrop(int step) override { return whole(step, true); }

    std::optional<int> skipBack(Sheet values) override { return inner().skipBack(values); }

    Reading read(Sheet values, std::size_t first, std::size_t end) override {
        Reading reading = inner().read(values, first, end);
        // While the whole price stands still, the escrow grows and the rest shrinks.
        if (reading.theta) *reading.theta -= interest_ * reading.delta.value();
        return reading;
    }

private:
    Slice whole(int step, bool beforeDrop) {
        const Slice own = inner().slice(step);
        prices_.resize(own.count);
        lanes::transform(
            own.prices(), prices_,
            [escrow = market_.escrow(0, time(step), horizon_, beforeDrop)](Lanes price) { return price + escrow; });
        return {prices_, 2 * step + (beforeDrop ? 1 : 0), 0, own.count, own.offset};
    }

    Market market_;
    double horizon_;
    double interest_;
    std::vector<double> prices_;
};

}  // namespace

std::unique_ptr<Lattice> withEscrow(const Problem& leg, std::unique_ptr<Lattice> moved) {
    if (!leg.hasEscrow()) return moved;
    return std::make_unique<EscrowedLattice>(leg, std::move(moved));
}

}  // namespace optionscope

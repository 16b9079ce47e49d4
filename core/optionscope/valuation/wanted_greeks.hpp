#pragma once

#include <initializer_list>

#include "optionscope/valuation/estimate.hpp"

namespace optionscope {

/// The Greeks that a run is asked for. A method may give more, and one that takes a plain `bool` gives all or none.
class WantedGreeks {
public:
    /// All of them, or none.
    // NOLINTNEXTLINE(google-explicit-constructor): most callers and methods know only these two cases.
    WantedGreeks(bool all = false) : isAsked_(all), members_(all ? ~0U : 0) {}
    WantedGreeks(std::initializer_list<Greek> greeks) : isAsked_(true) {
        for (const Greek greek : greeks) add(greek);
    }
    /// Only those that a lattice reads from its solution, with no further pricing.
    static WantedGreeks atNoCost() {
        WantedGreeks free;
        free.isAsked_ = true;
        return free;
    }

    // NOLINTNEXTLINE(google-explicit-constructor): as above.
    operator bool() const { return isAsked_; }
    [[nodiscard]] bool contains(Greek greek) const { return (members_ & bitOf(greek)) != 0; }
    void add(Greek greek) { members_ |= bitOf(greek); }
    [[nodiscard]] WantedGreeks among(const WantedGreeks& others) const {
        WantedGreeks common = *this;
        common.members_ &= others.members_;
        return common;
    }

    /// Multiplies the shifts of any differences. Runs that differ in it show the shifts' bias.
    [[nodiscard]] double coarseness() const { return coarseness_; }
    [[nodiscard]] WantedGreeks coarsened(double factor) const {
        WantedGreeks coarser = *this;
        coarser.coarseness_ *= factor;
        return coarser;
    }

private:
    static unsigned bitOf(Greek greek) { return 1U << static_cast<unsigned>(greek); }

    bool isAsked_;
    unsigned members_ = 0;
    double coarseness_ = 1;
};

}  // namespace optionscope

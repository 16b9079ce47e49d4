#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

/// All the states that an agenda on one asset can be in, where they are few enough for a lattice to carry.
struct FewStates {
    /// Between two dates. Variables that will not be read again are left out.
    struct Interval {
        /// The variables that take a few values.
        std::vector<std::size_t> keys{};
        /// Each combination of their values that can be reached, in lexicographic order.
        std::vector<std::vector<double>> layers{};
        /// The one variable that takes a range of values, if there is one.
        std::optional<std::size_t> axis{};
    };

    /// The interval before each date, and one with no layers after the last.
    std::vector<Interval> intervals{};
    std::size_t mostLayers = 0;
    bool hasAxis = false;

    /// Null if there are too many, or two ranging variables at once. So too if a value may grow faster than the price,
    /// or may bend or jump along the axis where no price blurs it. Today's price is known to be `spot`.
    static std::shared_ptr<const FewStates> of(const Agenda& agenda, double spot);
};

}  // namespace optionscope

#pragma once

#include "optionscope/contracts/agenda/smoothing.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// Whether some leg is a term sheet with conditions.
bool hasSheetConditions(const Problem& problem);

/// The payoffs of a problem's legs, with its term sheets' conditions smoothed. One block of pilot paths sets the
/// widths, which every shifted copy of the problem then shares.
class SmoothedSheets {
public:
    using Payoffs = decltype(Problem::payoffUnderRule);

    /// The method is settled.
    SmoothedSheets(const MonteCarlo& method, const Problem& problem, const Timeline& timeline);

    /// With widths that are `factor` times the usual, up to 2.
    [[nodiscard]] Payoffs payoffs(double factor) const;

private:
    std::vector<std::shared_ptr<Smoothing>> piloted_;  ///< by leg, and null for other contracts
    double share_;
};

}  // namespace optionscope

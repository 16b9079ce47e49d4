#pragma once

#include "optionscope/models/dupire_grid.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// A problem's European calls at all strikes, one expiry after another, for a model with a local volatility.
class ForwardCalls {
public:
    /// For expiries from `first` to `last`.
    ForwardCalls(const Problem& problem, double first, double last, int cells = 800)
        : volatility_(localVolatilityOf(problem.model).value()),
          changes_(steppingOf(problem.model, last).dates),
          grid_(problem.market, logDeviationOf(problem.model, problem.market, 0, first),
                reachingWings(2.5 * logDeviationOf(problem.model, problem.market, 0, last), volatility_.at,
                              problem.market.spot[0], last),
                cells) {}

    const DupireGrid& at(double expiry) {
        grid_.follow(expiry, volatility_.at, changes_);
        return grid_;
    }

private:
    VolatilityFunction volatility_;
    std::vector<double> changes_;
    DupireGrid grid_;
};

}  // namespace optionscope

#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>

#include "optionscope/market/path_block.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// A European option's value on a later date, for any price and state of the model then. Under Black-Scholes it is the
/// formula. Otherwise exact values are too slow for every path, so they are found on a grid, as its nodes are first
/// needed, and read off by cubics.
class LaterValues {
public:
    /// The option's expiry is counted from `time`.
    LaterValues(const Problem& problem, double time, const Vanilla& option);
    static bool exist(const Problem& problem, double time, const Vanilla& option);

    void fill(Column& values, const PathBlock& paths);

private:
    struct Row {
        Problem problem;
        PriceLawPtr law{};  ///< from today's spot, if it serves every price by scaling
        std::unordered_map<std::int64_t, double> values{};
    };

    Row& rowAt(std::int64_t index);
    double alongRow(Row& row, double price);
    double exactValue(Row& row, double price) const;

    Problem later_;
    Vanilla option_;
    StateVariable state_;
    double priceSpacing_;  ///< in the logarithm
    double stateSpacing_;  ///< in the short rate, or the root of the variance
    std::map<std::int64_t, Row> rows_;
};

}  // namespace optionscope

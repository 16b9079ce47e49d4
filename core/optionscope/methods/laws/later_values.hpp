#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>

#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// The model's value of a stage on one date, for any price and state of the model then. The stage is a European vanilla
/// option, or is at the money on entry. Under Black-Scholes the value is the formula's. Otherwise exact values are too
/// slow for every path, so they are found on a grid, as its nodes are first needed, and read off by cubics.
class LaterValues {
public:
    /// `time` is counted as the market counts it, with theta's shift.
    LaterValues(const Problem& problem, const Stage& stage, double time);
    static bool exist(const Problem& problem, const Stage& stage, double time);

    /// `states` has the variance or the short rate for each price, or one for all. Today it is not read.
    void fill(std::span<const double> prices, std::span<const double> states, std::span<double> values);

private:
    struct Row {
        Problem problem;
        PriceLawPtr law{};  ///< from today's spot, if it serves every price by scaling
        double discount = 1;
        std::optional<double> atTheMoneyShare{};  ///< of the price, if that is the same for every price
        std::unordered_map<std::int64_t, double> values{};
    };

    Row& rowAt(std::int64_t index);
    double alongRow(Row& row, double price);
    double optionValue(Row& row, double price) const;

    Problem later_;
    Vanilla option_;
    std::optional<AtTheMoneyOnEntry> onEntry_;
    bool isToday_;
    StateVariable state_;
    double priceSpacing_;  ///< in the logarithm
    double stateSpacing_;  ///< in the short rate, or the root of the variance
    std::map<std::int64_t, Row> rows_;
};

/// What an outcome is worth on one date: its flow, and the model's value of any stage that it enters.
class OutcomeValues {
public:
    OutcomeValues(const Problem& leg, const Description& description, Outcome outcome, double time);
    /// `states` is as for LaterValues.
    void fill(const Observed& seen, std::span<const double> states, std::span<double> values);

private:
    Outcome outcome_;
    std::optional<LaterValues> entered_;
    std::vector<double> scratch_;
};

}  // namespace optionscope

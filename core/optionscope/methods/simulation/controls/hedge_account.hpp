#pragma once

#include <memory>
#include <vector>

#include "optionscope/methods/simulation/controls/hedge_rule.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {

/// The discounted gains from holding a contract's delta in shares, and its gamma in a fairly priced claim on each
/// step's squared surprise (Clewlow and Carverhill 1994). Under the pricing measure both have a mean of exactly zero.
class HedgeAccount {
public:
    /// The holdings are reset on the dates marked in `rebalances`, and when a leg expires. The timeline must outlive
    /// it.
    HedgeAccount(const Problem& problem, const Timeline& timeline, std::vector<bool> rebalances);

    void observe(std::size_t date, const Scenario& scenario);

    [[nodiscard]] const Column& deltaGains() const { return deltaGains_; }
    [[nodiscard]] const Column& gammaGains() const { return gammaGains_; }

private:
    void collectGains(std::size_t date, const PathBlock& paths);
    void rebalance(std::size_t date, const Scenario& scenario);

    struct HedgedLeg {
        double quantity;
        std::size_t expiryDate;
        std::unique_ptr<HedgeRule> rule;
    };

    Column deltaGains_{};
    Column gammaGains_{};
    Problem problem_;
    std::span<const double> times_;
    std::vector<bool> rebalances_;  ///< for every date, the last included
    std::vector<HedgedLeg> legs_;
    Holdings holdings_;
    std::vector<Column> pricesThen_;  ///< at the last rebalancing
    std::size_t dateThen_ = 0;
};

}  // namespace optionscope

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/methods/simulation/choices.hpp"
#include "optionscope/methods/simulation/controls/hedge_rule.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {

/// The discounted gains from holding a contract's delta in shares, its gamma in a fairly priced claim on the price's
/// squared surprise, and its vega in one on the variance's surprise (Clewlow and Carverhill 1994). Under the pricing
/// measure each has a mean of exactly zero, in the scheme that draws the paths.
class HedgeAccount {
public:
    /// The holdings are reset on the dates marked in `rebalances`, and when a leg expires. The timeline must outlive
    /// it.
    HedgeAccount(const Problem& problem, const Timeline& timeline, std::vector<bool> rebalances);

    void observe(std::size_t date, const Scenario& scenario);
    /// For the next step. Gamma is in the discounted price, so it is the usual one over the discount factor.
    [[nodiscard]] const Holdings& holdings() const { return holdings_; }
    [[nodiscard]] const Column& gains(Control hedge) const {
        return hedge == Control::delta ? deltaGains_ : hedge == Control::gamma ? gammaGains_ : vegaGains_;
    }

private:
    struct HedgedLeg {
        double quantity;
        std::size_t expiryDate;
        std::unique_ptr<HedgeRule> rule;
    };
    struct StepFacts {
        double reinvestment = 0;  ///< the growth of a holding from the dividend yield
        /// Of the price over its expected value. Empty where it depends on the path.
        std::optional<double> relativeVariance;
        double typicalVariance = 0;  ///< per year
        double persistence = 0;      ///< how much of a shock to the variance is felt by expiry, in years
    };
    /// Amounts are present values.
    struct Position {
        Column value{};  ///< of a share on the date before
        Column variance{};
        Column surprise{};  ///< since the last rebalancing
        Column varianceVega{};
        double shares = 1;  ///< that each one held at the last rebalancing has become
        std::vector<StepFacts> steps{};
    };

    static std::vector<StepFacts> factsOf(const Problem& problem, std::size_t asset, std::span<const double> times);
    void collectGains(std::size_t step, std::size_t asset, const Scenario& scenario);
    void rebalance(std::size_t date, const Scenario& scenario);

    Column deltaGains_{};
    Column gammaGains_{};
    Column vegaGains_{};
    std::vector<double> times_;
    std::vector<bool> rebalances_;  ///< for every date, the last included
    std::vector<HedgedLeg> legs_;
    Holdings holdings_;
    std::vector<Position> positions_;
    bool varianceIsRandom_;
};

}  // namespace optionscope

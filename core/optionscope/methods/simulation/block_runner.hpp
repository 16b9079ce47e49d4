#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "optionscope/methods/simulation/controls/controls.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/methods/simulation/sensitivities.hpp"

namespace optionscope {

/// A block's samples: weighted, and with antithetic twins averaged into the first half of each column.
struct BlockOutcome {
    Column payoff{};
    std::vector<Column> controls{};  ///< each with a mean of zero; when tilted, the last is the weight less 1
    std::vector<GreekSamples> greeks{};
    /// Whether the paths did not all pay the same, before any weighting or averaging.
    bool varied = false;
    double firstPayoff = 0;
};

/// Carries one block of paths from today to expiry.
class BlockRunner {
public:
    /// The method is settled.
    BlockRunner(const MonteCarlo& method, const Problem& problem, bool greeks);

    [[nodiscard]] const Timeline& timeline() const { return timeline_; }
    [[nodiscard]] const Draws& draws() const { return draws_; }
    [[nodiscard]] const Scenario& scenario() const { return base_; }
    [[nodiscard]] const Controls& controls() const { return controls_; }
    [[nodiscard]] const Sensitivities& sensitivities() const { return sensitivities_; }
    [[nodiscard]] const BlockPlan& plan() const { return draws_.plan(); }

    /// The shift of each factor for importance sampling; none if empty.
    void tilt(const std::vector<double>& shifts);

    /// Valid until the next call. `watch` is called on each date, today included, once everything has reached it.
    BlockOutcome& run(std::uint64_t block, const std::function<void(std::size_t date)>& watch = {});

private:
    Timeline timeline_;
    Draws draws_;
    Scenario base_;
    Controls controls_;
    Sensitivities sensitivities_;
    BlockOutcome outcome_;
};

}  // namespace optionscope

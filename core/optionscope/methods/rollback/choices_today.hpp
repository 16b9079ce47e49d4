#pragma once

#include <map>

#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// Applies what happens today to the value and the slopes at the spot. Done among the nodes, it would leave a kink
/// that spoils the slopes.
class ChoicesToday {
public:
    explicit ChoicesToday(Problem leg) : leg_(std::move(leg)) {}

    /// Replaces a stage's reading, of holding on, by the outcome's.
    void take(Reading& reading, const Outcome& outcome, std::size_t stage) const;
    /// The same, if the outcome is worth as much. A tree keeps its slopes from later nodes unless `replacesSlopes`.
    /// Returns whether it took the outcome's slopes.
    bool offer(Reading& reading, const Outcome& outcome, std::size_t stage, bool replacesSlopes = false) const;
    /// Keeps a stage's last reading, for outcomes that enter it.
    void finish(std::size_t stage, const Reading& reading) { finished_[stage] = reading; }

    /// `holding` is the stage's own reading so far.
    [[nodiscard]] Reading readingOf(const Outcome& outcome, std::size_t stage, const Reading& holding) const;

private:
    Problem leg_;
    std::map<std::size_t, Reading> finished_;
};

}  // namespace optionscope

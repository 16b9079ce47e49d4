#pragma once

#include <optional>
#include <vector>

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/early_exercise/decider.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {

/// Paths of the market, kept on an agenda's dates from its first choice on, with the states that random choices led the
/// variables to. Any other choices can then be run along them.
class ExploredPaths {
public:
    /// The decider must outlive this.
    ExploredPaths(const Problem& leg, const Timeline& timeline, const MonteCarlo& paths, Decider& decider);

    /// The most numbers that are kept of one path.
    static double columnsKept(const Problem& leg);

    [[nodiscard]] std::size_t blockCount() const { return (pathCount_ - 1) / blockSize + 1; }
    [[nodiscard]] bool areDrawn() const { return blocks_.size() == blockCount(); }
    [[nodiscard]] double shareDrawn() const {
        return static_cast<double>(blocks_.size()) / static_cast<double>(blockCount());
    }
    void drawBlock();

    /// Puts a block in its explored state on a date with choices, and sets the decider's earlier choices so that paths
    /// come to this one. Those are random, but the same at each call.
    Situation approach(std::size_t block, std::size_t date, std::size_t choice);
    /// After `approach`: the present value of what these paths are paid from that date on, if the rule makes the
    /// choices from `firstChoice`. A run ends where it meets an explored state, whose values must have been kept.
    Column runOn(std::size_t block, std::size_t date, std::size_t firstChoice, const Column& paths);
    /// Values a block's explored states on a date, once its choices and all later ones are fitted.
    void keepValues(std::size_t block, std::size_t date);

    [[nodiscard]] Column discount(std::size_t block, std::size_t date) const;
    /// Once values are kept for every date.
    [[nodiscard]] Moments presentValues() const;

private:
    struct KeptDate {
        std::vector<Column> prices{};
        std::vector<Column> discounts{};  ///< one, if they differ from path to path
        double discount = 1;
        // The rest are for dates with choices.
        std::vector<Column> states{};
        std::vector<Column> variables{};  ///< the live ones
        std::vector<Column> values{};     ///< one, with NaN where the path has stopped
    };
    struct KeptBlock {
        Column paidBeforeChoices{};
        std::vector<KeptDate> dates{};  ///< from the first with choices
    };
    /// A choice's statement, in the order written.
    struct Offer {
        bool alwaysStops = false;
        /// The choices inside its body come next, up to but not including this one.
        std::size_t end = 0;
    };

    void keepDate(std::size_t date, const PathBlock& paths, KeptDate& kept) const;
    void explore(const Situation& situation, const Column& eagerness, RandomStream& chance);
    /// Ends the runs that are in the explored state, and adds their values.
    void meet(const KeptDate& kept, std::size_t date, Column& values);
    Situation situationOf(const KeptDate& kept, std::size_t date);
    [[nodiscard]] const KeptDate& keptAt(std::size_t block, std::size_t date) const {
        return blocks_[block].dates[date - firstDate_];
    }

    Column alive_{};
    Decider& decider_;
    std::shared_ptr<const Agenda> agenda_;
    Timeline timeline_;
    Scenario scenario_;
    Draws draws_;
    std::int64_t seed_;
    std::size_t pathCount_;
    bool hasState_;
    std::vector<std::vector<Offer>> offers_;  ///< by date
    std::size_t firstDate_ = 0;
    std::size_t choiceDateCount_ = 0;
    std::vector<Column> variables_;
    std::vector<Column*> places_;
    std::vector<KeptBlock> blocks_;
};

}  // namespace optionscope

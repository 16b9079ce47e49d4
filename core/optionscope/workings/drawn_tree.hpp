#pragma once

#include <span>

#include "optionscope/methods/rollback/rollback.hpp"
#include "optionscope/workings/act_words.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {

// What the pictures of trees share.

struct Branch {
    double chance = 0;
    double value = 0;
};

/// "0.9917 × (0.5073 × 3.36 + 0.4927 × 6.12)", with the highest branch first.
WorkingLine waitingLine(double discount, std::span<const Branch> lowestFirst);

/// Whether a finished value is that of exercising.
inline bool isExercised(double value, double amount) {
    return amount != 0 && value <= amount + 1e-12 * std::abs(amount);
}

/// " The first 8 of 200 steps are drawn.", or nothing if that is all of them.
std::string stepsDrawnNote(int drawn, int steps);

/// How a binomial tree's moves and their probability are found.
WorkingTable movesTable(const TreeMoves& moves, double discount);

/// The first steps of a recombining tree, gathered from its rollback.
class DrawnTree {
public:
    struct Node {
        double price = 0;
        double value = 0;
        std::optional<double> amount{};
        bool isKnocked = false;
    };

    /// `lowest(step)` is the price of a step's lowest node less any escrow, and `chances` are its branches', from the
    /// lowest.
    DrawnTree(const Problem& leg, int steps, std::function<double(int step)> lowest, std::vector<double> chances,
              double discount)
        : words_(leg),
          leg_(leg),
          steps_(steps),
          lowest_(std::move(lowest)),
          chances_(std::move(chances)),
          discount_(discount),
          slices_(steps + 2) {}

    /// For a binomial tree whose chance of an up move differs from node to node.
    void setUpChances(Matrix byStep) { upChances_ = std::move(byStep); }
    void keep(const SliceView& slice);

    /// The last step that has nodes, which is one beyond the picture unless the contract has expired.
    [[nodiscard]] int lastKept() const;
    [[nodiscard]] int lastDrawn() const { return std::min(steps_, lastKept()); }
    [[nodiscard]] const Node& at(int step, int place) const { return slices_[step].nodes[place]; }
    [[nodiscard]] NodeState stateOf(int step, int place) const;
    /// Before discounting, with other chances than the tree's.
    [[nodiscard]] double meanAfter(int step, int place, std::span<const double> chances) const;

    /// With the arithmetic of the node in focus, and a summary of any notes to end the caller's own. Node ids are
    /// "step.place".
    [[nodiscard]] Workings draw(const Focus& focus,
                                const std::function<std::string(int step, int place)>& note = {}) const;

private:
    struct Step {
        double time = 0;
        double dividend = 0;
        double escrow = 0;
        std::vector<Node> nodes;
    };

    [[nodiscard]] std::vector<WorkingLine> arithmeticAt(int step, int place) const;

    ActWords words_;
    Problem leg_;
    int steps_;
    std::function<double(int)> lowest_;
    std::vector<double> chances_;
    Matrix upChances_;
    double discount_;
    std::vector<Step> slices_;
};

/// The step and the place of an id that `draw` made.
std::array<int, 2> placeOfNode(const std::string& id);

/// A leg's barriers, at the logarithms of their prices if `inLogs`.
std::vector<Marker> barrierMarkers(const Problem& leg, bool inLogs);
/// The same, with the rows of a trinomial tree just inside and outside each.
std::vector<Marker> trinomialMarkers(const Problem& leg, const Trinomial& method, bool inLogs);

}  // namespace optionscope

#include <algorithm>

#include "optionscope/methods/early_exercise/random_tree_nodes.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {
namespace {

constexpr std::size_t randomBranchesDrawn = 3;
constexpr std::size_t randomLevelsDrawn = 3;
constexpr std::size_t randomBranchesListed = 20;

bool isDrawnNode(std::size_t level, std::uint64_t place, std::uint64_t branches) {
    if (level == 0) return true;
    return level <= randomLevelsDrawn && place % branches < randomBranchesDrawn &&
           isDrawnNode(level - 1, place / branches, branches);
}

/// The drawn nodes of a random tree, and all of their branches.
class RandomTreePicture {
public:
    RandomTreePicture(const std::vector<RandomNode>& nodes, int branches) : nodes_(nodes), branches_(branches) {
        add(nodes.back(), 0, 1);
    }

    [[nodiscard]] Workings draw(const Problem& leg, const Focus& focus) const {
        Workings workings{.summary = summary(leg), .tree = tree_};
        workings.tree->select(focus.node);
        const RandomNode& node = *drawn_[workings.tree->selected];
        workings.lines = {{"Price", node.level == 0 ? "today" : "after " + shown(node.time) + " years", node.price}};
        if (const std::vector<const RandomNode*> next = branchesOf(node); next.empty())
            workings.lines.push_back({"Payoff", "what this path is paid, in today's money", node.high});
        else
            addEstimates(workings, node, next);
        return workings;
    }

private:
    [[nodiscard]] std::vector<const RandomNode*> branchesOf(const RandomNode& parent) const {
        std::vector<const RandomNode*> found;
        for (const RandomNode& node : nodes_) {
            if (node.level == parent.level + 1 && node.place / branches_ == parent.place) found.push_back(&node);
        }
        return found;
    }

    /// Adds a node in the middle of a band of heights, which its drawn branches share out in order of price.
    void add(const RandomNode& node, double bottom, double band) {
        std::vector<const RandomNode*> next = branchesOf(node);
        const bool isLeaf = next.empty();
        const bool isExercised = isLeaf ? node.high != 0 : node.exercise == node.high;
        const std::size_t index = tree_.nodes.size();
        drawn_.push_back(&node);
        tree_.nodes.push_back({.id = std::to_string(node.level) + '.' + std::to_string(node.place),
                               .time = node.time,
                               .height = bottom + band / 2,
                               .price = node.price,
                               .value = isLeaf ? std::optional(node.high) : std::nullopt,
                               .state = isExercised ? NodeState::exercised : NodeState::held,
                               .notes = isLeaf ? std::vector<std::string>{}
                                               : std::vector{"High " + shown(node.high), "Low " + shown(node.low)},
                               .isFine = node.level == randomLevelsDrawn});
        if (node.level == randomLevelsDrawn) {
            goesOn_ = !isLeaf;
            return;
        }
        next.resize(std::min(next.size(), randomBranchesDrawn));
        std::sort(next.begin(), next.end(),
                  [](const RandomNode* a, const RandomNode* b) { return a->price < b->price; });
        for (const RandomNode* branch : next) {
            tree_.nodes[index].next.push_back(tree_.nodes.size());
            add(*branch, bottom, band / static_cast<double>(next.size()));
            bottom += band / static_cast<double>(next.size());
        }
    }

    [[nodiscard]] std::string summary(const Problem& leg) const {
        std::string text = "The first of the trees. Each node shows ";
        text += leg.market.assetCount() > 1 ? "the first asset's price" : "its price";
        text += " over its two estimates, in today's money. Choose one to see its arithmetic.";
        if (branches_ > randomBranchesDrawn)
            text += " Of each node's " + toText(static_cast<double>(branches_)) + " branches, the first " +
                    toText(randomBranchesDrawn) + " are drawn.";
        if (goesOn_) text += " The tree goes on beyond the picture.";
        return text;
    }

    void addEstimates(Workings& workings, const RandomNode& node, const std::vector<const RandomNode*>& next) const {
        const auto count = static_cast<double>(branches_);
        double highs = 0;
        double lows = 0;
        for (const RandomNode* branch : next) {
            highs += branch->high;
            lows += branch->low;
        }
        WorkingTable table{next.size() > randomBranchesListed
                               ? "The first " + toText(randomBranchesListed) + " branches from this node."
                               : "The branches from this node.",
                           {"Branch", "Price", "High", "Low"}};
        if (node.exercise) table.headings.insert(table.headings.end(), {"Others' mean low", "Counts as"});
        for (std::size_t i = 0; i < std::min(next.size(), randomBranchesListed); ++i) {
            const RandomNode& branch = *next[i];
            std::vector<double>& row = table.rows.emplace_back(std::vector{branch.price, branch.high, branch.low});
            std::string& name = table.rowNames.emplace_back(std::to_string(i + 1));
            if (!node.exercise) continue;
            const bool exercises = othersSuggestExercise(*node.exercise, lows - branch.low, count);
            name += exercises ? ": exercise" : ": wait";
            row.insert(row.end(), {(lows - branch.low) / (count - 1), exercises ? *node.exercise : branch.low});
        }
        workings.tables.push_back(std::move(table));
        if (!node.exercise) {
            workings.lines.insert(workings.lines.end(),
                                  {{"High estimate", "the mean of the branches' high estimates", node.high},
                                   {"Low estimate", "the mean of the branches' low estimates", node.low}});
            return;
        }
        workings.lines.insert(
            workings.lines.end(),
            {{"Exercising", "what the contract pays here, in today's money", *node.exercise},
             {"Continuation value", "the mean of the branches' high estimates", highs / count},
             {"High estimate", "the larger of the two", node.high},
             {"Low estimate", "the mean of what the branches count as, each under the choice that the others suggest",
              node.low}});
    }

    const std::vector<RandomNode>& nodes_;
    std::uint64_t branches_;
    TreePicture tree_{
        "Branches are in order of price, and not to scale. A node is marked as exercised by the high estimate's "
        "choice."};
    std::vector<const RandomNode*> drawn_;
    bool goesOn_ = false;
};

}  // namespace

JobPtr<Workings> randomTreeWorkings(const RandomTree& method, const Problem& leg, const Focus& focus) {
    const auto isWanted = [branches = static_cast<std::uint64_t>(method.branches)](std::size_t level,
                                                                                   std::uint64_t place) {
        return level == 0 || isDrawnNode(level - 1, place / branches, branches);
    };
    return convertedJob(growFirstTree(method, leg, isWanted), [=](const std::vector<RandomNode>& nodes) {
        return RandomTreePicture(nodes, method.branches).draw(leg, focus);
    });
}

}  // namespace optionscope

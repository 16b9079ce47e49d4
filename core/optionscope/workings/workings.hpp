#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/plot.hpp"

namespace optionscope {

/// One step of a calculation: "d₂", "d₁ − s = 0.35 − 0.2", 0.15.
struct WorkingLine {
    std::string name;
    std::string arithmetic;
    double value = 0;
};

struct WorkingTable {
    std::string caption;
    std::vector<std::string> headings;
    std::vector<std::vector<double>> rows{};  ///< a NaN leaves its cell empty
    std::vector<std::string> rowNames{};      ///< if there are any, the first column
};

enum class NodeState { held, exercised, knocked };

constexpr auto choices(NodeState /*unused*/) { return std::array{Kind{"held"}, Kind{"exercised"}, Kind{"knocked"}}; }

struct TreeNode {
    std::string id;
    double time = 0;
    double height = 0;  ///< the logarithm of the price, where branches rejoin
    double price = 0;
    std::optional<double> value{};
    NodeState state = NodeState::held;
    std::vector<std::string> notes{};
    std::vector<std::size_t> next{};  ///< the nodes that it branches to
    bool isFine = false;              ///< too close to others for a label
};

struct TreePicture {
    std::string caption;
    std::vector<TreeNode> nodes{};
    std::vector<Marker> markers{};  ///< at heights
    std::size_t selected = 0;

    /// Picks the node with this id, or else the first.
    const TreeNode& select(const std::string& id) {
        selected = (std::find_if(nodes.begin(), nodes.end(), [&](const TreeNode& node) { return node.id == id; }) -
                    nodes.begin()) %
                   nodes.size();
        return nodes[selected];
    }
};

/// A choice of what to show. Its name is that of the request's field that makes the choice.
struct Menu {
    struct Option {
        std::string name;
        std::string label;
    };

    std::string name;
    std::string label;
    std::vector<Option> options{};
    std::string chosen{};

    /// Picks the option with this name, or else the first. Returns its place.
    std::size_t choose(const std::string& wanted) {
        const std::size_t place =
            (std::find_if(options.begin(), options.end(), [&](const Option& option) { return option.name == wanted; }) -
             options.begin()) %
            options.size();
        chosen = options[place].name;
        return place;
    }
};

/// A calculation, laid out so that a reader can repeat it.
struct Workings {
    std::string summary;
    std::vector<WorkingLine> lines{};
    std::vector<WorkingTable> tables{};
    std::optional<Plot> plot{};
    std::optional<TreePicture> tree{};
    std::vector<Menu> menus{};
};

}  // namespace optionscope

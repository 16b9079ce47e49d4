#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/plot.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

/// One step of a calculation: "d₂", "d₁ − s = 0.35 − 0.2", 0.15.
struct WorkingLine {
    std::string name;
    std::string arithmetic;
    double value = 0;

    static constexpr AnswerKind answer{"WorkingLine"};

    static void members(const auto& self, auto&& member) {
        member(self.name, {"name"});
        member(self.arithmetic, {"arithmetic"});
        member(self.value, {.name = "value", .mayBeNaN = true});
    }
};

struct WorkingTable {
    std::string caption;
    std::vector<std::string> headings;
    std::vector<std::vector<double>> rows{};
    std::vector<std::string> rowNames{};

    static constexpr AnswerKind answer{"WorkingTable"};

    static void members(const auto& self, auto&& member) {
        member(self.caption, {"caption"});
        member(self.headings, {"headings"});
        member(self.rows, {.name = "rows", .help = "A NaN leaves its cell empty.", .mayBeNaN = true});
        member(self.rowNames, {"rowNames", "If there are any, the first column."});
    }
};

enum class NodeState { held, exercised, knocked };

constexpr auto choices(NodeState /*unused*/) { return std::array{Kind{"held"}, Kind{"exercised"}, Kind{"knocked"}}; }

struct TreeNode {
    std::string id;
    double time = 0;
    double height = 0;
    double price = 0;
    std::optional<double> value{};
    NodeState state = NodeState::held;
    std::vector<std::string> notes{};
    std::vector<std::size_t> next{};
    bool isFine = false;

    static constexpr AnswerKind answer{"TreeNode"};

    static void members(const auto& self, auto&& member) {
        member(self.id, {"id"});
        member(self.time, {"time"});
        member(self.height, {"height", "The logarithm of the price, where branches rejoin."});
        member(self.price, {"price"});
        member(self.value, {"value"});
        member(self.state, {"state"});
        member(self.notes, {"notes"});
        member(self.next, {"next", "The places of the nodes that it branches to."});
        member(self.isFine, {"isFine", "It is too close to others for a label."});
    }
};

struct TreePicture {
    std::string caption;
    std::vector<TreeNode> nodes{};
    std::vector<Marker> markers{};
    std::size_t selected = 0;
    std::string exercisedName = "Exercised, or pays";

    static constexpr AnswerKind answer{"TreePicture"};

    static void members(const auto& self, auto&& member) {
        member(self.caption, {"caption"});
        member(self.nodes, {"nodes"});
        member(self.markers, {"markers", "At heights."});
        member(self.selected, {"selected"});
        member(self.exercisedName, {"exercisedName", "For the key to the nodes in that state."});
    }

    /// Picks the node with this id, or else the first.
    const TreeNode& select(const std::string& id) {
        selected = (std::find_if(nodes.begin(), nodes.end(), [&](const TreeNode& node) { return node.id == id; }) -
                    nodes.begin()) %
                   nodes.size();
        return nodes[selected];
    }
};

struct Menu {
    struct Option {
        std::string name;
        std::string label;

        static constexpr AnswerKind answer{"MenuOption"};

        static void members(const auto& self, auto&& member) {
            member(self.name, {"name"});
            member(self.label, {"label"});
        }
    };

    std::string name;
    std::string label;
    std::vector<Option> options{};
    std::string chosen{};

    static constexpr AnswerKind answer{
        "Menu", "A choice of what to show. Its name is that of the request's field that makes the choice."};

    static void members(const auto& self, auto&& member) {
        member(self.name, {"name"});
        member(self.label, {"label"});
        member(self.options, {"options"});
        member(self.chosen, {"chosen"});
    }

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

struct TracedLine {
    enum class Result { sets, pays, stops, holds, fails, taken, declined };

    int line = 0;
    std::string text;
    Result result = Result::sets;
    double value = 0;
    double presentValue = 0;

    static constexpr AnswerKind answer{"TracedLine", "A term sheet's statement, as it ran on one path."};

    static void members(const auto& self, auto&& member) {
        member(self.line, {"line", "Counted from 1."});
        member(self.text, {"text", "As its author wrote it, up to any brace."});
        member(self.result, {"result"});
        member(self.value, {.name = "value", .help = "What it sets or pays.", .mayBeNaN = true});
        member(self.presentValue, {"presentValue", "Of all that the path has paid so far."});
    }
};

constexpr auto choices(TracedLine::Result /*unused*/) {
    return std::array{Kind{"sets"},  Kind{"pays"},  Kind{"stops"},   Kind{"holds"},
                      Kind{"fails"}, Kind{"taken"}, Kind{"declined"}};
}

struct TracedDate {
    double time = 0;
    std::vector<double> prices{};
    double discount = 1;
    std::vector<TracedLine> lines{};

    static constexpr AnswerKind answer{"TracedDate"};

    static void members(const auto& self, auto&& member) {
        member(self.time, {"time"});
        member(self.prices, {"prices", "Of the first few assets."});
        member(self.discount, {"discount"});
        member(self.lines, {"lines"});
    }
};

struct Workings {
    std::string summary;
    std::vector<WorkingLine> lines{};
    std::vector<WorkingTable> tables{};
    std::optional<Plot> plot{};
    std::optional<TreePicture> tree{};
    std::vector<Menu> menus{};
    std::vector<TracedDate> trace{};

    static constexpr AnswerKind answer{"Workings", "A calculation, laid out so that a reader can repeat it."};

    static void members(const auto& self, auto&& member) {
        member(self.summary, {"summary"});
        member(self.lines, {"lines"});
        member(self.tables, {"tables"});
        member(self.plot, {"plot"});
        member(self.tree, {"tree"});
        member(self.menus, {"menus"});
        member(unlessEmpty(self.trace), {"trace", "A term sheet along one path."});
    }
};

}  // namespace optionscope

#include "optionscope/analysis/tree_outcomes.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "support.hpp"

namespace {

Workings workingsOf(const Request& request, Focus focus) {
    return startWorkings({request, std::move(focus)})->finish();
}

double lineOf(const Workings& workings, const std::string& name) {
    const auto line = std::find_if(workings.lines.begin(), workings.lines.end(),
                                   [&](const WorkingLine& each) { return each.name == name; });
    REQUIRE(line != workings.lines.end());
    return line->value;
}

/// Longstaff and Schwartz (2001), section 1; Hull, section 24.7.
template <class RuleMethod>
Request eightPaths(RuleMethod method) {
    method.givenPaths = {{1, 1.09, 1.08, 1.34}, {1, 1.16, 1.26, 1.54}, {1, 1.22, 1.07, 1.03}, {1, 0.93, 0.97, 0.92},
                         {1, 1.11, 1.56, 1.52}, {1, 0.76, 0.77, 0.9},  {1, 0.92, 0.84, 1.01}, {1, 0.88, 1.22, 1.34}};
    return {{.spot = 1, .rate = 0.06}, BlackScholes{}, Vanilla{Right::put, 1.1, 3, Exercise::bermudan, 3}, method};
}

}  // namespace

TEST_CASE("the eight paths give the printed regressions") {
    LeastSquares method;
    method.degree = 2;
    FitPlan plan =
        std::get<LeastSquares>(eightPaths(method).method).planFor(eightPaths(method).problem(), method.fitter());
    const ExerciseRule rule = fitRule(plan)->finish().rule;
    const Matrix printed{{}, {2.038, -3.335, 1.356}, {-1.070, 2.983, -1.813}};
    for (const std::size_t date : {1, 2}) {
        const std::vector<double> fitted = static_cast<const RegressedContinuation&>(*rule.at(date)).polynomial();
        // The last is -1.81358, which the paper cuts short.
        for (std::size_t power = 0; power < 3; ++power) CHECK(fitted.at(power) == Near{printed[date][power], 6e-4});
    }
    const Workings first = workingsOf(eightPaths(method), {.date = "1"});
    CHECK(first.summary.ends_with("2.038 − 3.335 S + 1.356 S²."));
    CHECK(first.tables.back().rows.at(3).at(1) == Near{0.17, 1e-12});
}

TEST_CASE("the eight paths give the printed critical prices") {
    CHECK(lineOf(workingsOf(eightPaths(ExerciseBoundary{}), {.date = "2"}), "Critical price") == 0.84);
    CHECK(lineOf(workingsOf(eightPaths(ExerciseBoundary{}), {.date = "1"}), "Critical price") == 0.88);
    CHECK(lineOf(workingsOf(eightPaths(ExerciseBoundary{}), {.date = "2"}), "Mean value") == Near{0.1032, 5e-5});
}

TEST_CASE("true probabilities give McDonald's Table 1") {
    const Request request{
        {.spot = 41, .rate = 0.08}, BlackScholes{0.3}, Vanilla{.strike = 40}, Binomial{3, Tree::forward}};
    const Workings workings = workingsOf(request, {.page = "true", .drift = 0.15});
    CHECK(lineOf(workings, "True chance of up") == Near{0.5246, 5e-5});
    const WorkingTable& paths = workings.tables.front();
    const std::vector<std::pair<std::string, std::vector<double>>> printed{
        {"uuu", {35.7, 32.3, 26.9, 31.64, 0.1444, 34.678, 3.649}},
        {"uud", {35.7, 32.3, 26.9, 31.64, 0.1308, 12.814, 1.222}},
        {"udu", {35.7, 32.3, 49.5, 39.18, 0.1308, 12.814, 1.133}},
        {"duu", {35.7, 49.5, 49.5, 44.91, 0.1308, 12.814, 1.070}}};
    for (const auto& [name, cells] : printed) {
        const std::vector<double>& row =
            paths.rows.at(std::find(paths.rowNames.begin(), paths.rowNames.end(), name) - paths.rowNames.begin());
        for (std::size_t i = 0; i < cells.size(); ++i)
            CHECK(row.at(i) == Near{cells[i], i < 3 ? 0.05 : i == 3 ? 0.005 : 0.0005});
    }
}

TEST_CASE("state prices sum to the bond, and price the payoff") {
    const Request request = textbook(Vanilla{}, Binomial{6});
    double bond = 0;
    double value = 0;
    const Workings workings = workingsOf(request, {.page = "states"});
    for (const std::vector<double>& row : workings.tables.front().rows) {
        bond += row.at(3);
        value += row.at(5);
    }
    CHECK(bond == Near{std::exp(-0.06), 1e-14});
    CHECK(value == Near{price(request).price, 1e-12});
}

TEST_CASE("each drawn node's arithmetic gives its value, and the root's is the price") {
    const Vanilla put{.right = Right::put, .exercise = Exercise::american};
    for (const Method& method :
         {Method(Binomial{5}), Method(Binomial{50, Tree::jarrowRudd}), Method(Trinomial{4}), Method(BinaryTree{4})}) {
        const Request request = textbook(put, method);
        const std::vector<TreeNode> nodes = workingsOf(request, {.page = "tree"}).tree.value().nodes;
        CHECK(nodes.front().value.value() == Near{price(request).price, 1e-12});
        for (const TreeNode& node : nodes) {
            if (node.next.empty()) continue;
            const Workings workings = workingsOf(request, {.page = "tree", .node = node.id});
            CHECK(std::max(lineOf(workings, "Continuation value"), 100 - node.price) ==
                  Near{node.value.value(), 1e-12});
            CHECK((node.state == NodeState::exercised) ==
                  (100 - node.price > lineOf(workings, "Continuation value") + 1e-12));
        }
    }
}

TEST_CASE("the methods' exercise boundaries lie together") {
    const Workings workings =
        workingsOf(textbook(Vanilla{.right = Right::put, .exercise = Exercise::american}), {.page = "boundaries"});
    const std::vector<Series>& boundaries = workings.plot.value().series;
    REQUIRE(boundaries.size() == 5);
    const auto midway = [](const Series& series) {
        return series.y.at(std::lower_bound(series.x.begin(), series.x.end(), 0.5) - series.x.begin());
    };
    for (std::size_t i = 1; i < boundaries.size(); ++i)
        CHECK(midway(boundaries[i]) == Near{midway(boundaries[0]), i == 1 ? 0.5 : i == 2 ? 2.5 : 6});
}

TEST_CASE("a tree's final probabilities fill the lognormal, and draws from them near its price") {
    const Request request = textbook(Vanilla{}, Binomial{400});
    const Plot chances = treeOutcomes({request});
    for (std::size_t i = 0; i < chances.series[1].x.size(); ++i) {
        const double x = chances.series[1].x[i];
        CHECK(chances.series[1].y[i] ==
              Near{std::exp(-std::pow((std::log(x / 100) - 0.01) / 0.2, 2) / 2) / (x * 0.2 * 2.50662827), 3e-5});
    }
    const Plot draws = treeOutcomes({request, true});
    CHECK(draws.markers.front().at == Near{price(request).price, 1e-11});
    for (const Series& run : draws.series) CHECK(run.y.back() == Near{textbookCall, 0.18});
}

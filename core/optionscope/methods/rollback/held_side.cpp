#include "optionscope/methods/rollback/held_side.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "optionscope/math/regression.hpp"

namespace optionscope {
namespace {

using Node = NodesAtSpot::Node;

// Distances are in cells. The constants that no comment derives are empirical.

/// A reading interpolates over five nodes each way.
constexpr double readingReach = 2.5;
/// The boundary lies within about half a cell of the last node that is exercised.
constexpr double boundaryReach = 1.75;
constexpr std::size_t searchReach = 8;
/// The value is continued as a cubic. It is fitted to more nodes than it has terms, which evens out the errors that a
/// boundary leaves as it crosses them.
constexpr int fitDegree = 3;
constexpr std::size_t fittedOnLine = 5;
constexpr std::size_t fittedOnPlane = 24;

double distanceOf(const Node& node) { return std::hypot(node.alongPrice, node.alongState); }
double reachOf(const Node& node) { return std::max(std::abs(node.alongPrice), std::abs(node.alongState)); }

/// The nodes of an axis around one point.
struct Window {
    std::size_t from = 0;
    std::size_t to = 1;
    double cell = 1;
    /// The point's place among the nodes, with a fraction.
    double place = 0;

    static Window around(std::span<const double> axis, double at, std::size_t first, std::size_t end) {
        if (end < first + 2) return {first, first + 1};
        const std::size_t above = std::upper_bound(&axis[first + 1], &axis[end - 1], at) - axis.data();
        Window window{std::max(above, first + searchReach) - searchReach, std::min(above + searchReach, end),
                      axis[above] - axis[above - 1]};
        window.place = static_cast<double>(above) - (axis[above] - at) / window.cell;
        return window;
    }
};

std::vector<double> monomialsAt(const Node& node) {
    std::vector<double> terms;
    for (int degree = 0; degree <= fitDegree; ++degree) {
        for (int inState = 0; inState <= degree; ++inState)
            terms.push_back(std::pow(node.alongPrice, degree - inState) * std::pow(node.alongState, inState));
    }
    return terms;
}

/// Nearer nodes count for more.
std::vector<double> fitTo(std::span<const Node> nodes, Sheet values) {
    const std::size_t count = monomialsAt({}).size();
    std::vector<Column> columns(count + 1, Column{});
    for (std::size_t row = 0; row < nodes.size(); ++row) {
        const double weight = 1 / (2 + std::pow(distanceOf(nodes[row]), 2));
        const std::vector<double> terms = monomialsAt(nodes[row]);
        for (std::size_t term = 0; term < count; ++term) columns[term][row] = weight * terms[term];
        columns[count][row] = weight * values[nodes[row].level][nodes[row].place];
    }
    BlockRegression regression(count);
    regression.add(columns);
    return regression.coefficients();
}

}  // namespace

NodesAtSpot::NodesAtSpot(Lattice& lattice, Sheet values, Sheet exercise, double spot, std::size_t first,
                         std::size_t end)
    : lattice_(lattice), values_(values), first_(first), end_(end) {
    const std::span<const double> prices = lattice.slice(0).prices();
    const Window across = Window::around(prices, spot, first, end);
    cell_ = across.cell;
    const Window levels = Window::around(lattice.states(), lattice.stateToday(), 0, lattice.states().size());
    for (std::size_t level = levels.from; level < levels.to; ++level) {
        for (std::size_t place = across.from; place < across.to; ++place) {
            const double paid = exercise[level][place];
            nodes_.push_back({level, place, (prices[place] - spot) / across.cell,
                              static_cast<double>(level) - levels.place,
                              paid == 0 || values[level][place] > paid + 1e-13 * std::abs(paid)});
        }
    }
    std::stable_sort(nodes_.begin(), nodes_.end(),
                     [](const Node& a, const Node& b) { return distanceOf(a) < distanceOf(b); });
}

double NodesAtSpot::distanceTo(bool isHeld) const {
    const auto found =
        std::find_if(nodes_.begin(), nodes_.end(), [=](const Node& node) { return node.isHeld == isHeld; });
    return found == nodes_.end() ? unbounded : distanceOf(*found);
}

bool NodesAtSpot::areExercised() const { return distanceTo(true) > boundaryReach; }

std::optional<Reading> NodesAtSpot::readOnHeldSide() const {
    const auto spoilsReading = [](const Node& node) { return !node.isHeld && reachOf(node) <= readingReach; };
    std::vector<Node> held;
    std::copy_if(nodes_.begin(), nodes_.end(), std::back_inserter(held), [](const Node& node) { return node.isHeld; });
    const std::size_t fitted = lattice_.levels() > 1 ? fittedOnPlane : fittedOnLine;
    if (areExercised() || held.size() < fitted || std::none_of(nodes_.begin(), nodes_.end(), spoilsReading))
        return std::nullopt;

    const std::vector<double> coefficients = fitTo(std::span(held).first(fitted), values_);
    std::vector<double> continued(values_.data, values_[lattice_.levels()]);
    const Sheet sheet{continued.data(), values_.stride};
    for (const Node& node : nodes_) {
        // At the end of an axis, all of a reading's nodes lie to one side.
        if (reachOf(node) > 2 * readingReach) continue;
        const std::vector<double> terms = monomialsAt(node);
        sheet[node.level][node.place] = std::inner_product(terms.begin(), terms.end(), coefficients.begin(), 0.0);
    }
    return lattice_.read(sheet, first_, end_);
}

bool NodesAtSpot::isHeld(double slopeOverPayoff) const {
    if (distanceTo(false) > 1) return true;
    double towardsHeld = 0;
    for (const Node& node : nodes_) {
        if (reachOf(node) <= readingReach) towardsHeld += node.isHeld ? node.alongPrice : -node.alongPrice;
    }
    return towardsHeld * slopeOverPayoff > 0;
}

double NodesAtSpot::premium(double fromNodes, double slopeOverPayoff, double bendOverPayoff) const {
    if (!(bendOverPayoff > 0)) return fromNodes;
    const double distance = std::abs(slopeOverPayoff) / bendOverPayoff;
    // The change from one to the other is gradual, so that a difference across it stays small.
    return std::lerp(bendOverPayoff * distance * distance / 2, fromNodes, std::clamp(distance / cell_ - 1, 0.0, 1.0));
}

}  // namespace optionscope

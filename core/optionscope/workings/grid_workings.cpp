#include <algorithm>

#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/workings/drawn_tree.hpp"
#include "optionscope/workings/slices.hpp"

namespace optionscope {
namespace {

/// The drawn nodes of one time step.
struct GridColumn {
    SeenSlice slice;
    bool isWhole = false;
};

/// The place of the first price that is not below `price`, or else of the last.
std::size_t rowAt(std::span<const double> prices, double price) {
    return std::lower_bound(prices.begin(), prices.end() - 1, price) - prices.begin();
}

GridColumn columnAround(const SliceView& view, double spot) {
    const std::size_t count = std::min<std::size_t>(view.prices.size(), gridPriceStepsDrawn + 1);
    const std::size_t first =
        std::min(std::max(rowAt(view.prices, spot), count / 2) - count / 2, view.prices.size() - count);
    GridColumn column{{view.time, {}, {}, {}}, count == view.prices.size()};
    for (std::size_t i = first; i < first + count; ++i) {
        column.slice.prices.push_back(view.prices[i]);
        column.slice.values.push_back(view.values[0][i]);
        column.slice.states.push_back(stateAt(view, 0, i));
    }
    return column;
}

/// Joins the nodes of one equation, for the step from `step` to the next, and lists them.
void addStencil(Workings& workings, const std::vector<GridColumn>& columns, std::size_t step, double implicitness,
                double spot) {
    const SeenSlice& earlier = columns[step].slice;
    const SeenSlice& later = columns[step + 1].slice;
    std::size_t row = std::clamp<std::size_t>(rowAt(earlier.prices, spot), 1, earlier.prices.size() - 2);
    // A barrier's own nodes are given, not solved for.
    if (earlier.states[row] == NodeState::knocked && row > 1) --row;
    Series stencil{"Stencil", Role::ink, Series::Style::marked};
    WorkingTable table{"The nodes of the stencil.", {"Time (years)", "Price", "Value"}};
    const auto addSide = [&](const SeenSlice& slice, bool hasNeighbours) {
        // The pen comes back to the middle, from which it crosses to the other side.
        for (const std::size_t i : hasNeighbours ? std::vector{row, row + 1, row - 1, row} : std::vector{row})
            stencil.add(slice.time, slice.prices[i]);
        for (const std::size_t i : hasNeighbours ? std::vector{row + 1, row, row - 1} : std::vector{row})
            table.rows.push_back({slice.time, slice.prices[i], slice.values[i]});
    };
    addSide(earlier, implicitness > 0);
    addSide(later, implicitness < 1);
    workings.plot->series.push_back(std::move(stencil));
    workings.tables.push_back(std::move(table));
    workings.plot->caption +=
        implicitness == 0   ? " The stencil shows an explicit step, which finds each value from three later ones."
        : implicitness == 1 ? " The stencil shows an implicit step, which ties three unknown values to one later one, "
                              "and solves a whole column at once."
                            : " The stencil shows a Crank-Nicolson step, which ties three unknown values to three "
                              "later ones, and solves a whole column at once.";
}

Plot gridPlot(const std::vector<GridColumn>& columns, bool reachesExpiry, const ActWords& words) {
    // In the order of NodeState.
    Plot plot{"",
              "Time (years)",
              "Asset price",
              {{"Held", Role::quiet, Series::Style::dots},
               {words.markName(), Role::main, Series::Style::dots},
               {"Barrier touched", Role::contrast, Series::Style::dots}}};
    for (const GridColumn& column : columns) {
        const SeenSlice& slice = column.slice;
        for (std::size_t i = 0; i < slice.prices.size(); ++i)
            plot.series[static_cast<std::size_t>(slice.states[i])].add(slice.time, slice.prices[i]);
    }
    plot.caption = "Each dot is a node of the grid.";
    if (!reachesExpiry) plot.caption += " The first " + toText(gridTimeStepsDrawn) + " time steps are drawn.";
    if (!columns.front().isWhole)
        plot.caption += " The " + toText(gridPriceStepsDrawn + 1) + " prices around the spot are drawn.";
    // Over a wide range, a linear axis would crush the low nodes together.
    const std::vector<double>& prices = columns.front().slice.prices;
    plot.logY = prices.front() > 0 && prices.back() > 10 * prices.front();
    return plot;
}

}  // namespace

JobPtr<Workings> gridWorkings(const FiniteDifference& method, const Problem& leg) {
    const GridSize size = GridSize::of(method);
    const double spot = leg.market.spot[0];
    const auto columns = std::make_shared<std::vector<GridColumn>>();
    const auto keep = [columns, spot](const SliceView& view) {
        if (view.step <= gridTimeStepsDrawn) columns->insert(columns->begin(), columnAround(view, spot));
    };
    return convertedJob(
        rollBack(leg, gridFor(leg, leg, size), {Fidelity::smooth, false, keep}), [=](const Estimate& /*priced*/) {
            Workings workings{
                "The values at expiry are known. Each step back finds a column of values from the one after it."};
            workings.plot =
                gridPlot(*columns, columns->back().slice.time >= leg.timeLeft() * (1 - 1e-9), ActWords(leg));
            workings.plot->markers = barrierMarkers(leg, false);
            const std::size_t step = (columns->size() - 1) / 4;
            if (step + 1 < columns->size())
                addStencil(workings, *columns, step, GridTimes::of(leg, size).implicitness[step], spot);
            return workings;
        });
}

}  // namespace optionscope

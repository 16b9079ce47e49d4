#include <algorithm>
#include <cmath>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/workings/drawn_tree.hpp"
#include "optionscope/workings/slices.hpp"

namespace optionscope {
namespace {

/// Each run of like nodes becomes a box that reaches halfway to its neighbours. With `fillsView`, one at either end of
/// the slice goes on to the edge of the view.
void addRuns(Region& region, NodeState state, const SeenSlice& slice, Range times, Range view, bool fillsView = false) {
    const std::size_t count = slice.prices.size();
    const auto edge = [&](std::size_t i) {
        if (fillsView && (i == 0 || i == count)) return i == 0 ? view.least : view.most;
        return std::clamp(
            std::sqrt(slice.prices[std::max<std::size_t>(i, 1) - 1] * slice.prices[std::min(i, count - 1)]), view.least,
            view.most);
    };
    for (std::size_t first = 0; first < count; ++first) {
        if (slice.states[first] != state) continue;
        std::size_t end = first;
        while (end < count && slice.states[end] == state) ++end;
        if (edge(first) < edge(end)) region.boxes.push_back({times.least, times.most, edge(first), edge(end)});
        first = end;
    }
}

std::string varianceNote(const Problem& leg) {
    return stateOf(leg.model) == StateVariable::variance ? " This holds while the variance is near today's." : "";
}

/// Nothing if no node in view is exercised early or touches a barrier.
std::optional<Plot> regionMap(const std::vector<SeenSlice>& slices, const Problem& leg, bool isTree) {
    const Range view = pricesInView(leg);
    const double expiry = leg.timeLeft();
    const bool isAmerican = rightsOf(leg.contract).always;
    const bool isWatched = datesOf(leg.contract).watched;
    const ActWords words(leg);
    Plot plot{"",
              "Time (years)",
              "Asset price",
              {},
              {{capitalised(words.act().verb), Role::main}, {"Touched", Role::contrast}}};
    Series lowest{isTree ? "Edge of the tree" : "", Role::quiet, Series::Style::dashed};
    Series highest{"", Role::quiet, Series::Style::dashed};
    std::vector<std::vector<double>>& exercised = plot.regions[0].boxes;
    for (std::size_t i = 0; i < slices.size(); ++i) {
        const SeenSlice& slice = slices[i];
        const Range stretch{(slices[std::max<std::size_t>(i, 1) - 1].time + slice.time) / 2,
                            (slice.time + slices[std::min(i + 1, slices.size() - 1)].time) / 2};
        const Range moment{slice.time - expiry / 400, slice.time + expiry / 400};
        // Being paid at expiry is not, by itself, a region of exercise.
        if (i + 1 < slices.size() || (!exercised.empty() && !words.goesOn()))
            addRuns(plot.regions[0], NodeState::exercised, slice, isAmerican ? stretch : moment, view);
        // A grid may end on the barrier, and every price beyond has touched it too.
        addRuns(plot.regions[1], NodeState::knocked, slice, isWatched ? stretch : moment, view, !isTree);
        if (isTree && slice.prices.front() > view.least) lowest.add(slice.time, slice.prices.front());
        if (isTree && slice.prices.back() < view.most) highest.add(slice.time, slice.prices.back());
    }
    const bool showsExercise = !exercised.empty();
    const bool showsTouches = !plot.regions[1].boxes.empty();
    if (!showsExercise && !showsTouches) return std::nullopt;

    plot.series = {{"Spot", Role::ink, Series::Style::dots, {0}, {leg.market.spot[0]}}, lowest, highest};
    // An empty region sets the bounds of the picture.
    plot.regions.push_back({"", Role::quiet, {{0, 0, view.least, view.most}, {expiry, expiry, view.least, view.most}}});
    if (showsExercise)
        plot.caption =
            "The holder " + std::string(words.act().does) + " at the nodes in the blue region" +
            (words.goesOn() && rightsOf(leg.contract).any() ? ", the first time that the price is there." : ".") +
            varianceNote(leg);
    if (showsTouches)
        plot.caption += std::string(showsExercise ? " " : "") + "A price in the orange region has touched a barrier.";
    if (!showsExercise && rightsOf(leg.contract).any())
        plot.caption += " Short of it, the holder does not exercise early at these prices.";
    return plot;
}

Plot valuesOverTime(const std::vector<SeenSlice>& slices, const Problem& leg) {
    Plot plot{
        "The values at the nodes, from the payoff back to today." + ActWords(leg).valuesNote() + varianceNote(leg),
        "Asset price", "Value"};
    const Range view = pricesInView(leg);
    std::size_t last = slices.size();
    for (const auto& [share, role] :
         {std::pair{1.0, Role::contrast}, {0.9, Role::quiet}, {0.5, Role::second}, {0.0, Role::main}}) {
        const double time = share * slices.back().time;
        const std::size_t i =
            std::lower_bound(slices.begin(), slices.end(), time,
                             [](const SeenSlice& slice, double wanted) { return slice.time < wanted; }) -
            slices.begin();
        if (i >= std::exchange(last, i)) continue;
        const SeenSlice& slice = slices[i];
        Series series{i == 0       ? "Today"
                      : share == 1 ? "At expiry"
                                   : "After " + shownYears(slice.time, 2),
                      role, slice.prices.size() < 40 ? Series::Style::marked : Series::Style::line};
        for (std::size_t node = 0; node < slice.prices.size(); ++node) {
            if (slice.prices.size() < 12 || (slice.prices[node] >= view.least && slice.prices[node] <= view.most))
                series.add(slice.prices[node], slice.values[node]);
        }
        plot.series.insert(plot.series.begin(), std::move(series));
    }
    plot.markers = {{"Spot " + shown(leg.market.spot[0]), leg.market.spot[0], true}};
    return plot;
}

}  // namespace

JobPtr<Workings> latticeWorkings(const Method& method, const Problem& leg, const Focus& focus) {
    return convertedJob(watchSlices(method, leg), [=](const std::vector<SeenSlice>& slices) {
        Workings workings{std::string(kindOf(method).help)};
        if (focus.page == "map") {
            const auto* trinomial = std::get_if<Trinomial>(&method);
            workings.plot = regionMap(slices, leg,
                                      trinomial != nullptr || std::holds_alternative<Binomial>(method) ||
                                          std::holds_alternative<ImpliedTree>(method));
            if (workings.plot) {
                workings.plot->markers =
                    trinomial != nullptr ? trinomialMarkers(leg, *trinomial, false) : barrierMarkers(leg, false);
                return workings;
            }
            const Range view = pricesInView(leg);
            const ActWords words(leg);
            workings.summary +=
                " No node between " + toText(view.least, 3) + " and " + toText(view.most, 3) +
                (words.goesOn() ? " before expiry is one where the holder " + std::string(words.act().does)
                 : rightsOf(leg.contract).any() ? " is exercised early"
                                                : " touches a barrier") +
                ", so the values stand in place of a map.";
        }
        workings.plot = valuesOverTime(slices, leg);
        return workings;
    });
}

}  // namespace optionscope

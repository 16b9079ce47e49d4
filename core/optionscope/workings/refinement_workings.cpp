#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "optionscope/contracts/agenda/few_states.hpp"
#include "optionscope/methods/fourier/fourier_rollback.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/series_job.hpp"
#include "optionscope/workings/dispatch.hpp"

// Pages that are made of several whole pricings.

namespace optionscope {
namespace {

/// The names of the variables that are marked, as "a, b and c".
std::string markedNames(const Agenda& agenda, const std::vector<bool>& isMarked) {
    auto left = std::count(isMarked.begin(), isMarked.end(), true);
    std::string names;
    for (std::size_t i = 0; i < isMarked.size(); ++i) {
        if (!isMarked[i]) continue;
        --left;
        names += "“" + agenda.variables[i] + "”" + (left > 1 ? ", " : left == 1 ? " and " : "");
    }
    return names;
}

std::string agendaSummary(const Problem& leg) {
    const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
    const std::shared_ptr<const FewStates> states = FewStates::of(*agenda, leg.market.spot[0]);
    std::vector<bool> isKey(agenda->variables.size());
    std::vector<bool> isAxis(agenda->variables.size());
    for (const FewStates::Interval& interval : states->intervals) {
        for (const std::vector<double>& layer : interval.layers) {
            for (std::size_t i = 0; i < layer.size(); ++i) {
                if (layer[i] != interval.layers.front()[i]) isKey[interval.keys[i]] = true;
            }
        }
        if (interval.axis) isAxis[*interval.axis] = true;
    }
    std::string summary =
        "Values are rolled back from the last date, and on each date the sheet's lines run at every price.";
    summary += states->mostLayers > 1
                   ? " There is a layer of values for each state that " + markedNames(*agenda, isKey) +
                         " can be in: at most " + toText(static_cast<double>(states->mostLayers)) + " layers at once."
                   : " One layer of values is enough.";
    if (states->hasAxis) {
        summary +=
            " A variable that takes a range of values is an axis, with a row of prices at each of its nodes. Here that "
            "is " +
            markedNames(*agenda, isAxis) +
            (std::count(isAxis.begin(), isAxis.end(), true) > 1 ? ", one at a time." : ".");
    }
    if (agenda->hasChoices) summary += " Each choice goes to the value that suits whoever makes it.";
    return summary;
}

std::string pathSummary(const Method& method, const Problem& leg) {
    if (std::holds_alternative<FiniteDifference>(method) && hasReducedGrid(leg)) {
        return reducedGridOf(leg) == ReducedGrid::average
                   ? "Counted in shares, the average less the strike is one variable, so one grid prices the option "
                     "(Večeř)."
                   : "Counted in shares, the option depends only on the extreme over the price, so one grid prices it.";
    }
    switch (std::holds_alternative<BasketQuadrature>(method) ? PathRollback::none : pathRollbackOf(leg)) {
        case PathRollback::scaledAverage:
            return "Doubling the price and the sum of the fixings so far, less any strike, doubles the value. So the "
                   "values are rolled back for one such sum, and are rescaled at each fixing.";
        case PathRollback::scaledTouch:
            return "The expected extreme is an integral of the chances of touching each level. They depend only on the "
                   "level over the price, so one barrier, rolled back at every price, gives them all.";
        case PathRollback::touches:
            return "The expected extreme is an integral of the chances of touching each level. Each of a few levels is "
                   "rolled back as a barrier, and Gauss's rule adds them up.";
        case PathRollback::averageAxis:
            return "A grid of prices is rolled back for each of many averages so far. At a fixing, each node takes the "
                   "value at its new average, read between the grids.";
        case PathRollback::agenda: return agendaSummary(leg);
        default: return std::string(kindOf(method).help);
    }
}

/// The method at up to four sizes, which end with its own.
struct Sizes {
    std::vector<std::string> headings{};
    std::vector<Method> runs{};
    std::vector<std::vector<double>> rows{};

    void add(Method run, std::vector<double> row) {
        runs.push_back(std::move(run));
        rows.push_back(std::move(row));
    }
};

Sizes sizesOf(const Method& method, const Problem& leg) {
    Sizes sizes;
    for (int halvings = 3; halvings >= 0; --halvings) {
        if (const auto* rule = std::get_if<BasketQuadrature>(&method)) {
            sizes.headings = {"Nodes", "Points"};
            const BasketQuadrature coarse{rule->nodes - halvings};
            if (coarse.nodes > 0) sizes.add(coarse, {static_cast<double>(coarse.nodes), coarse.pointCount(leg)});
        } else if (const auto* fourier = std::get_if<Fourier>(&method)) {
            sizes.headings = {"Points"};
            const int points = fourier->points.value() >> halvings;
            if (points >= 256 || halvings == 0)
                sizes.add(Fourier{points, fourier->dates}, {static_cast<double>(points)});
        } else {
            sizes.headings = {"Price steps", "Time steps"};
            FiniteDifference coarse = std::get<FiniteDifference>(method);
            *coarse.timeSteps >>= halvings * (coarse.scheme == Scheme::explicitSteps ? 2 : 1);
            *coarse.spaceSteps >>= halvings;
            if (coarse.varianceSteps) coarse.varianceSteps = std::max(*coarse.varianceSteps >> halvings, 8);
            if (halvings > 0 && (coarse.timeSteps < 1 || coarse.spaceSteps < 8 || coarse.whyNot(leg))) continue;
            sizes.add(coarse, {static_cast<double>(*coarse.spaceSteps), static_cast<double>(*coarse.timeSteps)});
        }
    }
    return sizes;
}

/// Makes a page once all its pricings are done.
JobPtr<Workings> startPricings(std::size_t count, std::function<JobPtr<Estimate>(std::size_t)> start,
                               const std::function<Workings(std::span<const Estimate>)>& page) {
    return std::make_unique<SeriesJob<Estimate, Workings>>(
        count, std::move(start), [=](std::span<const Estimate> priced) {
            return priced.size() < count ? std::nullopt : std::optional(page(priced));
        });
}

JobPtr<Estimate> startPlainly(const Method& method, const Problem& leg) {
    return convertedJob(startMethod(method, leg, false), [](const Result& result) -> Estimate { return result; });
}

}  // namespace

JobPtr<Workings> refinementWorkings(const Method& method, const Problem& leg) {
    const Sizes sizes = sizesOf(method, leg);
    const auto page = [sizes, summary = pathSummary(method, leg)](std::span<const Estimate> priced) {
        WorkingTable table{priced.size() > 1 ? "The changes show how far the last price may still be from the limit."
                                             : "There is no coarser size to compare this one with.",
                           sizes.headings, sizes.rows};
        table.headings.insert(table.headings.end(), {"Price", "Change"});
        for (std::size_t i = 0; i < priced.size(); ++i) {
            table.rows[i].insert(table.rows[i].end(),
                                 {priced[i].price, i > 0 ? priced[i].price - priced[i - 1].price : std::nan("")});
        }
        return Workings{summary, {}, {table}};
    };
    return startPricings(
        sizes.runs.size(), [=](std::size_t index) { return startPlainly(sizes.runs[index], leg); }, page);
}

JobPtr<Workings> extrapolationWorkings(const Fourier& method, const Problem& leg) {
    const bool watches = continuityOf(leg) == Continuity::watching;
    const std::vector<double> weights = extrapolationWeights(continuityOf(leg));
    const auto start = [=](std::size_t halvings) {
        return rollBackOnDates(leg, leg, method.points.value(), method.dates.value() >> halvings, false);
    };
    const auto page = [=](std::span<const Estimate> priced) {
        WorkingTable table{"The weights add up to 1, and cancel the leading errors (Richardson).",
                           {watches ? "Random steps" : "Fixings", "Price", "Weight"}};
        double sum = 0;
        for (std::size_t i = priced.size(); i-- > 0;) {
            table.rows.push_back({static_cast<double>(method.dates.value() >> i), priced[i].price, weights[i]});
            sum += weights[i] * priced[i].price;
        }
        return Workings{watches
                            ? "The life is cut into steps of random length. Over one, the highest point and the fall "
                              "from it are independent, and their laws are the Wiener-Hopf factors, so every moment is "
                              "watched. With more steps their total is more nearly the expiry."
                            : "The continuous average is taken by the trapezoid rule on even dates.",
                        {{"Price", "The sum of each price × its weight", sum}},
                        {table}};
    };
    return startPricings(weights.size(), start, page);
}

JobPtr<Workings> touchWorkings(const Method& method, const Problem& leg) {
    constexpr std::size_t levelCount = 17;
    constexpr double deviationsDrawn = 3;
    const Touch nearest = touchOf(leg);
    const double direction = nearest.upper ? 1 : -1;
    const double first = nearest.upper ? *nearest.upper : nearest.lower.value();
    const auto levelAt = [=, reach = deviationsDrawn * std::min(leg.logDeviation(), 1.0)](std::size_t index) {
        return first * std::exp(direction * reach * std::pow(static_cast<double>(index) / (levelCount - 1), 1.5));
    };
    const auto start = [=](std::size_t index) {
        Touch touch = nearest;
        (direction > 0 ? touch.upper : touch.lower) = levelAt(index);
        const Problem chance = chanceOfTouch(leg, touch);
        return startPlainly(draftOf(method, chance), chance);
    };
    const auto page = [=](std::span<const Estimate> priced) {
        Series chances{"Chance of a touch", Role::main, Series::Style::marked};
        for (std::size_t i = 0; i < priced.size(); ++i) {
            const std::size_t index = direction > 0 ? i : priced.size() - 1 - i;
            chances.add(levelAt(index), std::min(priced[index].price, 1.0));
        }
        Workings workings{pathSummary(method, leg)};
        workings.plot = {"The whole area under this curve is how far the " +
                             std::string(direction > 0 ? "maximum" : "minimum") + " is expected to pass " +
                             toText(first, 6) + ". Each point is from a quick rollback of its own.",
                         "Level",
                         "Risk-neutral chance of a touch",
                         {chances}};
        return workings;
    };
    return startPricings(levelCount, start, page);
}

}  // namespace optionscope

#include "optionscope/analysis/positions/profit_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/positions/profit.hpp"
#include "optionscope/math/quadrature.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

constexpr std::size_t mostCells = 100'000;

/// Multiples of 1, 2, 2.5 or 5 times a power of ten, over about the usual range.
std::vector<double> roundSpots(const Request& request, int count) {
    const Range span = usualSpotsOf(request);
    const double least = 0.75 * (span.most - span.least) / std::max(count - 1, 1);
    const double decade = std::floor(std::log10(least));
    double units = 10;
    for (const double digits : {5.0, 2.5, 2.0, 1.0}) {
        if (digits * std::pow(10, decade) >= least) units = digits;
    }
    // Dividing by a whole power of ten gives 0.3, where multiplying gives 0.30000000000000004.
    const auto multiple = [&](double n) {
        return decade < 0 ? n * units / std::pow(10, -decade) : n * units * std::pow(10, decade);
    };
    const double first = std::max(std::round((span.least + span.most) / 2 / multiple(1) - (count - 1) / 2.0), 1.0);
    std::vector<double> spots(count);
    for (int row = 0; row < count; ++row) spots[row] = multiple(first + row);
    return spots;
}

/// On whole days, unless the expiry is under two days away.
std::vector<double> evenDates(double expiry, int count) {
    std::vector<double> times = evenGrid(0, expiry, count - 1);
    for (std::size_t i = 1; i + 1 < times.size() && expiry * daysInYear >= 2; ++i) {
        const double day = std::round(times[i] * daysInYear);
        times[i] = day > expiry * daysInYear - 0.5 ? expiry : day / daysInYear;
    }
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

/// One leg's values on one date, times its quantity.
struct LegColumn {
    std::vector<double> values{};
    double error = 0;

    void add(double quantity, const Estimate& value) {
        values.push_back(quantity * value.price);
        error = std::max(error, std::abs(quantity) * value.errorEstimate.value_or(0));
    }
};

JobPtr<LegColumn> startColumn(const LaterLeg& leg, const std::vector<double>& spots) {
    if (leg.isQuick()) {
        LegColumn column;
        for (const double spot : spots) column.add(leg.quantity(), leg.valueAt(spot));
        return finishedJob(std::move(column));
    }
    return std::make_unique<SeriesJob<Estimate, LegColumn>>(
        spots.size(), [=](std::size_t row) { return leg.start(spots[row], leg.draftTolerance(spots[row])); },
        [quantity = leg.quantity()](std::span<const Estimate> values) {
            LegColumn column;
            for (const Estimate& value : values) column.add(quantity, value);
            return column;
        });
}

JobPtr<ProfitTable> startCells(const ProfitTable& empty, std::vector<LaterLeg> first) {
    const std::size_t legCount = first.size();
    const std::size_t count = legCount * empty.times.size();
    // Each leg moves on from date to date, and so keeps its exercise boundary.
    const auto legs = std::make_shared<std::vector<LaterLeg>>(std::move(first));
    const auto assumptions = std::make_shared<std::vector<std::string>>();
    const auto start = [=](std::size_t index) {
        LaterLeg& leg = (*legs)[index % legCount];
        const double time = empty.times[index / legCount];
        leg.moveTo(time);
        for (const std::string& sentence : assumptionsOf({&leg, 1}, time)) {
            if (std::find(assumptions->begin(), assumptions->end(), sentence) == assumptions->end())
                assumptions->push_back(sentence);
        }
        return startColumn(leg, empty.spots);
    };
    const auto combine = [=](std::span<const LegColumn> columns) -> std::optional<ProfitTable> {
        if (columns.size() < count) return std::nullopt;
        ProfitTable table = empty;
        table.assumptions = *assumptions;
        for (std::size_t date = 0; date < table.times.size(); ++date) {
            std::vector<double>& profits = table.profits.emplace_back(table.spots.size(), -table.cost);
            double error = 0;
            for (const LegColumn& column : columns.subspan(date * legCount, legCount)) {
                for (std::size_t row = 0; row < profits.size(); ++row) profits[row] += column.values[row];
                error += column.error;
            }
            table.errorEstimate = std::max(table.errorEstimate, error);
        }
        return table;
    };
    return std::make_unique<SeriesJob<LegColumn, ProfitTable>>(count, start, combine);
}

}  // namespace

void ProfitTableRequest::check(const Checker& checker) const {
    Request::check(checker);
    checkLaterValues(*this, volatilityShift, checker);
    const Checker inTimes = checker.at("times");
    if (times) {
        checkValue(Schedule(*times), {.label = "Dates"}, inTimes);
        if (times->empty()) inTimes.refuse("The list needs at least one time.");
        checkLaterDate(times->back(), *this, inTimes.at(times->size() - 1));
    }
    if ((spots ? spots->size() : rows) * (times ? times->size() : columns) > mostCells)
        checker.at("spots").refuse("A table may have at most " + toText(mostCells) + " cells.", ErrorCode::limit);
}

JobPtr<ProfitTable> startProfitTable(const ProfitTableRequest& request) {
    validate(request);
    ProfitTable table{
        .spots = request.spots ? *request.spots : roundSpots(request, request.rows),
        .times = request.times ? *request.times : evenDates(usualHorizonOf(request.contract), request.columns)};
    for (double& time : table.times) time = std::min(time, firstExpiryOf(request.contract).value_or(unbounded));
    return chainedJob(
        startCost(request, request.method), 0.02,
        [=, legs = laterLegsOf(request, table.times.front(), request.volatilityShift)](const Estimate& cost) mutable {
            table.cost = cost.price;
            return startCells(table, legs);
        });
}

}  // namespace optionscope

#include "optionscope/workings/simulated_path.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// A year of weekly steps, and a few more.
constexpr std::size_t mostStepsShown = 60;
constexpr double emptyCell = std::numeric_limits<double>::quiet_NaN();

}  // namespace

std::string headingOf(const std::string& name, std::size_t index, std::size_t count) {
    return count > 1 ? name + ' ' + std::to_string(index + 1) : name;
}

void SimulatedPath::observe(std::size_t date) {
    const PathBlock& paths = runner_->scenario().paths();
    HeadedRow row;
    row.add("Step", static_cast<double>(date));
    row.add("Time", runner_->timeline().times()[date]);
    addDraws(row, date);
    const StateVariable state = stateOf(problem_->model);
    for (std::size_t asset = 0; asset < std::min(paths.assetCount(), mostFactorsShown); ++asset) {
        row.add(headingOf(method_->mixing ? "Mean price" : "Price", asset, paths.assetCount()),
                paths.price(asset)[lane_]);
        if (state == StateVariable::none) continue;
        row.add(headingOf(state == StateVariable::variance ? "Variance" : "Short rate", asset, paths.assetCount()),
                paths.state(asset)[lane_]);
    }
    addHedge(row, date);
    if (date < mostStepsShown || date == runner_->timeline().steps()) row.appendTo(table_);
}

void SimulatedPath::addDraws(HeadedRow& row, std::size_t date) const {
    const std::size_t factors = runner_->draws().factors();
    for (std::size_t factor = 0; factor < std::min(factors, mostFactorsShown); ++factor) {
        row.add(headingOf("Draw", factor, factors),
                date > 0 ? runner_->draws().independent()[factor][lane_] : emptyCell);
    }
    // Cholesky's factor leaves the first draw as it is.
    const std::size_t first = method_->factorization == Factorization::cholesky || factors == 1 ? 1 : 0;
    for (std::size_t factor = first; factor < std::min(factors, mostFactorsShown); ++factor) {
        row.add(headingOf("Correlated", factor, factors),
                date > 0 ? runner_->scenario().normals()[factor][lane_] : emptyCell);
    }
}

bool SimulatedPath::hasPlainForward() const {
    return problem_->market.assetCount() == 1 && !problem_->paysDividends() &&
           stateOf(problem_->model) != StateVariable::shortRate;
}

void SimulatedPath::addHedge(HeadedRow& row, std::size_t date) {
    const std::optional<HedgeAccount>& hedge = runner_->controls().hedge();
    if (!hedge) return;
    const PathBlock& paths = runner_->scenario().paths();
    const std::span<const double> times = runner_->timeline().times();
    const bool isLast = date == runner_->timeline().steps();
    for (std::size_t asset = 0; asset < std::min(paths.assetCount(), mostFactorsShown); ++asset) {
        if (method_->uses(Control::delta)) {
            row.add(headingOf("Delta", asset, paths.assetCount()),
                    isLast ? emptyCell : hedge->holdings().delta[asset][lane_]);
        }
        if (method_->uses(Control::gamma) || method_->uses(Control::vega)) {
            row.add(headingOf("Gamma", asset, paths.assetCount()),
                    isLast ? emptyCell : hedge->holdings().gamma[asset][lane_] * paths.discount()[lane_]);
        }
    }
    if (method_->uses(Control::delta) && hasPlainForward()) {
        const double price = paths.price()[lane_];
        double surprise = emptyCell;
        if (date > 0) {
            surprise = price - price_ * problem_->forward(0, times[date]) / problem_->forward(0, times[date - 1]);
            surprises_ += delta_ * surprise;
        }
        row.add("Surprise", surprise);
        row.add("Σ delta × surprise", surprises_);
        price_ = price;
        delta_ = hedge->holdings().delta.front()[lane_];
    }
    for (const Control control : method_->controls) {
        if (isHedge(control)) row.add(std::string(kindOf(control).label), hedge->gains(control)[lane_]);
    }
}

WorkingTable SimulatedPath::table(const std::string& name, bool explained) const {
    WorkingTable table = table_;
    std::string& caption = table.caption = name + '.';
    if (!explained) return table;
    if (runner_->timeline().steps() > mostStepsShown)
        caption += " The steps after the first " + toText(mostStepsShown - 1) + " are left out, but for the last.";
    if (runner_->draws().factors() > mostFactorsShown)
        caption += " Only the first " + toText(mostFactorsShown) + " of the draws and assets are shown.";
    if (runner_->draws().tilt()) caption += " The draws include importance sampling's drift.";
    if (!runner_->controls().hedge()) return table;
    caption +=
        " Each Greek is held through the next step, and each hedge's column is its gains so far in today's money.";
    if (method_->uses(Control::delta) && hasPlainForward()) {
        caption +=
            " A surprise is the price less what was expected a step before. The delta hedge sums the same terms, with "
            "each discounted and its step's dividend yield reinvested.";
    }
    return table;
}

}  // namespace optionscope

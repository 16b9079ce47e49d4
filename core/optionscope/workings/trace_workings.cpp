#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/analysis/paths.hpp"
#include "optionscope/methods/simulation/draws.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/simulated_path.hpp"

namespace optionscope {
namespace {

/// A longer trace is shown a stretch of dates at a time.
constexpr std::size_t mostTracedLines = 300;

/// A statement that the path reached, with what it set, paid or decided.
struct Reached {
    const Statement* statement = nullptr;
    double value = 0;
};

TracedLine::Result resultOf(const Reached& reached) {
    using Result = TracedLine::Result;
    switch (reached.statement->type) {
        case Statement::Type::set: return Result::sets;
        case Statement::Type::pay: return Result::pays;
        case Statement::Type::stop: return Result::stops;
        case Statement::Type::condition: return reached.value != 0 ? Result::holds : Result::fails;
        default: return reached.value != 0 ? Result::taken : Result::declined;
    }
}

/// Keeps the stretch of one path's trace that is asked for, and lists the others.
class Tracer {
public:
    explicit Tracer(std::string wanted) : wanted_(std::move(wanted)) {}

    void add(const Statement& statement, double value) { onDate_.push_back({&statement, value}); }

    /// After the statements of each date.
    void close(double time, const PathBlock& paths, std::size_t lane) {
        if (onDate_.empty()) return;
        if (stretches_.options.empty() || linesInStretch_ + onDate_.size() > mostTracedLines) beginStretch(time);
        linesInStretch_ += onDate_.size();
        TracedDate date{time, {}, paths.discount()[lane]};
        for (std::size_t asset = 0; asset < std::min(paths.assetCount(), mostFactorsShown); ++asset)
            date.prices.push_back(paths.price(asset)[lane]);
        for (const Reached& reached : std::exchange(onDate_, {})) {
            const Statement& statement = *reached.statement;
            if (statement.type == Statement::Type::pay) {
                paid_ += reached.value;
                presentValue_ += reached.value * date.discount;
            }
            if (isKept_)
                date.lines.push_back({statement.line, statement.text, resultOf(reached), reached.value, presentValue_});
        }
        if (isKept_) dates_.push_back(std::move(date));
        end_ = time;
    }

    [[nodiscard]] Workings workings(std::string summary, Menu paths) const {
        Menu stretches = stretches_;
        if (stretches.options.empty()) return {"The term sheet has no statement to run."};
        stretches.choose(wanted_);
        return {.summary = std::move(summary) + " The contract ends " +
                           (end_ == 0 ? "today" : "after " + shownYears(end_)) + ", having paid " + shown(paid_) +
                           " in all, which is worth " + shown(presentValue_) +
                           " today. The price is the mean of that over all paths.",
                .menus = {std::move(paths), std::move(stretches)},
                .trace = dates_};
    }

private:
    void beginStretch(double time) {
        const std::string name = "from " + toText(time);
        // The first stands in until the wanted one is found.
        isKept_ = stretches_.options.empty() || name == wanted_;
        if (isKept_) dates_.clear();
        stretches_.options.push_back({name, shownYears(time, 4)});
        linesInStretch_ = 0;
    }

    std::string wanted_;
    Menu stretches_{"date", "From"};
    std::vector<Reached> onDate_;
    std::vector<TracedDate> dates_;
    std::size_t linesInStretch_ = 0;
    bool isKept_ = false;
    double paid_ = 0;
    double presentValue_ = 0;
    double end_ = 0;
};

}  // namespace

JobPtr<Workings> traceWorkings(const Method& method, const Problem& leg, const Focus& focus) {
    const DrawnPaths drawn = DrawnPaths::of({leg.market, leg.model, leg.contract, method}, leg);
    Menu menu{"path", "Follow path"};
    for (std::size_t path = 1; path <= drawn.lanes.size(); ++path)
        menu.options.push_back({std::to_string(path), std::to_string(path)});
    const std::size_t lane = drawn.lanes[menu.choose(focus.path)];
    std::string summary = "Each line that runs on one simulated risk-neutral path.";
    if (exercisesEarly(leg.contract)) summary += " Choices follow a rule fitted by least squares.";
    if (leg.market.assetCount() > mostFactorsShown)
        summary += " Only the first " + toText(mostFactorsShown) + " assets are shown.";

    const auto tracer = std::make_shared<Tracer>(focus.date);
    const auto watch = [=](std::size_t /*date*/, const Statement& statement, const Column& reached,
                           const Column& values) {
        if (reached[lane] != 0) tracer->add(statement, values[lane]);
    };
    return chainedJob(followSheet(leg, drawn.sampling, watch), 0.9, [=](const Problem& followed) {
        const Timeline& timeline = *drawn.timeline;
        Scenario scenario(followed, timeline, drawn.style());
        Draws draws(drawn.sampling, leg, timeline);
        scenario.restart(draws.startBlock(0));
        for (std::size_t date = 0; date <= timeline.steps(); ++date) {
            if (date > 0) scenario.step(date - 1, draws.nextStep());
            tracer->close(timeline.times()[date], scenario.paths(), lane);
        }
        return finishedJob(tracer->workings(summary, menu));
    });
}

}  // namespace optionscope

#include "optionscope/analysis/sheet_flows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "optionscope/analysis/followed_sheet.hpp"
#include "optionscope/math/moments.hpp"

namespace optionscope {
namespace {

/// More bars than this could not be told apart on a phone.
constexpr std::size_t mostFlows = 40;
constexpr std::size_t flowWork = 32'768;

void addPayments(Column& sums, const Statement& statement, const Column& reached, const Column& amounts) {
    if (statement.type != Statement::Type::pay) return;
    for (std::size_t path = 0; path < blockSize; ++path) sums[path] += reached[path] != 0 ? amounts[path] : 0;
}

bool hasStatement(const Agenda& agenda, const Agenda::Date& date, Statement::Type type) {
    bool has = false;
    for (const std::size_t block : date.blocks)
        forEachStatement(agenda.blocks[block].statements, [&](const Statement& each) { has |= each.type == type; });
    return has;
}

/// The shortest round time of which few enough make up a life.
double groupingPeriod(double life) {
    const auto isEnough = [life](double period) { return life / period < mostFlows - 1; };
    for (const double period : {1 / 365.0, 7 / 365.0, 1 / 12.0, 0.25, 0.5}) {
        if (isEnough(period)) return period;
    }
    return std::ceil(life / (mostFlows - 1));
}

/// The rows, with nothing in them yet.
ExpectedFlows layOutFlows(const Agenda& agenda) {
    ExpectedFlows laid{.fitsChoices = agenda.hasChoices};
    std::vector<double> times;
    for (const Agenda::Date& date : std::span(agenda.dates).first(agenda.dates.size() - 1)) {
        const bool mayStop = hasStatement(agenda, date, Statement::Type::stop);
        if (mayStop || hasStatement(agenda, date, Statement::Type::pay)) times.push_back(date.time);
        laid.mayStop |= mayStop;
    }
    const double last = agenda.dates.back().time;
    if (times.size() >= mostFlows) laid.period = groupingPeriod(last);
    const auto groupOf = [&](double time) {
        return laid.period ? std::ceil(time / *laid.period * (1 - sameDateTolerance)) : time;
    };
    for (const double time : times) {
        if (laid.flows.empty() || groupOf(laid.flows.back().to) != groupOf(time)) laid.flows.push_back({.from = time});
        laid.flows.back().to = time;
        ++laid.flows.back().dates;
    }
    // The last date often repays the principal, which would hide among the coupons of a group.
    laid.flows.push_back({.from = last, .to = last, .dates = 1});
    return laid;
}

SampleMean sampleMeanOf(const Moments& moments) { return {moments.mean, moments.standardError()}; }

/// Sums what blocks of paths pay, row by row, and notes when they end.
class FlowTally {
public:
    FlowTally(std::shared_ptr<const Agenda> agenda, const Timeline& timeline)
        : agenda_(std::move(agenda)), laid_(layOutFlows(*agenda_)), rows_(laid_.flows.size()) {
        for (std::size_t row = 0; row < rows_.size(); ++row) rows_[row].lastDate = timeline.dateOf(laid_.flows[row].to);
        rows_.back().lastDate = timeline.steps();
        ends_.fill(agenda_->dates.back().time);
    }

    void watch(std::size_t date, const Statement& statement, const Column& reached, const Column& values) {
        addPayments(onDate_, statement, reached, values);
        for (std::size_t path = 0; statement.type == Statement::Type::stop && path < blockSize; ++path) {
            if (reached[path] != 0) ends_[path] = agenda_->dates[date].time;
        }
    }

    /// After the statements of each of the timeline's dates.
    void close(std::size_t date, const PathBlock& paths) {
        addScaled(inRow_.payment, 1, onDate_);
        paths.discountToToday(onDate_);
        addScaled(inRow_.presentValue, 1, std::exchange(onDate_, {}));
        if (date != rows_[row_].lastDate) return;
        closeRow();
        if (++row_ == rows_.size()) closeBlock();
    }

    [[nodiscard]] ExpectedFlows result() const {
        ExpectedFlows all = laid_;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            all.flows[row].payment = sampleMeanOf(rows_[row].payment);
            all.flows[row].presentValue = sampleMeanOf(rows_[row].presentValue);
            all.flows[row].ending = sampleMeanOf(rows_[row].ending);
            all.flows[row].running = sampleMeanOf(rows_[row].running);
        }
        all.payment = sampleMeanOf(payment_);
        all.presentValue = sampleMeanOf(presentValue_);
        all.life = sampleMeanOf(life_);
        all.endingEarly = {1 - all.flows.back().ending.mean, all.flows.back().ending.standardError};
        all.paths = static_cast<std::size_t>(life_.count);
        return all;
    }

private:
    struct Row {
        std::size_t lastDate = 0;  ///< on the timeline
        Moments payment{};
        Moments presentValue{};
        Moments ending{};
        Moments running{};
    };
    struct Sums {
        Column payment{};
        Column presentValue{};
    };

    void closeRow() {
        const DatedFlow& flow = laid_.flows[row_];
        Column ending{};
        Column running{};
        for (std::size_t path = 0; path < blockSize; ++path) {
            running[path] = ends_[path] > flow.to ? 1 : 0;
            ending[path] = ends_[path] >= flow.from && ends_[path] <= flow.to ? 1 : 0;
        }
        Row& row = rows_[row_];
        row.payment.merge(Moments::of(inRow_.payment));
        row.presentValue.merge(Moments::of(inRow_.presentValue));
        row.ending.merge(Moments::of(ending));
        row.running.merge(Moments::of(running));
        addScaled(inBlock_.payment, 1, inRow_.payment);
        addScaled(inBlock_.presentValue, 1, inRow_.presentValue);
        inRow_ = {};
    }

    void closeBlock() {
        payment_.merge(Moments::of(inBlock_.payment));
        presentValue_.merge(Moments::of(inBlock_.presentValue));
        life_.merge(Moments::of(ends_));
        inBlock_ = {};
        ends_.fill(agenda_->dates.back().time);
        row_ = 0;
    }

    // For the block in hand.
    Column onDate_{};
    Column ends_{};
    Sums inRow_;
    Sums inBlock_;
    std::size_t row_ = 0;

    std::shared_ptr<const Agenda> agenda_;
    ExpectedFlows laid_;
    std::vector<Row> rows_;
    Moments payment_;
    Moments presentValue_;
    Moments life_;
};

JobPtr<Samples> sampleSheet(const Problem& leg, const MonteCarlo& sampling, const SamplePlan& plan,
                            StatementWatch watch) {
    return chainedJob(followSheet(leg, sampling, std::move(watch)), exercisesEarly(leg.contract) ? 0.5 : 0,
                      [=](const Problem& followed) { return samplePaths(followed, sampling, plan); });
}

}  // namespace

JobPtr<ExpectedFlows> startExpectedFlows(const Request& request) {
    const Problem problem = problemToDraw(request);
    const std::shared_ptr<const Agenda> agenda = agendaOf(problem.contract);
    if (!agenda) throw Error(ErrorCode::unsupported, "contract.type", "Cash flows are laid out for a term sheet only.");
    const MonteCarlo sampling = samplingOf(request);
    const auto timeline = std::make_shared<const Timeline>(sampling.timeline(problem));
    const auto tally = std::make_shared<FlowTally>(agenda, *timeline);
    const auto keep = [tally](std::size_t date, const Scenario& scenario, Samples& /*kept*/) {
        tally->close(date, scenario.paths());
    };
    return convertedJob(sampleSheet(problem, sampling, {.timeline = timeline, .work = flowWork, .keep = keep},
                                    [tally](const auto&... seen) { tally->watch(seen...); }),
                        [tally](const Samples& /*none*/) { return tally->result(); });
}

JobPtr<std::vector<double>> sampleTotalsPaid(const Problem& leg, const MonteCarlo& sampling,
                                             std::optional<double> drift) {
    const auto timeline = std::make_shared<const Timeline>(sampling.timeline(leg));
    const auto totals = std::make_shared<Column>();
    const auto keep = [=](std::size_t date, const Scenario& /*scenario*/, Samples& kept) {
        if (date == timeline->steps()) append(kept[0], std::exchange(*totals, {}));
    };
    const SamplePlan plan{.timeline = timeline, .style = {true, drift}, .series = 1, .work = flowWork, .keep = keep};
    return convertedJob(
        sampleSheet(leg, sampling, plan,
                    [totals](std::size_t /*date*/, const auto&... seen) { addPayments(*totals, seen...); }),
        [](const Samples& samples) { return samples[0]; });
}

}  // namespace optionscope

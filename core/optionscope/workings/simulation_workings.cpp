#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "optionscope/methods/simulation/pilot.hpp"
#include "optionscope/methods/simulation/tally.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/simulated_path.hpp"

namespace optionscope {
namespace {

/// In steps of one path: a second or two. A longer simulation is not run again for its sums.
constexpr double mostStepsSummed = 2e8;

std::string countText(std::uint64_t count) { return toText(static_cast<double>(count)); }

/// Runs the priced simulation again, watching its first paths and summing each column of their table over all of them.
/// The summed columns are the present value, each control that is subtracted, and what is then left.
class SimulationWorkings final : public Job<Workings> {
public:
    SimulationWorkings(const MonteCarlo& method, const Problem& problem, const Focus& focus)
        : method_(method),
          problem_(problem),
          runner_(method, problem, false),
          // Given normals are a worked example, such as Clewlow and Strickland's of 100 paths.
          shownCount_(static_cast<std::size_t>(
              std::min<std::uint64_t>(plan().sampleCount(), method.givenNormals.empty() ? 12 : 100))),
          sumsAll_(static_cast<double>(plan().sampleCount()) * method.stepsPerSample(problem) <= mostStepsSummed) {
        for (std::size_t path = 1; path <= shownCount_; ++path)
            menu_.options.push_back({std::to_string(path), std::to_string(path)});
        chosen_ = menu_.choose(focus.path);
    }

    void step() override {
        if (turn_ == 0) prepare();
        const std::uint64_t block = plan().blockAt(turn_++);
        const BlockSamples samples = plan().samplesOf(block);
        std::vector<HeadedRow> rows(std::min(shownCount_ - paths_.rows.size(), samples.count));
        const BlockOutcome& outcome = rows.empty() ? runner_.run(block) : runWatched(block, rows);

        std::vector<Column> columns{outcome.payoff};
        Column left = outcome.payoff;
        for (std::size_t i = 0; i < coefficients_.size(); ++i)
            addScaled(left, -coefficients_[i], columns.emplace_back(outcome.controls[i]));
        if (!coefficients_.empty()) columns.push_back(left);

        for (std::size_t i = 0; i < columns.size(); ++i) {
            const Moments summary = Tally::summaryOf(columns[i], samples);
            tallies_[i].add(summary, samples);
            if (plan().isReplicated())
                replicateMeans_[samples.replicate][i] +=
                    summary.count * summary.mean / static_cast<double>(samples.replicateSize);
            for (std::size_t lane = 0; lane < rows.size(); ++lane) {
                rows[lane].add(summedHeadings_[i], columns[i][lane]);
                shownSums_[i] += columns[i][lane];
            }
        }
        for (const HeadedRow& row : rows) row.appendTo(paths_);
    }

    [[nodiscard]] bool done() const override {
        return sumsAll_ ? turn_ == plan().blockCount() : paths_.rows.size() == shownCount_;
    }
    [[nodiscard]] double progress() const override {
        return done() ? 1 : static_cast<double>(turn_) / static_cast<double>(plan().blockCount());
    }

    [[nodiscard]] std::optional<Workings> latest() const override {
        if (!done()) return std::nullopt;
        Workings workings{.summary = summary(), .tables = {paths_}, .menus = {menu_}};
        workings.tables.front().caption = pathsCaption();
        if (sumsAll_) {
            workings.lines = lines();
            workings.tables.push_back(plan().isReplicated() ? replicatesTable() : sumsTable());
        }
        workings.tables.push_back(followed_.front().table("Path " + menu_.chosen + ", step by step", true));
        if (method_.antithetic) workings.tables.push_back(followed_.back().table("Its antithetic twin", false));
        return workings;
    }

private:
    [[nodiscard]] const BlockPlan& plan() const { return runner_.plan(); }
    [[nodiscard]] bool isTilted() const { return runner_.draws().tilt().has_value(); }
    [[nodiscard]] std::string samplesText(std::uint64_t count) const {
        return countText(count) + (method_.antithetic ? " pair" : " path") + (count == 1 ? "" : "s");
    }

    void prepare() {
        coefficients_ = runPilots(runner_, method_, problem_).front();
        summedHeadings_ = {isTilted() ? "Weighted value" : method_.antithetic ? "Pair's mean" : "Present value"};
        const std::vector<Control>& kinds = runner_.controls().kinds();
        for (auto kind = kinds.begin(); kind != kinds.end(); ++kind) {
            summedHeadings_.push_back(headingOf(std::string(kindOf(*kind).label) + (isHedge(*kind) ? "" : " control"),
                                                std::count(kinds.begin(), kind, *kind),
                                                std::count(kinds.begin(), kinds.end(), *kind)));
        }
        if (coefficients_.size() > kinds.size()) summedHeadings_.emplace_back("Weight less 1");
        if (!coefficients_.empty()) summedHeadings_.emplace_back("After controls");
        tallies_.assign(summedHeadings_.size(), Tally(plan()));
        shownSums_.resize(summedHeadings_.size());
        replicateMeans_.assign(plan().replicateCount(), shownSums_);
    }

    /// Fills a row for each of the block's first samples, up to the summed columns.
    const BlockOutcome& runWatched(std::uint64_t block, std::vector<HeadedRow>& rows) {
        const std::size_t before = paths_.rows.size();
        const bool hasChosen = chosen_ >= before && chosen_ - before < rows.size();
        for (std::size_t lane = chosen_ - before; hasChosen && lane < blockSize; lane += plan().samplesPerBlock())
            followed_.emplace_back(runner_, method_, problem_, lane);
        for (std::size_t lane = 0; lane < rows.size(); ++lane) {
            rows[lane].add("Path", static_cast<double>(before + lane + 1));
            const std::uint64_t lowerHalf = method_.antithetic ? plan().sampleCount() : 0;
            if (plan().isStratified())
                rows[lane].add("Slice", static_cast<double>(lowerHalf + plan().samplesOf(block).first + lane + 1));
        }
        return runner_.run(block, [&](std::size_t date) {
            if (hasChosen) {
                for (SimulatedPath& path : followed_) path.observe(date);
            }
            if (date > 0) addDate(rows, date);
        });
    }

    void addDate(std::vector<HeadedRow>& rows, std::size_t date) const {
        const auto addColumn = [&](const std::string& heading, const Column& values, std::size_t firstLane = 0) {
            for (std::size_t lane = 0; lane < rows.size(); ++lane) rows[lane].add(heading, values[firstLane + lane]);
        };
        const Scenario& scenario = runner_.scenario();
        const std::size_t steps = runner_.timeline().steps();
        const std::size_t factors = runner_.draws().factors();
        const std::size_t assets = problem_.market.assetCount();
        for (std::size_t factor = 0; steps == 1 && factor < std::min(factors, mostFactorsShown); ++factor)
            addColumn(headingOf("Draw", factor, factors), runner_.draws().independent()[factor]);

        // Twins and controls need the room that prices along the way would take.
        const bool hasRoom = !method_.antithetic && coefficients_.empty() && assets == 1;
        if (date < steps && (!hasRoom || date % ((steps + 3) / 4) != 0)) return;
        const std::string when = " at " + toText(runner_.timeline().times()[date], 3);
        for (std::size_t asset = 0; asset < std::min(assets, mostFactorsShown); ++asset)
            addColumn(headingOf(method_.mixing ? "Mean price" : "Price", asset, assets) + when,
                      scenario.paths().price(asset));
        if (date < steps) return;

        const std::string_view statistic = statisticNameOf(problem_.contract);
        if (!statistic.empty()) addColumn(std::string(statistic), *scenario.payoff().statistic());
        if (method_.mixing) addColumn("Variance left", *scenario.stepper().undrawnVariance());
        if (!method_.antithetic && !isTilted()) return;
        const Column values = scenario.presentValue();
        Column weights = isTilted() ? runner_.draws().tilt()->logWeights() : Column{};
        for (double& weight : weights) weight = std::exp(weight);
        addColumn("Present value", values);
        if (isTilted()) addColumn("Weight", weights);
        if (!method_.antithetic) return;
        const std::size_t twins = plan().samplesPerBlock();
        if (assets == 1) addColumn("Twin's price", scenario.paths().price(), twins);
        addColumn("Twin's value", values, twins);
        if (isTilted()) addColumn("Twin's weight", weights, twins);
    }

    [[nodiscard]] std::string summary() const {
        const std::size_t steps = runner_.timeline().steps();
        return "Each path takes " + countText(steps) + (steps == 1 ? " step" : " steps") +
               (agendaOf(problem_.contract) ? " to the last date" : " to expiry") +
               ", and what it pays is discounted to today." +
               (!method_.antithetic ? ""
                : isTilted()        ? " Its twin mirrors its draws, before the drift is added."
                                    : " Its twin takes the same draws with their signs changed.") +
               (sumsAll_ ? "" : " There are too many to add up again here; with fewer, the sums are shown.");
    }

    [[nodiscard]] std::string pathsCaption() const {
        const bool showsAll = shownCount_ == plan().sampleCount();
        std::string caption = (showsAll ? "Every path" : "The first " + samplesText(shownCount_)) +
                              ". The price is the mean of the last column, “" + summedHeadings_.back() + "”" +
                              (showsAll ? "" : ", over all " + countText(plan().sampleCount()));
        caption += plan().isReplicated() ? ", taken set by set." : ".";
        if (coefficients_.empty()) return caption;
        caption += " Each control has an expected value of zero";
        caption += method_.antithetic && isTilted() ? ", and is weighted and averaged over the pair."
                   : method_.antithetic             ? ", and is averaged over the pair."
                   : isTilted()                     ? ", and is weighted."
                                                    : ".";
        if (!runner_.controls().companions().empty())
            caption += " An option's is its present value less its exact price.";
        return caption;
    }

    [[nodiscard]] std::vector<WorkingLine> lines() const {
        const double mean = tallies_.front().mean();
        const std::uint64_t count = plan().isReplicated() ? plan().replicateCount() : plan().sampleCount();
        std::vector<WorkingLine> lines{
            {coefficients_.empty() ? "Price" : "Before controls",
             std::string(plan().isReplicated() ? "sum of the sets' means / sets = " : "sum / count = ") +
                 shown(mean * static_cast<double>(count)) + " / " + countText(count),
             mean}};
        std::string difference = shown(mean);
        const std::vector<Control>& kinds = runner_.controls().kinds();
        auto companion = runner_.controls().companions().begin();
        for (std::size_t i = 0; i < coefficients_.size(); ++i) {
            const std::string& name = summedHeadings_[i + 1];
            if (i < kinds.size() && !isHedge(kinds[i])) {
                lines.push_back({name + "'s option", "its exact price", companion->quantity * companion->price});
                ++companion;
            }
            const double term = coefficients_[i] * tallies_[i + 1].mean();
            lines.push_back({name,
                             "coefficient × mean = " + shown(coefficients_[i]) + " × " + shown(tallies_[i + 1].mean()),
                             term});
            difference += (term < 0 ? " + " : " − ") + shown(std::abs(term));
        }
        if (!coefficients_.empty()) lines.push_back({"Price", difference, tallies_.back().mean()});
        if (!tallies_.back().isReady()) return lines;
        const double error = tallies_.back().standardError();
        lines.push_back({"Standard error",
                         plan().isStratified()
                             ? "from the differences between neighbouring slices"
                             : "standard deviation / √count = " + shown(error * std::sqrt(static_cast<double>(count))) +
                                   " / √" + countText(count),
                         error});
        return lines;
    }

    /// Adds the summed columns' headings, and a last row of their means.
    [[nodiscard]] WorkingTable withMeans(WorkingTable table) const {
        table.headings.insert(table.headings.end(), summedHeadings_.begin(), summedHeadings_.end());
        table.rowNames.emplace_back("Mean");
        std::vector<double>& means = table.rows.emplace_back();
        for (const Tally& tally : tallies_) means.push_back(tally.mean());
        return table;
    }

    [[nodiscard]] WorkingTable sumsTable() const {
        const std::uint64_t count = plan().sampleCount();
        std::vector<double> others;
        std::vector<double> all;
        for (std::size_t i = 0; i < tallies_.size(); ++i)
            others.push_back(all.emplace_back(tallies_[i].mean() * static_cast<double>(count)) - shownSums_[i]);
        if (count == shownCount_) return withMeans({"The sums.", {"Over"}, {all}, {samplesText(count)}});
        return withMeans({"The sums.",
                          {"Over"},
                          {shownSums_, others, all},
                          {"Those " + countText(shownCount_), "The other " + countText(count - shownCount_),
                           "All " + samplesText(count)}});
    }

    [[nodiscard]] WorkingTable replicatesTable() const {
        WorkingTable table{"The mean of each set. The sets are independent, so their scatter gives the standard error.",
                           {"Set"},
                           replicateMeans_};
        for (std::size_t set = 1; set <= replicateMeans_.size(); ++set) table.rowNames.push_back(std::to_string(set));
        return withMeans(std::move(table));
    }

    MonteCarlo method_;
    Problem problem_;
    BlockRunner runner_;
    std::size_t shownCount_;
    bool sumsAll_;
    Menu menu_{"path", "Follow path"};
    std::size_t chosen_ = 0;
    std::uint64_t turn_ = 0;
    std::vector<double> coefficients_;
    WorkingTable paths_;
    std::vector<SimulatedPath> followed_;  ///< the chosen path, then any twin

    // For each summed column.
    std::vector<std::string> summedHeadings_;
    std::vector<Tally> tallies_;
    std::vector<double> shownSums_;
    Matrix replicateMeans_;  ///< by replicate first
};

}  // namespace

JobPtr<Workings> simulationWorkings(const MonteCarlo& method, const Problem& problem, const Focus& focus) {
    return std::make_unique<SimulationWorkings>(method, problem, focus);
}

}  // namespace optionscope

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/breaks.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/date_values.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/methods/rollback/state_rows.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"
#include "optionscope/methods/rollback/variable_axes.hpp"

namespace optionscope {
namespace {

/// A break is placed to a millionth of its cell.
constexpr int breakHalvings = 20;
/// Each side's slope is taken over this share of the cell.
constexpr double tangentShare = 1e-3;
/// Any more breaks within one cell are left as the nodes have them.
constexpr int mostBreaksInCell = 6;

/// A state and a price at which a date is valued.
struct Probe {
    std::size_t row = 0;
    std::size_t level = 0;
    /// The node at or below the price.
    std::size_t node = 0;
    /// The share of the way from there to the next.
    double share = 0;
    double value = 0;
    double branches = 0;
    /// The lowest node may stand for a price of zero.
    bool isAtZero = false;
};

/// Carries a row of values for each state of an agenda. On a date it runs the statements at every node. Wherever two
/// neighbours take different branches, it finds the break between them and smooths it, as for a strike or a barrier.
class AgendaRollback final : public BackwardJob {
public:
    AgendaRollback(const Problem& leg, const Problem& frame, std::unique_ptr<Lattice> lattice, int axisNodes)
        : BackwardJob(lattice->steps()),
          agenda_(agendaOf(leg.contract)),
          spot_(leg.market.spot[0]),
          hasJumps_(hasPoissonJumps(leg.model)),
          mayBeRuined_(mayBeRuined(leg.model)),
          states_(FewStates::of(*agenda_, spot_)),
          lattice_(std::move(lattice)),
          calendar_(leg, lattice_->steps(), [this](int step) { return lattice_->time(step); }),
          drops_(calendar_.drops(leg.market)),
          prices_(lattice_->slice(0).prices()),
          mayBeAbsorbed_(capabilitiesOf(leg.model).mayBeAbsorbed && prices_.front() < 1e-3 * spot_),
          alongPrices_(prices_),
          dates_(agenda_),
          interval_(agenda_->dates.size()),
          rows_({}, {}, *lattice_) {
        if (!states_) throw unsupported("A shift for the Greeks gives this term sheet too many states for a lattice.");
        axes_ = variableAxesOf(frame, *states_, axisNodes);
    }

private:
    double visit(int step) override {
        // Without jumps the lattice remembers nothing of a layer's values, so the rows share its work.
        for (std::size_t row = 0; row < rows_.count(); ++row)
            lattice_->stepBack(step, rows_.sheet(row), {.layer = hasJumps_ ? row : 0});
        double cost = lattice_->cost();
        if (step == 0) {
            readToday();
        } else if (interval_ > 0 && calendar_.stepOf(agenda_->dates[interval_ - 1].time) == step) {
            undoDate(--interval_);
            cost += 100;
        }
        if (!drops_.empty() && drops_.back().step == step) {
            undoDrop(drops_.back().amount);
            drops_.pop_back();
        }
        return static_cast<double>(rows_.count() * lattice_->levels() * prices_.size()) * cost;
    }

    void undoDate(std::size_t date) {
        StateRows earlier(states_->intervals[date], axes_[date], *lattice_);
        if (mayBeAbsorbed_) requireNoBreakAtZero(date, earlier);
        std::vector<Probe> nodes(prices_.size());
        std::vector<std::pair<Probe, Probe>> cells;
        for (std::size_t row = 0; row < earlier.count(); ++row) {
            for (std::size_t level = 0; level < lattice_->levels(); ++level) {
                for (std::size_t node = 0; node < nodes.size(); ++node) nodes[node] = {row, level, node};
                // A convolution takes the value after ruin from that node.
                nodes.front().isAtZero = mayBeRuined_;
                value(date, earlier, nodes);
                for (std::size_t node = 0; node < nodes.size(); ++node) {
                    earlier.sheet(row)[level][node] = nodes[node].value;
                    if (node < 2 || nodes[node].branches == nodes[node - 1].branches) continue;
                    cells.emplace_back(nodes[node - 1], Probe{row, level, node - 1, 1, 0, nodes[node].branches});
                }
            }
        }
        for (int round = 0; round < mostBreaksInCell && !cells.empty(); ++round)
            cells = smoothFirstBreaks(date, earlier, cells);
        rows_ = std::move(earlier);
    }

    /// A price that is absorbed is exactly 0, which the lowest node is not.
    void requireNoBreakAtZero(std::size_t date, const StateRows& earlier) {
        for (std::size_t row = 0; row < earlier.count(); ++row) {
            std::array ends{Probe{.row = row, .isAtZero = true}, Probe{.row = row}};
            value(date, earlier, ends);
            if (ends[0].value != ends[1].value && ends[0].branches != ends[1].branches)
                throw unsupported("This term sheet treats a price of zero apart, and a grid has no node there.");
        }
    }

    /// Each stretch has a break between its ends. Returns what is left of those that have another.
    std::vector<std::pair<Probe, Probe>> smoothFirstBreaks(std::size_t date, StateRows& earlier,
                                                           const std::vector<std::pair<Probe, Probe>>& stretches) {
        std::vector<std::pair<Probe, Probe>> brackets = stretches;
        std::vector<Probe> probes(brackets.size());
        for (int halving = 0; halving < breakHalvings; ++halving) {
            for (std::size_t i = 0; i < probes.size(); ++i) {
                probes[i] = brackets[i].first;
                probes[i].share = (brackets[i].first.share + brackets[i].second.share) / 2;
            }
            value(date, earlier, probes);
            for (std::size_t i = 0; i < probes.size(); ++i)
                (probes[i].branches == brackets[i].first.branches ? brackets[i].first : brackets[i].second) = probes[i];
        }
        probes.clear();
        for (const auto& [left, right] : brackets) {
            probes.insert(probes.end(), {left, left, right, right});
            probes.end()[-3].share -= tangentShare;
            probes.back().share += tangentShare;
        }
        value(date, earlier, probes);
        std::vector<std::pair<Probe, Probe>> left;
        for (std::size_t i = 0; i < brackets.size(); ++i) {
            const Probe& below = probes[4 * i];
            const Probe& above = probes[4 * i + 2];
            const Probe& farBelow = probes[4 * i + 1];
            const Probe& farAbove = probes[4 * i + 3];
            const bool hasRoom = farBelow.branches == below.branches && farAbove.branches == above.branches;
            const double bend =
                hasRoom ? (farAbove.value - above.value - below.value + farBelow.value) / tangentShare : 0;
            const double share = (below.share + above.share) / 2;
            const double jump = above.value - below.value;
            smoothBreak(prices_, earlier.sheet(below.row)[below.level],
                        {below.node, share, jump - share * bend, jump + (1 - share) * bend});
            if (above.share < 1 && above.branches != stretches[i].second.branches)
                left.emplace_back(above, stretches[i].second);
        }
        return left;
    }

    [[nodiscard]] double priceOf(const Probe& probe) const {
        if (probe.share == 0) return probe.isAtZero ? 0 : prices_[probe.node];
        return std::lerp(prices_[probe.node], prices_[probe.node + 1], probe.share);
    }

    /// Fills in the probes' values and branches just before a date, from the rows that follow it.
    void value(std::size_t date, const StateRows& earlier, std::span<Probe> all) {
        for (std::size_t first = 0; first < all.size(); first += blockSize) {
            const std::span<Probe> probes = all.subspan(first, std::min(blockSize, all.size() - first));
            for (std::size_t i = 0; i < probes.size(); ++i) {
                dates_.prices[i] = priceOf(probes[i]);
                earlier.setState(probes[i].row, dates_.variables, i);
            }
            const auto later = [&](const Column& alive, std::span<const Column> variables, Column& values) {
                for (std::size_t i = 0; rows_.count() > 0 && i < probes.size(); ++i) {
                    if (alive[i] != 0) values[i] += valueAfter(probes[i], variables, i);
                }
            };
            const DateValues::Found& found = dates_.find(date, probes.size(), later);
            for (std::size_t i = 0; i < probes.size(); ++i) {
                probes[i].value = found.values[i];
                probes[i].branches = found.branches[i];
            }
        }
    }

    double valueAfter(const Probe& probe, std::span<const Column> variables, std::size_t entry) {
        if (probe.share == 0) return rows_.valueAt(variables, entry, probe.level, probe.node);
        const std::size_t first = std::min(probe.node - 1, prices_.size() - 4);
        std::array<double, 4> around{};
        for (std::size_t k = 0; k < around.size(); ++k)
            around.at(k) = rows_.valueAt(variables, entry, probe.level, first + k);
        return interpolate(prices_.subspan(first, around.size()), around.data(), priceOf(probe), around.size()).value;
    }

    void undoDrop(double amount) {
        std::vector<Resampler<4>::Weights> readers;
        readers.reserve(prices_.size());
        for (const double price : prices_)
            readers.push_back(alongPrices_.at(std::max(price - amount, prices_.front())));
        std::vector<double> after(prices_.size());
        for (std::size_t row = 0; row < rows_.count(); ++row) {
            for (std::size_t level = 0; level < lattice_->levels(); ++level) {
                double* values = rows_.sheet(row)[level];
                std::copy_n(values, after.size(), after.begin());
                for (std::size_t node = 0; node < after.size(); ++node) values[node] = readers[node].on(after.data());
            }
        }
    }

    /// Today's statements run at the spot alone, so they lead to one layer, with no axis.
    void readToday() {
        const auto read = [&](std::size_t row) { return lattice_->read(rows_.sheet(row), 0, prices_.size()); };
        if (interval_ == 0) {
            reading_ = read(0);
            return;
        }
        dates_.prices[0] = spot_;
        for (Column& variable : dates_.variables) variable[0] = 0;
        std::vector<Reading> byChoices;
        const auto later = [&](const Column& alive, std::span<const Column> variables, Column& values) {
            const Reading after = alive[0] != 0 ? read(rows_.layerRowOf(variables, 0)) : Reading{0, 0, 0, 0};
            values[0] += byChoices.emplace_back(after).value;
        };
        const DateValues::Found& found = dates_.find(0, 1, later);
        reading_ = byChoices[found.choices[0]];
        reading_.value = found.values[0];
    }

    [[nodiscard]] Estimate estimate() const override {
        if (!readsSpotToday(*agenda_)) return estimateOf(reading_);
        return {.price = reading_.value, .greeks = Greeks{.theta = reading_.theta}};
    }

    std::shared_ptr<const Agenda> agenda_;
    double spot_;
    bool hasJumps_;
    bool mayBeRuined_;
    std::shared_ptr<const FewStates> states_;
    std::vector<std::vector<double>> axes_;
    std::unique_ptr<Lattice> lattice_;
    Calendar calendar_;
    std::vector<Calendar::Drop> drops_;  ///< those not yet passed
    std::span<const double> prices_;
    bool mayBeAbsorbed_;  ///< within the reach of the nodes
    Resampler<4> alongPrices_;
    DateValues dates_;
    std::size_t interval_;  ///< that of the rows
    StateRows rows_;
    Reading reading_;
};

}  // namespace

bool readsSpotToday(const Agenda& agenda) { return agenda.dates.front().time == 0 && agenda.usesPricesOn(0); }

double agendaRowsOf(const Problem& leg, int axisNodes) {
    const std::shared_ptr<const FewStates> states = FewStates::of(*agendaOf(leg.contract), leg.market.spot[0]);
    return static_cast<double>(states->mostLayers) * (states->hasAxis ? axisNodes + 1 : 1);
}

JobPtr<Estimate> rollBackAgenda(const Problem& leg, const Problem& frame, const PathLattices& lattices) {
    return std::make_unique<AgendaRollback>(leg, frame, lattices.make(leg, frame), lattices.statisticNodes);
}

}  // namespace optionscope

#include "optionscope/methods/trees/agenda_paths.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/agenda/always_stops.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/date_values.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// A walk of 2 to this power of nodes takes some tens of seconds.
constexpr double mostDoublings = 28;
/// Each combination of a date's choices is run for itself.
constexpr std::size_t mostChoicesAtOnce = 8;

/// Walks depth first, a block of states at a time. A stage is a move of the price, or one of the agenda's dates.
class AgendaPaths final : public Job<Estimate> {
public:
    AgendaPaths(const Problem& leg, const TreeMoves& moves)
        : moves_(moves),
          discount_(leg.market.discount(moves.stepLength)),
          calendar_(leg, moves.steps),
          agenda_(agendaOf(leg.contract)),
          dates_(agenda_),
          stride_(1 + agenda_->variables.size()) {
        std::vector<double> drops(moves.steps + 1);
        for (const Calendar::Drop& drop : leg.hasEscrow() ? std::vector<Calendar::Drop>{} : calendar_.drops(leg.market))
            drops[drop.step] = drop.amount;
        int step = 0;
        for (std::size_t date = 0; date < agenda_->dates.size(); ++date) {
            for (const int own = calendar_.stepOf(agenda_->dates[date].time); step < own; ++step) {
                stages_.push_back({.escrowBefore = leg.escrow(0, step * moves.stepLength),
                                   .escrowAfter = leg.escrow(0, (step + 1) * moves.stepLength),
                                   .drop = drops[step + 1]});
            }
            stages_.push_back({date});
        }
        std::vector<double> today(stride_);
        today[0] = leg.market.spot[0];
        enter(std::move(today));
    }

    void step() override {
        for (int visits = 0; visits < 64 && !done(); ++visits) {
            const Batch& batch = batches_.back();
            const std::size_t first = batch.laterValues.size() * stride_;
            if (first == batch.later.size()) {
                leave();
                continue;
            }
            const std::size_t size = std::min(blockSize * stride_, batch.later.size() - first);
            enter({batch.later.begin() + first, batch.later.begin() + first + size});
        }
    }
    [[nodiscard]] bool done() const override { return price_.has_value(); }
    [[nodiscard]] double progress() const override {
        double share = done() ? 1 : 0;
        for (std::size_t depth = batches_.size(); depth-- > 0;) {
            const Batch& batch = batches_[depth];
            const auto count = static_cast<double>(batch.later.size()) / static_cast<double>(stride_);
            const auto valued = static_cast<double>(batch.laterValues.size());
            if (count > 0) share = (valued + share * std::min<double>(blockSize, count - valued)) / count;
        }
        return share;
    }
    [[nodiscard]] std::optional<Estimate> latest() const override {
        if (!price_) return std::nullopt;
        Estimate estimate{.price = *price_};
        calendar_.warnOfMovedDates(estimate);
        return estimate;
    }

private:
    struct Stage {
        /// Empty for a move.
        std::optional<std::size_t> date{};
        double escrowBefore = 0;
        double escrowAfter = 0;
        double drop = 0;
    };

    /// Each state is a price and then the variables.
    struct Batch {
        std::vector<double> states{};
        /// The states that they lead to, and the values of those found so far.
        std::vector<double> later{};
        std::vector<double> laterValues{};
        /// On a date, for each combination of choices and each state: its place among the later ones, unless it stops.
        std::vector<std::optional<std::size_t>> places{};
    };

    void enter(std::vector<double> states) {
        const Stage& stage = stages_[batches_.size()];
        Batch& batch = batches_.emplace_back(Batch{std::move(states)});
        if (!stage.date) return move(stage, batch);
        if (batches_.size() == stages_.size()) return;
        const std::size_t count = load(batch);
        dates_.find(*stage.date, count,
                    [&](const Column& alive, std::span<const Column> variables, Column& /*values*/) {
                        for (std::size_t i = 0; i < count; ++i)
                            batch.places.push_back(alive[i] != 0 ? std::optional(placeOf(batch, variables, i, count))
                                                                 : std::nullopt);
                    });
    }

    void move(const Stage& stage, Batch& batch) const {
        for (const double factor : {std::exp(moves_.logDown), std::exp(moves_.logUp)}) {
            const std::size_t first = batch.later.size();
            batch.later.insert(batch.later.end(), batch.states.begin(), batch.states.end());
            for (std::size_t at = first; at < batch.later.size(); at += stride_) {
                double& price = batch.later[at];
                price = std::max((price - stage.escrowBefore) * factor + stage.escrowAfter - stage.drop, 0.0);
            }
        }
    }

    /// Choices that leave the same variables share what follows.
    std::size_t placeOf(Batch& batch, std::span<const Column> variables, std::size_t i, std::size_t count) const {
        for (std::size_t earlier = i; earlier < batch.places.size(); earlier += count) {
            const std::optional<std::size_t> place = batch.places[earlier];
            if (place && std::equal(variables.begin(), variables.end(), batch.later.begin() + *place * stride_ + 1,
                                    [i](const Column& variable, double kept) { return variable[i] == kept; }))
                return *place;
        }
        batch.later.push_back(batch.states[i * stride_]);
        for (const Column& variable : variables) batch.later.push_back(variable[i]);
        return batch.later.size() / stride_ - 1;
    }

    std::size_t load(const Batch& batch) {
        const std::size_t count = batch.states.size() / stride_;
        for (std::size_t i = 0; i < count; ++i) {
            dates_.prices[i] = batch.states[i * stride_];
            for (std::size_t k = 1; k < stride_; ++k) dates_.variables[k - 1][i] = batch.states[i * stride_ + k];
        }
        return count;
    }

    void leave() {
        const Batch batch = std::move(batches_.back());
        batches_.pop_back();
        const std::size_t count = batch.states.size() / stride_;
        std::vector<double> values(count);
        if (const std::optional<std::size_t> date = stages_[batches_.size()].date) {
            auto place = batch.places.begin();
            const auto later = [&](const Column& /*alive*/, std::span<const Column> /*variables*/, Column& sums) {
                for (std::size_t i = 0; i < count && place != batch.places.end(); ++i, ++place) {
                    if (const std::optional<std::size_t> own = *place) sums[i] += batch.laterValues[*own];
                }
            };
            std::copy_n(dates_.find(*date, load(batch), later).values.begin(), count, values.begin());
        } else {
            for (std::size_t i = 0; i < count; ++i)
                values[i] =
                    discount_ * std::lerp(batch.laterValues[i], batch.laterValues[count + i], moves_.upProbability);
        }
        if (batches_.empty()) {
            price_ = values.front();
            return;
        }
        std::vector<double>& found = batches_.back().laterValues;
        found.insert(found.end(), values.begin(), values.end());
    }

    TreeMoves moves_;
    double discount_;
    Calendar calendar_;
    std::shared_ptr<const Agenda> agenda_;
    DateValues dates_;
    std::size_t stride_;
    std::vector<Stage> stages_;
    std::vector<Batch> batches_;  ///< one for each stage that the walk is within
    std::optional<double> price_;
};

}  // namespace

Refusal whyNoAgendaPaths(const Agenda& agenda, int steps) {
    // A choice that lets the contract go on may double the states, as a move does.
    double doublings = std::log2(1 + static_cast<double>(agenda.size) / (16.0 * steps));
    std::size_t mostAtOnce = 0;
    for (std::size_t date = 0; date < agenda.dates.size(); ++date) {
        mostAtOnce = std::max(mostAtOnce, agenda.choicesOn(date).size());
        for (const std::size_t block : agenda.dates[date].blocks) {
            forEachStatement(agenda.blocks[block].statements, [&](const Statement& statement) {
                if (statement.isChoice() && !alwaysStops(statement.body)) ++doublings;
            });
        }
    }
    // Each date keeps a block of states while the walk is within it: about 100 MB in all.
    const bool fits =
        agenda.dates.size() * (agenda.variables.size() + 4) << std::min(mostAtOnce, mostChoicesAtOnce) <= 20'000;
    const double most = std::floor(mostDoublings - doublings - static_cast<double>(mostAtOnce));
    if (mostAtOnce > mostChoicesAtOnce || !fits || most < 1)
        return Error(ErrorCode::limit, "contract.text",
                     "This term sheet has too many dates or choices for a tree of all paths.");
    if (steps <= most) return std::nullopt;
    return Error(ErrorCode::limit, "method.steps", "For this term sheet, use at most " + toText(most) + " steps.");
}

JobPtr<Estimate> walkAgendaPaths(const Problem& leg, const TreeMoves& moves) {
    return withForwardCheck(std::make_unique<AgendaPaths>(leg, moves), leg, 0, moves.meanGrowth(), moves.steps);
}

}  // namespace optionscope

#include "optionscope/methods/rollback/rollback.hpp"

#include <algorithm>
#include <deque>

#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/choices_today.hpp"
#include "optionscope/methods/rollback/held_side.hpp"

namespace optionscope {

namespace {

class Rollback final : public BackwardJob {
public:
    Rollback(const Problem& leg, std::unique_ptr<Lattice> lattice, RollbackSettings settings)
        : BackwardJob(lattice->steps()),
          lattice_(std::move(lattice)),
          settings_(std::move(settings)),
          today_(leg),
          spot_(leg.market.spot[0]),
          isSteady_(!leg.hasCurves() && !leg.paysDividends() && datesOf(leg.contract).times.empty()),
          hasInterest_(leg.market.rate.today() != 0),
          calendar_(leg, lattice_->steps(), [this](int step) { return lattice_->time(step); }),
          drops_(calendar_.drops(leg.market)) {
        Claim claim = settings_.fidelity == Fidelity::smooth ? withJumpLevels(leg) : claimOf(leg.contract);
        if (settings_.barriers) claim.back().barriers = *settings_.barriers;
        std::vector<LayerValues*> stages(claim.back().stage + 1);
        for (Layer& layer : claim) {
            LayerValues*& place = stages[layer.stage];
            place = &layers_.emplace_back(leg, std::move(layer), stages, *lattice_, calendar_, settings_.fidelity);
        }
        const Layer& top = layers_.back().layer();
        isQuiet_ = layers_.size() == 1 && !top.rights.any() && top.isPlain() && drops_.empty() && !settings_.watcher;
    }

private:
    double visit(int step) override {
        Slice slice = lattice_->slice(step);
        const double date = calendar_.dateAt(step);
        const double dividend = !drops_.empty() && drops_.back().step == step ? drops_.back().amount : 0;
        for (std::size_t i = 0; i < layers_.size(); ++i) {
            LayerValues& layer = layers_[i];
            if (step > layer.expiryStep()) continue;
            if (step == layer.expiryStep()) {
                layer.expire(slice);
            } else {
                Constraints constraints = layer.constraints(slice, date);
                constraints.layer = i;
                lattice_->stepBack(step, layer.sheet(), constraints);
            }
            if (step == 0) readToday(layer, slice);
            layer.observe(slice, step, date, dividend > 0);
        }

        if (dividend > 0) slice = undoDrop(slice, step, date);
        if (settings_.watcher) show(slice, step, dividend);
        if (step % 32 == 31) flushTinyValues(slice);
        if (isQuiet_ && step == lattice_->steps()) skipTo(lattice_->skipBack(layers_.back().sheet()).value_or(step));
        return static_cast<double>(slice.count * lattice_->levels() * layers_.size()) * lattice_->cost();
    }

    Slice undoDrop(const Slice& after, int step, double date) {
        const std::vector<double> pricesAfter(after.prices().begin(), after.prices().end());
        const Slice before = lattice_->sliceBeforeDrop(step);
        for (LayerValues& layer : layers_) {
            if (step <= layer.expiryStep()) layer.undoDrop(pricesAfter, before, drops_.back().amount, date);
        }
        drops_.pop_back();
        return before;
    }

    /// Values that fade towards zero would become denormal, which some processors handle a hundred times slower.
    void flushTinyValues(const Slice& slice) {
        for (LayerValues& layer : layers_) {
            for (std::size_t level = 0; level < lattice_->levels(); ++level) {
                const std::span<double> values(layer.on(slice)[level], slice.count);
                lanes::transform(values, values, [](Lanes x) { return lanes::where(~(lanes::abs(x) < 1e-290), x); });
            }
        }
    }

    void show(const Slice& slice, int step, double dividend) {
        LayerValues& top = layers_.back();
        if (step > top.expiryStep()) return;
        settings_.watcher({step, lattice_->time(step), slice.prices(), slice.offset, top.on(slice),
                           top.offered(slice, step, calendar_.dateAt(step)), top.knocked(slice, step), dividend});
    }

    /// Reads the value of holding on, before today's date can put a kink among the nodes, and then lets the holder
    /// choose.
    void readToday(LayerValues& values, const Slice& slice) {
        const Layer& layer = values.layer();
        const std::span<const double> prices = slice.prices();
        std::size_t first = 0;
        std::size_t end = slice.count;
        if (layer.barriers.areContinuous()) {
            const Constraints constraints = values.constraints(slice, 0);
            values.observe(slice, 0, 0, false);
            first = std::max<std::size_t>(constraints.below, 1) - 1;
            end -= std::max<std::size_t>(constraints.above, 1) - 1;
        }
        for (const double level : layer.jumpLevels) {
            const std::size_t node =
                std::lower_bound(prices.begin(), prices.end(), level * (1 - 1e-12)) - prices.begin();
            if (!layer.rights.always || level <= prices.front() || level >= prices.back()) continue;
            spot_ < level ? end = std::min(end, node + 1) : first = std::max(first, node);
        }
        reading_ = lattice_->read(values.sheet(), first, end);
        if (values.expiryStep() == 0) today_.take(reading_, {layer.payoff}, layer.stage);
        isExercised_ = values.mayExercise(0) && values.expiryStep() > 0 && offerExercise(values, slice, first, end);
        // With steady inputs, time only takes choices away.
        if (layer.rights.always && isSteady_ && !layer.payoff.variesWithTime && !layer.onExercise &&
            reading_.theta > 0.0 && !reading_.isFromLaterNodes)
            reading_.theta = 0;
        for (const Event* event : values.eventsOn(0)) {
            if (event->trigger == Trigger::always) {
                today_.take(reading_, event->outcome, layer.stage);
            } else {
                today_.offer(reading_, event->outcome, layer.stage, true);
            }
        }
        today_.finish(layer.stage, reading_);
    }

    /// Returns whether the holder takes the payoff, and would under any inputs near these.
    bool offerExercise(LayerValues& values, const Slice& slice, std::size_t first, std::size_t end) {
        const Layer& layer = values.layer();
        const Outcome outcome = layer.onExercise.value_or(Outcome{layer.payoff});
        // At a rate of 0 the holder may be indifferent, and then any fall in the rate would make waiting better.
        const bool isFirm = !outcome.enters && hasInterest_;
        if (!layer.rights.always || settings_.fidelity != Fidelity::smooth)
            return today_.offer(reading_, outcome, layer.stage) && isFirm;

        const NodesAtSpot nodes(*lattice_, values.sheet(), values.exerciseValues(slice, 0), spot_, first, end);
        const std::optional<Reading> held = nodes.readOnHeldSide();
        if (!held && !nodes.areExercised()) return today_.offer(reading_, outcome, layer.stage) && isFirm;
        const Reading taken = today_.readingOf(outcome, layer.stage, reading_);
        const double slope = held ? held->delta.value() - taken.delta.value() : 0;
        if (held && (taken.value == 0 || nodes.isHeld(slope))) {
            const double bend = taken.value == 0 ? 0 : held->gamma.value() - taken.gamma.value();
            const double premium = nodes.premium(std::max(reading_.value - taken.value, 0.0), slope, bend);
            reading_ = {taken.value + premium, held->delta, held->gamma, held->theta};
            return false;
        }
        reading_ = taken;
        return isFirm;
    }

    [[nodiscard]] Estimate estimate() const override {
        Estimate estimate{.price = reading_.value, .isExercisedToday = isExercised_};
        calendar_.warnOfMovedDates(estimate);
        if (!settings_.readsGreeks) return estimate;
        estimate.greeks = Greeks{.theta = reading_.theta};
        if (reading_.delta) estimate.greeks->delta = {*reading_.delta};
        if (reading_.gamma) estimate.greeks->gamma = {*reading_.gamma};
        if (!reading_.gamma)
            estimate.warn(WarningCode::greeksLeftOut,
                          "Gamma and theta are left out: they need a tree of at least two steps.");
        return estimate;
    }

    std::unique_ptr<Lattice> lattice_;
    RollbackSettings settings_;
    ChoicesToday today_;
    double spot_;
    bool isSteady_;
    bool hasInterest_;
    Calendar calendar_;
    std::vector<Calendar::Drop> drops_;  ///< those not yet passed
    std::deque<LayerValues> layers_;     ///< which point at each other
    bool isQuiet_ = false;               ///< nothing happens before expiry
    Reading reading_;
    bool isExercised_ = false;  ///< of the last layer read, which is the contract's own
};

}  // namespace

JobPtr<Estimate> rollBack(const Problem& leg, std::unique_ptr<Lattice> lattice, RollbackSettings settings) {
    return std::make_unique<Rollback>(leg, std::move(lattice), std::move(settings));
}

}  // namespace optionscope

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/resampler.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/breaks.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"

namespace optionscope {
namespace {

/// A put is read between these. In the price itself, a polynomial over a grid's widest cells would swing wildly.
std::vector<double> logarithmsOf(std::span<const double> prices) {
    std::vector<double> logs(prices.size());
    std::transform(prices.begin(), prices.end(), logs.begin(), [](double price) { return std::log(price); });
    return logs;
}

/// The option depends on the price and on a sum: the weighted fixings so far, less any strike. Between two dates the
/// lattice carries its values for one sum. A fixing changes the sum by a factor, which is the same as dividing the
/// price by that factor and multiplying the value by it (Andreasen 1998; Černý and Kyriakou 2011 for independent
/// returns).
///
/// The sums are those of a price that stays at the spot, which keeps the option's bend in the middle of the nodes. The
/// lattice carries the put, and parity gives the call.
class ScaledAverage final : public BackwardJob {
public:
    ScaledAverage(const Problem& leg, const Problem& standIn, std::unique_ptr<Lattice> lattice, Range trusted)
        : BackwardJob(lattice->steps()),
          leg_(leg),
          terms_(std::get<Asian>(leg.contract)),
          floats_(terms_.style == AsianStyle::strike),
          lattice_(std::move(lattice)),
          prices_(lattice_->slice(0).prices()),
          resampler_(logarithmsOf(prices_)),
          trusted_{std::max(trusted.least, prices_.front()), std::min(trusted.most, prices_.back())},
          weights_(fixingWeights(leg, terms_.describe().variables[0], *lattice_)),
          values_(lattice_->width() * lattice_->levels()),
          later_(values_.size()) {
        const Layer put = claimOf(standIn.contract).front();
        const double level = put.payoff.linear.value().level;
        // Each is a sum of positive terms, so that none is left as a rounding error.
        sums_.resize(weights_.size() - 1);
        double weight = floats_ ? terms_.pastShare() : 0;
        for (std::size_t i = 0; i < sums_.size(); ++i) {
            const std::size_t step = floats_ ? i : sums_.size() - 1 - i;
            weight += floats_ ? weights_[step] : -weights_[step + 1];
            sums_[step] = level * weight;
        }
        paySmoothly(put, prices_, values_.data());
        const double quantity = std::abs(sums_.back()) / level * discountFrom(lattice_->steps());
        slope_ = -quantity;
        for (std::size_t at = values_.size(); at-- > 0;) values_[at] = quantity * values_[at % lattice_->width()];
    }

private:
    Sheet sheet() { return {values_.data(), lattice_->width()}; }
    [[nodiscard]] double sumToday() const {
        return terms_.pastShare() * terms_.pastAverage() - (floats_ ? 0 : terms_.strike);
    }

    [[nodiscard]] double discountFrom(int step) const {
        return leg_.discount(leg_.timeLeft()) / leg_.discount(lattice_->time(step));
    }

    double visit(int step) override {
        if (step == lattice_->steps()) return 0;
        lattice_->stepBack(step, sheet(), {});
        slope_ *= std::exp(-leg_.market.dividendYield[0].integral(lattice_->time(step), lattice_->time(step + 1)));
        if (step > 0) {
            if (weights_[step] > 0) undoFixing(sums_[step - 1], weights_[step], sums_[step]);
            slope_ += (floats_ ? 1 : -1) * weights_[step] * discountFrom(step);
        } else {
            const std::vector<double> carried = values_;
            reading_ = readToday(carried, sumToday(), weights_[0]);
            // As time passes, a fixing that was made today stays at today's spot.
            if (weights_[0] > 0 && !terms_.fixings.continuous())
                reading_.theta = readToday(carried, sumToday() + weights_[0] * leg_.market.spot[0], 0).theta;
        }
        return static_cast<double>(values_.size()) * (lattice_->cost() + 20);
    }

    void undoFixing(double before, double weight, double after) {
        std::swap(values_, later_);
        const std::size_t width = lattice_->width();
        for (std::size_t i = 0; i < prices_.size(); ++i) {
            const double factor = (before + weight * prices_[i]) / after;
            const double scaled = factor > 0 ? prices_[i] / factor : unbounded;
            const double within = std::clamp(scaled, trusted_.least, trusted_.most);
            const Resampler<6>::Weights near = resampler_.at(std::log(within));
            // Far down the put is sure to pay, so its slope is that of the fixings to come. Far up it is worthless
            // against a strike, and against the final price the sum so far no longer counts.
            const double scale = scaled <= within ? factor : floats_ ? prices_[i] / within : 0;
            const double beyond = factor * std::min(scaled - within, 0.0) * slope_;
            for (std::size_t at = 0; at < values_.size(); at += width)
                values_[at + i] = scale * near.on(&later_[at]) + beyond;
        }
    }

    /// For a sum before a fixing of this weight today, from the values for the sum that the lattice carries.
    Reading readToday(std::vector<double> carried, double before, double weight) {
        values_ = std::move(carried);
        if (weight > 0 || before != sums_[0]) undoFixing(before, weight, sums_[0]);
        // The call less the put is the average less the strike, or the final price less the average.
        const double share = (floats_ ? -1 : 1) * discountFrom(0);
        for (std::size_t row = 0; terms_.right == Right::call && row < lattice_->levels(); ++row) {
            for (std::size_t i = 0; i < prices_.size(); ++i)
                sheet()[row][i] += share * (before + weight * prices_[i]) - slope_ * prices_[i];
        }
        return lattice_->read(sheet(), 0, prices_.size());
    }

    [[nodiscard]] Estimate estimate() const override { return estimateOf(reading_); }

    Problem leg_;
    Asian terms_;
    bool floats_;
    std::unique_ptr<Lattice> lattice_;
    std::span<const double> prices_;
    Resampler<6> resampler_;
    Range trusted_;
    std::vector<double> weights_;  ///< by step
    std::vector<double> sums_;     ///< by step, from just after its fixing
    std::vector<double> values_;
    std::vector<double> later_;
    double slope_ = 0;  ///< of the put in the price, where it is sure to pay
    Reading reading_;
};

}  // namespace

JobPtr<Estimate> rollBackScaledAverage(const Problem& leg, const Problem& frame, const PathLattices& lattices) {
    const auto& terms = std::get<Asian>(leg.contract);
    const std::vector<double> dates =
        (terms.fixings.continuous() ? Schedule(lattices.averagingDates) : terms.fixings).times(terms.expiry);
    // Against a strike, nothing is left to chance after the last fixing.
    const double end = terms.style == AsianStyle::price ? dates.back() : terms.expiry;
    const auto standInFor = [&](const Problem& problem) {
        return standInWithDates(problem, frame.market.spot[0], end, dates);
    };
    const Problem standIn = standInFor(leg);
    return std::make_unique<ScaledAverage>(leg, standIn, lattices.make(standIn, standInFor(frame)), lattices.trusted);
}

}  // namespace optionscope

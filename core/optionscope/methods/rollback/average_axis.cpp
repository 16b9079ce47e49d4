#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/resampler.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/held_side.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"

namespace optionscope {
namespace {

/// A sheet of prices for each of many averages so far. Between fixings each goes back by itself. On one, a node takes
/// the value at its new average, read between the sheets (Hull and White 1993; d'Halluin, Forsyth and Labahn 2005).
/// One more sheet holds today's own average, so that today's value is not read across an exercise boundary.
class AverageAxis final : public BackwardJob {
public:
    /// The averages are logarithms if they are geometric.
    AverageAxis(const Problem& leg, std::unique_ptr<Lattice> lattice, std::vector<double> averages)
        : BackwardJob(lattice->steps()),
          description_(describe(leg.contract)),
          isGeometric_(variable().statistic == PathStatistic::geometricAverage),
          hasJumps_(hasPoissonJumps(leg.model)),
          spot_(leg.market.spot[0]),
          lattice_(std::move(lattice)),
          calendar_(leg, lattice_->steps(), [this](int step) { return lattice_->time(step); }),
          exercisable_(calendar_.marks(stage().rights, stage().expiry)),
          weights_(fixingWeights(leg, variable(), *lattice_)),
          prices_(lattice_->slice(0).prices()),
          averages_(std::move(averages)),
          resampler_(averages_),
          width_(lattice_->width()),
          values_(width_ * (averages_.size() + 1)),
          later_(values_.size()),
          seen_(prices_.size()),
          amounts_(width_) {
        for (const double price : prices_) fixings_.push_back(isGeometric_ ? std::log(price) : price);
        weightsBefore_ = {variable().pastShare};
        for (const double weight : weights_) weightsBefore_.push_back(weightsBefore_.back() + weight);
        averages_.push_back(std::lerp(pastAverage(), isGeometric_ ? std::log(spot_) : spot_, shareOfFixing(0)));
    }

private:
    [[nodiscard]] const Variable& variable() const { return description_.variables[0]; }
    [[nodiscard]] const Stage& stage() const { return description_.first(); }

    [[nodiscard]] double pastAverage() const {
        const double past = variable().past.value_or(spot_);
        return isGeometric_ ? std::log(past) : past;
    }
    [[nodiscard]] double shareOfFixing(int step) const {
        return weights_[step] > 0 ? weights_[step] / weightsBefore_[step + 1] : 0;
    }

    double visit(int step) override {
        const bool isExpiry = step == lattice_->steps();
        for (std::size_t row = 0; !isExpiry && row < averages_.size(); ++row) {
            // Without jumps the lattice remembers nothing of a layer's values, so the rows share its work.
            Constraints constraints{.layer = hasJumps_ ? row : 0};
            if (stage().rights.always && weightsBefore_[step + 1] > 0)
                constraints.floor = {pay(step, averages_[row], 0)};
            lattice_->stepBack(step, {&values_[row * width_], width_}, constraints);
        }
        if (step == 0) {
            readToday();
        } else if (isExpiry || weights_[step] > 0 || exercisable_[step]) {
            std::swap(values_, later_);
            for (std::size_t row = 0; row < averages_.size(); ++row) {
                double* values = &values_[row * width_];
                if (!isExpiry) undoFixing(step, averages_[row], values);
                if (isExpiry) std::copy_n(pay(step, averages_[row], shareOnExercise(step)), prices_.size(), values);
                if (!isExpiry && mayExercise(step)) offer(pay(step, averages_[row], shareOnExercise(step)), values);
                // An American holder may also take the average as it stands a moment before a fixing.
                if (stage().rights.always && !variable().dates.continuous() && weightsBefore_[step] > 0)
                    offer(pay(step, averages_[row], 0), values);
            }
        }
        return static_cast<double>(values_.size()) * (lattice_->cost() + 30);
    }

    void offer(const double* amounts, double* values) const {
        for (std::size_t i = 0; i < prices_.size(); ++i) values[i] = std::max(values[i], amounts[i]);
    }

    /// There is no average before the first fixing.
    [[nodiscard]] bool mayExercise(int step) const { return exercisable_[step] && weightsBefore_[step + 1] > 0; }

    /// The share of this step's price in the average that exercise sees. Of a continuous one's weight, the part that
    /// stands for the time after the step is not yet in it.
    [[nodiscard]] double shareOnExercise(int step) const {
        double weight = weights_[step];
        if (variable().dates.continuous() && step < lattice_->steps())
            weight -=
                (1 - variable().pastShare) * (calendar_.dateAt(step + 1) - calendar_.dateAt(step)) / stage().expiry / 2;
        return weightsBefore_[step] > 0 ? weight / (weightsBefore_[step] + weight) : 1;
    }

    /// At each price, where that has this share in the average.
    double* pay(int step, double average, double share) {
        for (std::size_t i = 0; i < prices_.size(); ++i) seen_[i] = average + share * (fixings_[i] - average);
        if (isGeometric_)
            std::transform(seen_.begin(), seen_.end(), seen_.begin(), [](double x) { return std::exp(x); });
        const std::span<const double> seen = seen_;
        stage().payoff.payout({calendar_.dateAt(step), {&prices_, 1}, {&seen, 1}}, {amounts_.data(), prices_.size()});
        return amounts_.data();
    }

    /// From `later_`.
    void undoFixing(int step, double average, double* values) {
        const double share = shareOfFixing(step);
        for (std::size_t i = 0; i < prices_.size(); ++i)
            values[i] = resampler_.at(average + share * (fixings_[i] - average)).on(&later_[i], width_);
    }

    Reading read(double* values) { return lattice_->read({values, width_}, 0, prices_.size()); }

    void readToday() {
        std::swap(values_, later_);
        double* own = &later_[(averages_.size() - 1) * width_];
        reading_ = read(own);
        if (weights_[0] > 0) {
            // Today's fixing moves with the spot. As time passes, one that was made on a date stays at today's spot.
            const std::optional<double> theta = reading_.theta;
            undoFixing(0, pastAverage(), values_.data());
            reading_ = read(values_.data());
            if (!variable().dates.continuous()) reading_.theta = theta;
        }
        if (mayExercise(0)) offerToday(own);
    }

    /// `own` is the sheet of today's average.
    void offerToday(double* own) {
        const double share = shareOnExercise(0);
        Reading taken = read(pay(0, pastAverage(), share));
        taken.theta = 0;
        if (!isGeometric_ || share == 0 || share == 1) taken.gamma = 0;
        // Between nodes a payoff's bend leaves a trace, which is no reason to exercise.
        bool exercises = taken.value >= reading_.value * (1 - 1e-9);
        if (stage().rights.always && share == 0) {
            const NodesAtSpot nodes(*lattice_, {own, width_}, {pay(0, averages_.back(), 0)}, spot_, 0, prices_.size());
            if (nodes.areExercised()) exercises = true;
            if (std::optional<Reading> held = nodes.readOnHeldSide()) {
                exercises = !nodes.isHeld(held->delta.value() - taken.delta.value());
                held->value = std::max(reading_.value, taken.value);
                reading_ = *held;
            }
        }
        if (exercises) reading_ = taken;
        isExercised_ = exercises && taken.value > 0;
    }

    [[nodiscard]] Estimate estimate() const override {
        Estimate estimate = estimateOf(reading_);
        estimate.isExercisedToday = isExercised_;
        return estimate;
    }

    Description description_;
    bool isGeometric_;
    bool hasJumps_;
    double spot_;
    std::unique_ptr<Lattice> lattice_;
    Calendar calendar_;
    // By step.
    std::vector<bool> exercisable_;
    std::vector<double> weights_;
    std::vector<double> weightsBefore_;  ///< with the past's, and one more for the end

    std::span<const double> prices_;
    std::vector<double> fixings_;   ///< the prices, or their logarithms
    std::vector<double> averages_;  ///< by sheet; the resampler knows all but the last
    Resampler<4> resampler_;
    std::size_t width_;
    std::vector<double> values_;
    std::vector<double> later_;
    std::vector<double> seen_;
    std::vector<double> amounts_;
    Reading reading_;
    bool isExercised_ = false;
};

/// One lies on `centre`, and they crowd about it. They reach as far as the prices do, and as the past.
std::vector<double> averageNodes(const Problem& frame, const Variable& average, std::span<const double> prices,
                                 double centre, int count) {
    // An average strays less than the price, and matters most within half of that.
    const double scale = std::min(frame.logDeviation(), 1.0) / 3;
    const double past = average.past.value_or(centre);
    const double widest = std::max(6 * frame.logDeviation(), 1.0);
    const auto placeOf = [&](double price) {
        return std::asinh(std::clamp(std::log(price / centre), -widest, widest) / scale);
    };
    const double low = placeOf(std::min({prices.front(), past, centre}));
    const double high = placeOf(std::max({prices.back(), past, centre}));
    // In whole eighths, so that a grid with twice the nodes holds all of these.
    const int below = static_cast<int>(std::clamp(std::round(8 * low / (low - high)), 1.0, 7.0) * count / 8);
    const double cell = std::max(-low / below, high / (count - below));
    std::vector<double> nodes;
    for (int i = -below; i <= count - below; ++i) {
        const double x = std::log(centre) + scale * std::sinh(i * cell);
        nodes.push_back(average.statistic == PathStatistic::geometricAverage ? x : std::exp(x));
    }
    return nodes;
}

}  // namespace

JobPtr<Estimate> rollBackAverageAxis(const Problem& leg, const Problem& frame, const PathLattices& lattices) {
    const Description description = describe(leg.contract);
    const Variable& average = description.variables[0];
    std::vector<double> dates = average.dates.times(description.expiry);
    dates.insert(dates.end(), description.first().rights.dates.begin(), description.first().rights.dates.end());
    const double spot = frame.market.spot[0];
    const auto standInFor = [&](const Problem& problem) {
        return standInWithDates(problem, spot, description.expiry, dates);
    };
    std::unique_ptr<Lattice> lattice = lattices.make(standInFor(leg), standInFor(frame));
    const double strike = description.levels.empty() ? spot : description.levels[0].price;
    const double centre = std::abs(std::log(strike / spot)) < 4 * frame.logDeviation() ? strike : spot;
    std::vector<double> averages =
        averageNodes(frame, average, lattice->slice(0).prices(), centre, lattices.statisticNodes);
    return std::make_unique<AverageAxis>(leg, std::move(lattice), std::move(averages));
}

}  // namespace optionscope

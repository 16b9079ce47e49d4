#include "optionscope/analysis/positions/leg_curve.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "optionscope/math/interpolation.hpp"

namespace optionscope {
namespace {

/// A piece ends this share of a break's price away from it.
constexpr double gapAtBreak = 1e-9;
/// Halving stops at this width in the logarithm. Only a jump that no level marks gets that far.
constexpr double narrowestInterval = 1e-5;
constexpr std::size_t mostPricings = 400;

/// The prices at which a leg's value may bend or jump.
std::vector<double> breaksOf(const LaterLeg& leg) {
    std::vector<double> breaks;
    for (const Level& level : levelsOf(leg.today().contract)) {
        if (level.price > 0) breaks.push_back(level.price);
    }
    // A running extreme starts from the spot.
    if (breaks.empty() || !leg.assumption().empty()) breaks.push_back(leg.today().market.spot[0]);
    std::sort(breaks.begin(), breaks.end());
    breaks.erase(std::unique(breaks.begin(), breaks.end(),
                             [](double low, double high) { return high <= low * (1 + 4 * gapAtBreak); }),
                 breaks.end());
    return breaks;
}

/// Distances from a break in the logarithm. They start on the scale of the time left, and double until the value is
/// straight.
std::vector<double> offsetsOf(const LaterLeg& leg) {
    const Problem& today = leg.today();
    const double whole = logDeviationOf(today.model, today.market, 0, horizonOf(today.contract));
    const double farthest = std::clamp(8 * std::max(whole, leg.logDeviationLeft()), 1.5, 12.0);
    std::vector<double> offsets{gapAtBreak, std::clamp(leg.logDeviationLeft(), 1e-3, 0.4)};
    while (offsets.back() < farthest) offsets.push_back(std::min(2 * offsets.back(), offsets.back() + 2));
    offsets.push_back(offsets.back() + 0.7);
    return offsets;
}

}  // namespace

class LegCurve::Refiner final : public Job<LegCurve> {
public:
    explicit Refiner(const LaterLeg& leg) : leg_(leg) {
        const std::vector<double> breaks = breaksOf(leg);
        const std::vector<double> offsets = offsetsOf(leg);
        if (const Amount payoff = describe(leg.today().contract).first().payoff; payoff.mayGrowFast)
            curve_.curvedPayoff_ = payoff.payout;
        curve_.pieces_.resize(breaks.size() + 1);
        for (std::size_t piece = 0; piece <= breaks.size(); ++piece) {
            const bool isInner = piece > 0 && piece < breaks.size();
            const double room = isInner ? std::log(breaks[piece] / breaks[piece - 1]) / 2 : unbounded;
            std::vector<double> spots;
            for (const double offset : offsets) {
                if (offset > gapAtBreak && offset > 0.8 * room) break;
                if (piece > 0) spots.push_back(breaks[piece - 1] * std::exp(offset));
                if (piece < breaks.size()) spots.push_back(breaks[piece] * std::exp(-offset));
            }
            std::sort(spots.begin(), spots.end());
            for (const double spot : spots) queue_.push_back({piece, spot, spot});
            for (std::size_t i = 1; i < spots.size(); ++i) queue_.push_back({piece, spots[i - 1], spots[i]});
        }
    }

    void step() override {
        const Task task = queue_.front();
        const double spot = std::sqrt(task.low) * std::sqrt(task.high);
        if (!running_) running_ = leg_.start(spot, leg_.draftTolerance(spot));
        if (!running_->done()) running_->step();
        if (!running_->done()) return;
        queue_.pop_front();
        ++priced_;
        add(task, task.low == task.high ? task.low : spot, std::exchange(running_, nullptr)->finish());
        progress_ =
            std::max(progress_, static_cast<double>(priced_) / static_cast<double>(priced_ + 2 * queue_.size()));
    }

    [[nodiscard]] bool done() const override { return queue_.empty(); }
    [[nodiscard]] double progress() const override { return progress_; }
    [[nodiscard]] std::optional<LegCurve> latest() const override {
        return done() ? std::optional(curve_) : std::nullopt;
    }

private:
    /// One point, or the middle of an interval between two that will have been priced by then.
    struct Task {
        std::size_t piece;
        double low;
        double high;
    };

    void add(const Task& task, double spot, const Estimate& estimate) {
        Piece& piece = curve_.pieces_[task.piece];
        double error = estimate.errorEstimate.value_or(0);
        if (task.low < task.high) {
            const double miss = std::abs(interpolate(piece.spots, piece.values.data(), spot, 4).value - estimate.price);
            const bool mayHalve =
                std::log(task.high / task.low) > narrowestInterval && priced_ + queue_.size() < mostPricings;
            // With the new point in place, a cubic misses by about a sixteenth as much.
            if (miss > 2 * (leg_.draftTolerance(spot) + error) && mayHalve) {
                queue_.insert(queue_.end(), {{task.piece, task.low, spot}, {task.piece, spot, task.high}});
            } else {
                error += miss;
            }
        }
        const auto place = std::lower_bound(piece.spots.begin(), piece.spots.end(), spot) - piece.spots.begin();
        piece.spots.insert(piece.spots.begin() + place, spot);
        piece.values.insert(piece.values.begin() + place, estimate.price);
        piece.errors.insert(piece.errors.begin() + place, error);
    }

    LaterLeg leg_;
    LegCurve curve_;
    std::deque<Task> queue_;
    JobPtr<Estimate> running_;
    std::size_t priced_ = 0;
    double progress_ = 0;
};

JobPtr<LegCurve> LegCurve::start(const LaterLeg& leg) { return std::make_unique<Refiner>(leg); }

const LegCurve::Piece& LegCurve::pieceAt(double spot) const {
    return *std::find_if(pieces_.begin(), pieces_.end() - 1,
                         [spot](const Piece& piece) { return spot < piece.spots.back() * (1 + gapAtBreak); });
}

double LegCurve::shareAt(double spot, double first, double second) const {
    if (curvedPayoff_ && (spot < first || spot > second)) {
        const double base = payOn(curvedPayoff_, 0, first);
        const double rise = payOn(curvedPayoff_, 0, second) - base;
        if (rise != 0) return (payOn(curvedPayoff_, 0, spot) - base) / rise;
    }
    return (spot - first) / (second - first);
}

Estimate LegCurve::at(double spot) const {
    const auto& [spots, values, errors] = pieceAt(spot);
    const std::size_t above = std::clamp<std::size_t>(
        std::lower_bound(spots.begin(), spots.end(), spot) - spots.begin(), 1, spots.size() - 1);
    const double share = shareAt(spot, spots[above - 1], spots[above]);
    const bool isBeyond = spot < pieces_.front().spots.front() || spot > pieces_.back().spots.back();
    // A cubic magnifies its points' errors by up to a quarter, and a line beyond them by its reach.
    return {
        .price = isBeyond ? std::lerp(values[above - 1], values[above], share)
                          : interpolate(spots, values.data(), spot, 4).value,
        .errorEstimate = 1.25 * (std::abs(share) + std::abs(1 - share)) * std::max(errors[above - 1], errors[above])};
}

}  // namespace optionscope

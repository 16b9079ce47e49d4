#include "optionscope/analysis/positions/profit_shape.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

constexpr int busyIntervals = 160;
/// Beyond the busy range the spot doubles this many times, and halves as often.
constexpr int doublings = 16;
/// A level is looked at this share of its price to either side.
constexpr double besideLevel = 1e-13;

struct Reading {
    double spot = 0;
    double profit = 0;
    double error = 0;

    /// It is 0 where the error hides it.
    [[nodiscard]] int sign() const { return std::abs(profit) <= error ? 0 : profit > 0 ? 1 : -1; }
};

class ProfitScan {
public:
    ProfitScan(const ProfitCurve& profit, Range busy, std::span<const double> levels) : profit_(profit) {
        for (const double x : evenGrid(std::log(busy.least), std::log(busy.most), busyIntervals))
            readings_.push_back(read(std::exp(x)));
        for (const double level : levels) {
            if (level <= 0) continue;
            for (const double side : {-1, 0, 1}) readings_.push_back(read(level * (1 + side * besideLevel)));
        }
        low_ = tailFrom(busy.least, 0.5);
        high_ = tailFrom(busy.most, 2);
        for (const std::vector<Reading>* tail : {&low_, &high_})
            readings_.insert(readings_.end(), tail->begin(), tail->end());
        sort();
        addTurningPoints();
    }

    /// The highest profit for a direction of 1, and the lowest for -1.
    [[nodiscard]] std::optional<double> extreme(double direction) const {
        if (runsAway(low_, direction) || runsAway(high_, direction)) return std::nullopt;
        // Far out an error grows with the spot, and must not pass for a gain.
        const auto assured = [=](const Reading& reading) { return direction * reading.profit - reading.error; };
        const Reading& most = *std::max_element(readings_.begin(), readings_.end(),
                                                [&](const auto& a, const auto& b) { return assured(a) < assured(b); });
        if (low_.size() < 2) return most.profit;
        // The spot has halved between the last two, so a straight line reaches 0 in one more such step.
        const Reading atZero{0, 2 * low_.back().profit - low_[low_.size() - 2].profit, 3 * low_.back().error};
        const Reading& chosen = assured(atZero) > assured(most) ? atZero : most;
        return chosen.sign() == 0 ? 0 : chosen.profit;
    }

    void findBreakEvens(ProfitShape& shape) const {
        if (readings_.front().sign() > 0) shape.gains.push_back({0, unbounded});
        const auto cross = [&](double spot, int before, int after) {
            if (before > 0) shape.gains.back().most = spot;
            if (after > 0) shape.gains.push_back({spot, unbounded});
            if (shape.breakEvens.empty() || spot > shape.breakEvens.back() * (1 + 1e-9))
                shape.breakEvens.push_back(spot);
        };
        for (std::size_t i = 1; i < readings_.size(); ++i) {
            const Reading& left = readings_[i - 1];
            if (readings_[i].sign() == left.sign()) continue;
            std::size_t next = i;
            while (next < readings_.size() && readings_[next].sign() == 0) ++next;
            // Far out, the sign is only lost in the growing error.
            if (next == readings_.size() && readings_[i].error > std::abs(left.profit)) return;
            if (next < readings_.size() && readings_[next].sign() * left.sign() < 0 && !isFlat(i, next)) {
                const auto isAsLeft = [&](const Reading& reading) { return reading.profit * left.sign() > 0; };
                cross(edgeOf(isAsLeft, left, readings_[next]), left.sign(), -left.sign());
                i = next;
                continue;
            }
            const auto isAsLeft = [&](const Reading& reading) { return reading.sign() == left.sign(); };
            cross(edgeOf(isAsLeft, left, readings_[i]), left.sign(), readings_[i].sign());
        }
    }

private:
    [[nodiscard]] Reading read(double spot) const {
        const Estimate estimate = profit_.at(spot);
        return {spot, estimate.price, estimate.errorEstimate.value()};
    }

    void sort() {
        std::sort(readings_.begin(), readings_.end(), [](const auto& a, const auto& b) { return a.spot < b.spot; });
    }

    [[nodiscard]] std::vector<Reading> tailFrom(double spot, double factor) const {
        std::vector<Reading> tail{read(spot)};
        try {
            while (tail.size() <= doublings) tail.push_back(read(spot *= factor));
        } catch (const Error&) {
            // A typed payoff may overflow, or have no value, this far out. The trend so far then decides.
        }
        return tail;
    }

    /// Whether the steps along a tail do not die away.
    static bool runsAway(const std::vector<Reading>& tail, double direction) {
        if (tail.size() < 2) return false;
        const auto last = tail.rbegin();
        const double step = direction * (last[0].profit - last[1].profit);
        const double before = tail.size() > 2 ? direction * (last[1].profit - last[2].profit) : 0;
        return step > last[0].error + last[1].error && step > 0.99 * before;
    }

    /// Whether the profit is zero over a real stretch of these readings, and not just too small to tell as it crosses.
    [[nodiscard]] bool isFlat(std::size_t first, std::size_t end) const {
        if (end == first || readings_[end - 1].spot <= readings_[first].spot * (1 + 1e-9)) return false;
        return std::abs(readings_[end - 1].profit - readings_[first].profit) <= 1e-3 * readings_[first].error ||
               readings_[first].error < 1e-10 * readings_[first].spot;
    }

    /// By bisection, since the profit may jump.
    template <class Test>
    [[nodiscard]] double edgeOf(Test holds, const Reading& inside, const Reading& outside) const {
        double low = inside.spot;
        double high = outside.spot;
        while (high - low > 1e-14 * high) {
            const double middle = (low + high) / 2;
            (holds(read(middle)) ? low : high) = middle;
        }
        return (low + high) / 2;
    }

    /// Finds the top of each hump and the foot of each dip between readings, by golden section.
    void addTurningPoints() {
        const std::size_t count = readings_.size();
        for (std::size_t i = 1; i + 1 < count; ++i) {
            const Reading middle = readings_[i];
            const double rise = middle.profit - readings_[i - 1].profit;
            const double fall = middle.profit - readings_[i + 1].profit;
            if (rise * fall < 0 || std::abs(rise + fall) <= 2 * middle.error) continue;
            const double direction = rise + fall > 0 ? 1 : -1;
            Range span{readings_[i - 1].spot, readings_[i + 1].spot};
            Reading top = middle;
            while (span.most - span.least > 1e-7 * top.spot) {
                const bool goesUp = span.most - top.spot > top.spot - span.least;
                Reading tried = read(std::lerp(top.spot, goesUp ? span.most : span.least, 2 - std::numbers::phi));
                if (direction * tried.profit > direction * top.profit) std::swap(tried, top);
                (tried.spot > top.spot ? span.most : span.least) = tried.spot;
            }
            if (top.spot != middle.spot) readings_.push_back(top);
        }
        sort();
    }

    const ProfitCurve& profit_;
    std::vector<Reading> readings_;  ///< in increasing order of spot
    // Outwards from the ends of the busy range.
    std::vector<Reading> low_;
    std::vector<Reading> high_;
};

}  // namespace

ProfitShape shapeOf(const ProfitCurve& profit, Range busy, std::span<const double> levels) {
    const ProfitScan scan(profit, busy, levels);
    ProfitShape shape{.best = scan.extreme(1), .worst = scan.extreme(-1)};
    scan.findBreakEvens(shape);
    return shape;
}

}  // namespace optionscope

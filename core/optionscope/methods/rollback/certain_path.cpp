#include "optionscope/methods/rollback/certain_path.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {

namespace {

/// Enough to find the best moment to exercise, where the value is flat in time, to about 1e-9 of the strike.
constexpr int searchSteps = 8192;

class CertainPath final : public Lattice {
public:
    explicit CertainPath(const Problem& leg) : market_(leg.market) {
        const double end = horizonOf(leg.contract) + leg.thetaShift;
        const Claim claim = claimOf(leg.contract);
        times_ = market_.changesBefore(end);
        for (const Dividend& dividend : market_.dividendsBy(end)) times_.push_back(std::min(dividend.time, end));
        for (const Layer& layer : claim) {
            for (const double date : layer.barriers.monitoring.times(layer.expiry)) times_.push_back(leg.timeOf(date));
            for (const double date : layer.rights.dates) times_.push_back(leg.timeOf(date));
            for (const Event& event : layer.events) times_.push_back(leg.timeOf(event.time));
            times_.push_back(leg.timeOf(layer.expiry));
            for (int i = 1; layer.rights.always && i < searchSteps; ++i) times_.push_back(end * i / searchSteps);
        }
        follow(end);
        for (const Level& level : levelsOf(leg.contract)) addCrossings(level.price);
        follow(end);
    }

    [[nodiscard]] int steps() const override { return static_cast<int>(times_.size()) - 1; }
    [[nodiscard]] double time(int step) const override { return times_[step]; }
    [[nodiscard]] std::size_t width() const override { return 1 + laneCount; }
    [[nodiscard]] double cost() const override { return 100; }
    Slice slice(int step) override { return {{&after_[step], 1}, 2 * step, 0, 1}; }
    Slice sliceBeforeDrop(int step) override { return {{&before_[step], 1}, 2 * step + 1, 0, 1}; }

    void stepBack(int step, Sheet values, const Constraints& constraints) override {
        *values.data *= std::exp(-market_.rate.integral(times_[step], times_[step + 1]));
        if (constraints.floor) *values.data = std::max(*values.data, *constraints.floor.data);
    }

    Reading read(Sheet values, std::size_t /*first*/, std::size_t /*end*/) override { return {*values.data}; }

private:
    void follow(double end) {
        std::erase_if(times_, [end](double time) { return time <= 0 || time >= end * (1 - sameDateTolerance); });
        std::sort(times_.begin(), times_.end());
        const auto isSame = [end](double a, double b) { return b - a <= sameDateTolerance * end; };
        times_.erase(std::unique(times_.begin(), times_.end(), isSame), times_.end());
        times_.insert(times_.begin(), 0);
        times_.push_back(end);
        before_ = after_ = {market_.spot[0]};
        const std::vector<Dividend> dividends = market_.dividendsBy(end);
        auto next = dividends.begin();
        for (std::size_t i = 1; i < times_.size(); ++i) {
            const double moved = after_.back() - market_.escrow(0, times_[i - 1], end);
            double price = before_.emplace_back(moved * std::exp(market_.growth(0, times_[i - 1], times_[i])) +
                                                market_.escrow(0, times_[i], end, true));
            for (; next != dividends.end() && isSame(times_[i], next->time); ++next)
                price = std::max(price - next->amount, 0.0);
            after_.push_back(price);
        }
    }

    /// Adds the moments just before and after the price passes a level.
    void addCrossings(double level) {
        for (std::size_t i = 1; i < after_.size(); ++i) {
            if ((after_[i - 1] - level) * (before_[i] - level) >= 0) continue;
            const double share = std::log(level / after_[i - 1]) / std::log(before_[i] / after_[i - 1]);
            const double crossing = times_[i - 1] + share * (times_[i] - times_[i - 1]);
            const double moment = 1e-9 * times_[after_.size() - 1];
            times_.insert(times_.end(), {crossing - moment, crossing + moment});
        }
    }

    Market market_;
    std::vector<double> times_;
    // Each time's price, on either side of any dividend.
    std::vector<double> before_;
    std::vector<double> after_;
};

}  // namespace

bool isCertain(const Problem& problem) {
    return logDeviationOf(problem.model, problem.market, 0, horizonOf(problem.contract) + problem.thetaShift) < 1e-9;
}

JobPtr<Estimate> rollBackCertain(const Problem& leg) { return rollBack(leg, std::make_unique<CertainPath>(leg)); }

}  // namespace optionscope

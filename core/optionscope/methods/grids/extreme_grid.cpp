#include <algorithm>
#include <cmath>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/held_side.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/todays_slice.hpp"

namespace optionscope {
namespace {

/// The extreme over the price, today. A fixed strike counts as an extreme already reached.
double ratioToday(const Problem& leg) {
    const auto& lookback = std::get<Lookback>(leg.contract);
    const double direction = lookback.direction();
    const double spot = leg.market.spot[0];
    double reach = direction * lookback.extreme.value_or(spot);
    if (lookback.monitoring.includesToday()) reach = std::max(reach, direction * spot);
    if (lookback.style == LookbackStyle::fixed) reach = std::max(reach, direction * lookback.strike);
    return direction * reach / spot;
}

/// Counted in shares, a floating lookback is an option on the ratio of the extreme to the price, which is lognormal
/// with the rate and the yield swapped, and is put back to 1 whenever it is seen on the wrong side (Andreasen 1998). A
/// fixed one is the same with no floor at zero, plus a forward.
class ExtremeGrid final : public BackwardJob {
public:
    ExtremeGrid(const Problem& leg, const Problem& frame, const GridSize& size, GridTimes times, bool readsGreeks)
        : BackwardJob(times.steps()),
          leg_(leg),
          terms_(std::get<Lookback>(leg.contract)),
          times_(std::move(times)),
          isAmerican_(rightsOf(leg.contract).always),
          readsGreeks_(readsGreeks) {
        Calendar calendar(leg, times_.steps(), [this](int step) { return times_.times[step]; });
        watched_ = calendar.marks(terms_.monitoring, terms_.expiry);
        exercisable_ = calendar.marks(rightsOf(leg.contract), terms_.expiry);

        const double logDeviation = frame.logDeviation();
        double reach = 6 * logDeviation + logDeviation * logDeviation / 2;
        for (const double time : piecesOf({&frame.market.rate, &frame.market.dividendYield[0]}, frame.timeLeft()))
            reach = std::max(
                reach, 6 * logDeviation + logDeviation * logDeviation / 2 + std::abs(frame.market.growth(0, 0, time)));
        const double start = std::log(std::max(ratioToday(frame), 1e-12));
        const bool isMirrored = terms_.monitoring.continuous();
        const bool rises = terms_.direction() > 0;
        const std::vector<double> logs = nodesAroundZero(isMirrored && rises ? 0 : std::min(start, 0.0) - reach,
                                                         isMirrored && !rises ? 0 : std::max(start, 0.0) + reach,
                                                         std::min(logDeviation, 1.0) / 3, size);
        for (const double x : logs) ratios_.push_back(std::exp(x));
        one_ =
            std::min_element(logs.begin(), logs.end(), [](double a, double b) { return std::abs(a) < std::abs(b); }) -
            logs.begin();
        // A spare node beyond the mirror makes the node on it an inner one.
        if (isMirrored) ratios_.insert(rises ? ratios_.begin() : ratios_.end(), 2 - ratios_[rises ? 1 : one_ - 1]);
        if (isMirrored && rises) ++one_;
        for (const double ratio : ratios_)
            amounts_.push_back(
                std::max(terms_.direction() * (ratio - 1), terms_.style == LookbackStyle::fixed ? -unbounded : 0));
        values_ = amounts_;
        stencils_.resize(ratios_.size());
    }

private:
    double visit(int step) override {
        if (step < times_.steps()) stepBack(step);
        for (std::size_t i = 0; exercisable_[step] && step > 0 && i < values_.size(); ++i)
            values_[i] = std::max(values_[i], amounts_[i]);
        if (watched_[step] && step > 0) {
            const auto one = values_.begin() + one_;
            terms_.direction() > 0 ? std::fill(values_.begin(), one, *one) : std::fill(one + 1, values_.end(), *one);
        }
        if (step == 0) readToday();
        return 50.0 * static_cast<double>(ratios_.size());
    }

    void stepBack(int step) {
        const double from = times_.times[step];
        const double length = times_.times[step + 1] - from;
        const double drift = -leg_.market.growth(0, from, from + length) / length;
        const double volatility = volatilityCurvesOf(leg_.model)[0].after(from + length / 2);
        for (std::size_t i = 1; i + 1 < ratios_.size(); ++i) {
            const double below = ratios_[i] - ratios_[i - 1];
            const double above = ratios_[i + 1] - ratios_[i];
            const double least = std::abs(drift) * ratios_[i] * (drift > 0 ? above : below);
            stencils_[i] = Stencil::of(below, above, std::max(std::pow(volatility * ratios_[i], 2), least) / 2,
                                       drift * ratios_[i]);
        }
        if (Stencil& mirror = stencils_[one_]; terms_.monitoring.continuous())
            mirror = terms_.direction() > 0 ? Stencil{0, mirror.middle, -mirror.middle}
                                            : Stencil{-mirror.middle, mirror.middle, 0};

        later_ = values_;
        const double kept = std::exp(-leg_.market.dividendYield[0].integral(from, from + length));
        for (double& value : later_) value *= kept;
        const GridEnds ends{0, ratios_.size() - 1};
        const Constraints constraints{.floor = {isAmerican_ ? amounts_.data() : nullptr}};
        const std::array endValues =
            ends.valuesBefore(ratios_, later_.data(), std::expm1(drift * length), constraints, 0);
        values_.front() = endValues[0];
        values_.back() = endValues[1];
        const double implicitness = times_.implicitness[step];
        const double fitted = fittedLength(length, drift, implicitness);
        stepExplicitly(stencils_, later_, (1 - implicitness) * fitted, values_.data());
        system_.factor(stencils_, ends, implicitness * fitted);
        system_.solve(values_.data(), constraints.floor.data);
    }

    void readToday() {
        const bool isMirrored = terms_.monitoring.continuous();
        const double direction = terms_.direction();
        const std::size_t first = isMirrored && direction > 0 ? 1 : 0;
        const std::size_t count = ratios_.size() - (isMirrored ? 1 : 0);
        const double ratio = ratioToday(leg_);
        TodaysSlice slice(ratios_, {}, [&](Sheet values) {
            const Local local = interpolate(std::span(ratios_).subspan(first, count), values.data + first, ratio, 5);
            return Reading{local.value, local.slope, local.curvature};
        });
        const Sheet sheet{values_.data(), values_.size()};
        const Reading taken{direction * (ratio - 1), direction, 0};
        Reading reading = slice.read(sheet, first, first + count);
        bool exercises = exercisable_[0] && taken.value > 0 && taken.value >= reading.value * (1 - 1e-12);
        const double value = exercisable_[0] ? std::max(reading.value, taken.value) : reading.value;
        if (isAmerican_) {
            const NodesAtSpot nodes(slice, sheet, {amounts_.data()}, ratio, first, first + count);
            if (const std::optional<Reading> held = nodes.readOnHeldSide()) {
                reading = *held;
                exercises = !nodes.isHeld(held->delta.value() - direction);
            }
        }
        reading.value = value;
        today_ = estimateFrom(exercises ? taken : reading, ratio, exercises);
    }

    /// From the value in shares, as a function of the ratio.
    [[nodiscard]] Estimate estimateFrom(const Reading& local, double ratio, bool exercises) const {
        const double spot = leg_.market.spot[0];
        const double forwards =
            terms_.style == LookbackStyle::fixed ? terms_.direction() * leg_.discount(leg_.timeLeft()) : 0;
        const double forward = leg_.forward(0, leg_.timeLeft());
        Estimate estimate{.price = spot * local.value + forwards * (forward - terms_.strike),
                          .isExercisedToday = exercises};
        if (!readsGreeks_) return estimate;
        const double delta = local.value - ratio * local.delta.value() + forwards * forward / spot;
        const double gamma = ratio * ratio * local.gamma.value() / spot;
        estimate.greeks =
            Greeks{{delta}, {gamma}, {}, exercises ? 0 : thetaFromEquation(leg_, estimate.price, delta, gamma)};
        return estimate;
    }

    [[nodiscard]] Estimate estimate() const override { return today_; }

    Problem leg_;
    Lookback terms_;
    GridTimes times_;
    bool isAmerican_;
    bool readsGreeks_;
    Estimate today_;
    std::vector<bool> watched_;
    std::vector<bool> exercisable_;
    std::vector<double> ratios_;
    std::size_t one_ = 0;  ///< the node with a ratio of 1
    std::vector<double> amounts_;
    std::vector<double> values_;
    std::vector<double> later_;
    std::vector<Stencil> stencils_;
    Tridiagonal system_;
};

}  // namespace

JobPtr<Estimate> solveExtremeGrid(const Problem& leg, const Problem& frame, const GridSize& size, bool readsGreeks) {
    const GridTimes times = GridTimes::over(gridDatesOf(frame), size, rightsOf(leg.contract).always);
    return std::make_unique<ExtremeGrid>(leg, frame, size, timesAfterThetaShift(times, leg, frame), readsGreeks);
}

}  // namespace optionscope

#include <algorithm>
#include <cmath>

#include "optionscope/math/decay.hpp"
#include "optionscope/math/interpolation.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {
namespace {

/// Večeř (2002). A holding of `shares` that is sold off as the fixings pass replicates the average less the strike. Its
/// value z, counted in shares, is a martingale with dz = σ (shares - z) dW, and the option pays z's positive part.
/// Amounts are forwards, over the spot.
struct AveragePlan {
    GridTimes times;
    std::vector<double> shares{};  ///< in the middle of each step
    std::vector<double> variances{};
    double start = 0;  ///< z today

    static AveragePlan of(const Problem& leg, const Problem& frame, const GridSize& size) {
        const auto& asian = std::get<Asian>(leg.contract);
        AveragePlan plan{timesAfterThetaShift(GridTimes::over(gridDatesOf(frame), size, false, false), leg, frame)};
        const std::vector<double>& times = plan.times.times;
        const auto growth = [&](double time) { return std::exp(leg.market.growth(0, 0, time)); };
        std::vector<double> fixings = asian.fixings.times(asian.expiry);
        const double each =
            (1 - asian.pastShare()) /
            (asian.fixings.continuous() ? asian.expiry : static_cast<double>(std::max<std::size_t>(fixings.size(), 1)));
        const auto fixedBetween = [&](double from, double to) {
            from = std::max(from, leg.thetaShift);
            return asian.fixings.continuous() && to > from
                       ? each * growth(from) * (to - from) * expRemainder(1, leg.market.growth(0, from, to))
                       : 0;
        };
        const bool floats = asian.style == AsianStyle::strike;
        double held = floats ? -growth(times.back()) : 0;
        plan.shares.resize(times.size() - 1);
        plan.variances.resize(times.size() - 1);
        for (std::size_t step = times.size() - 1; step-- > 0;) {
            const double middle = (times[step] + times[step + 1]) / 2;
            for (; !fixings.empty() && leg.timeOf(fixings.back()) > middle; fixings.pop_back())
                held += each * growth(leg.timeOf(fixings.back()));
            plan.shares[step] = held + fixedBetween(middle, times[step + 1]);
            held += fixedBetween(times[step], times[step + 1]);
            plan.variances[step] =
                std::pow(volatilityCurvesOf(leg.model)[0].rootMeanSquare(times[step], times[step + 1]), 2) *
                (times[step + 1] - times[step]);
        }
        plan.start = held + each * static_cast<double>(fixings.size()) +
                     (asian.pastShare() * asian.pastAverage() - (floats ? 0 : asian.strike)) / leg.market.spot[0];
        return plan;
    }

    /// Roughly, of z at expiry if it starts at 0.
    [[nodiscard]] double deviation() const {
        double sum = 0;
        for (std::size_t step = 0; step < shares.size(); ++step) sum += shares[step] * shares[step] * variances[step];
        return std::sqrt(sum);
    }
};

class AverageGrid final : public BackwardJob {
public:
    AverageGrid(const Problem& leg, AveragePlan plan, std::vector<double> nodes)
        : BackwardJob(plan.times.steps() - 1),
          plan_(std::move(plan)),
          nodes_(std::move(nodes)),
          bends_(nodes_.size()),
          stencils_(nodes_.size()),
          scale_(leg.discount(leg.timeLeft()) * leg.market.spot[0]) {
        const auto& asian = std::get<Asian>(leg.contract);
        const double sign = signOf(asian.right) * (asian.style == AsianStyle::price ? 1 : -1);
        for (const double z : nodes_) values_.push_back(std::max(sign * z, 0.0));
        for (std::size_t i = 1; i + 1 < nodes_.size(); ++i)
            bends_[i] = Stencil::of(nodes_[i] - nodes_[i - 1], nodes_[i + 1] - nodes_[i], 0.5, 0);
    }

private:
    double visit(int step) override {
        for (std::size_t i = 1; i + 1 < nodes_.size(); ++i) {
            const double variance = plan_.variances[step] * std::pow(plan_.shares[step] - nodes_[i], 2);
            stencils_[i] = {variance * bends_[i].lower, variance * bends_[i].middle, variance * bends_[i].upper};
        }
        later_ = values_;
        stepExplicitly(stencils_, later_, 1 - plan_.times.implicitness[step], values_.data());
        system_.factor(stencils_, {0, nodes_.size() - 1}, plan_.times.implicitness[step]);
        system_.solve(values_.data(), nullptr);
        return 50.0 * static_cast<double>(nodes_.size());
    }

    [[nodiscard]] Estimate estimate() const override {
        return {.price = scale_ * interpolate(nodes_, values_.data(), plan_.start, 6).value};
    }

    AveragePlan plan_;
    std::vector<double> nodes_;
    std::vector<Stencil> bends_;
    std::vector<Stencil> stencils_;
    std::vector<double> values_;
    std::vector<double> later_;
    Tridiagonal system_;
    double scale_;
};

}  // namespace

JobPtr<Estimate> solveAverageGrid(const Problem& leg, const Problem& frame, const GridSize& size) {
    AveragePlan plan = AveragePlan::of(leg, frame, size);
    const auto& asian = std::get<Asian>(leg.contract);
    const bool floats = asian.style == AsianStyle::strike;
    // The layout must not change with the split.
    const GridSize outline{16, size.spaceSteps, 0, Scheme::crankNicolson};
    AveragePlan laid = AveragePlan::of(frame, frame, outline);
    const bool isFrameCertain = laid.deviation() < 1e-12;
    if (isFrameCertain) laid = AveragePlan::of(leg, frame, outline);
    if (laid.deviation() < 1e-12) {
        const double scale = leg.discount(leg.timeLeft()) * leg.market.spot[0];
        return finishedJob(
            Estimate{.price = scale * std::max(0.0, signOf(asian.right) * (floats ? -plan.start : plan.start))});
    }
    double most = 0;
    for (const double held : laid.shares) most = std::max(most, std::abs(held));
    const double logDeviation = (isFrameCertain ? leg : frame).logDeviation();
    const double reach = (std::abs(laid.start) + most) * std::expm1(std::min(6 * logDeviation, 16.0));
    // Against a fixed strike, a z above the shares is certain to pay.
    const double top = std::max(laid.start, 0.0) + (floats ? reach : std::min(reach, 1.5 * most));
    std::vector<double> nodes =
        nodesAroundZero(std::min(laid.start, 0.0) - reach, top, std::min(laid.deviation(), most / 2) / 2, size);
    return std::make_unique<AverageGrid>(leg, std::move(plan), std::move(nodes));
}

}  // namespace optionscope

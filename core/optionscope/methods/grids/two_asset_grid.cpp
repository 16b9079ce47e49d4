#include "optionscope/methods/grids/two_asset_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/methods/grids/tridiagonal.hpp"
#include "optionscope/methods/grids/two_asset_axes.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/held_side.hpp"
#include "optionscope/methods/rollback/todays_slice.hpp"
#include "optionscope/methods/rollback/two_asset_greeks.hpp"

namespace optionscope {
namespace {

/// The payoff at expiry is averaged over this many points each way in a cell, since its kinks cross the cells anyhow.
constexpr int samplesAcrossCell = 4;
/// Today's value and its slopes are read from a polynomial through this many nodes each way.
constexpr std::size_t patchWidth = 5;
/// These bring the spread of the step from today down to about a cell.
constexpr int halvingsToToday = 5;

/// Those of the two ends are zero: so far out, the value is left to the other direction.
std::vector<Stencil> stencilsAlong(std::span<const double> nodes, double volatility, double drift) {
    std::vector<Stencil> stencils(nodes.size());
    for (std::size_t i = 1; i + 1 < nodes.size(); ++i)
        stencils[i] = Stencil::of(nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i], volatility * volatility / 2, drift);
    return stencils;
}

/// Each node, moved by this share of its cell's width.
std::vector<double> movedInCells(std::vector<double> nodes, double share) {
    const std::vector<double> given = nodes;
    for (std::size_t i = 1; i + 1 < nodes.size(); ++i) nodes[i] += share * (given[i + 1] - given[i - 1]) / 2;
    return nodes;
}

/// Peaceman and Rachford's alternating directions, which are of second order where there is no mixed derivative.
///
/// The solve along the ratio holds the value at or above the payoff exactly. That matters for a call on the worse
/// asset, which is exercised on the single line of equal prices. The other direction sees the constraint through the
/// last step's Lagrange multiplier, as in Ikonen and Toivanen's splitting (in 't Hout and Valkov 2016).
class TwoAssetGrid final : public BackwardJob {
public:
    TwoAssetGrid(const Problem& leg, TwoAssetNodes nodes, GridTimes times, bool readsGreeks,
                 std::function<void(const SheetRow&)> watcher)
        : BackwardJob(times.steps()),
          leg_(leg),
          axes_(TwoAssetAxes::of(leg)),
          nodes_(std::move(nodes)),
          times_(std::move(times)),
          payout_(describe(leg.contract).first().payoff.payout),
          rights_(rightsOf(leg.contract)),
          readsGreeks_(readsGreeks),
          watcher_(std::move(watcher)),
          width_(nodes_.ratios.size()),
          stride_(width_ + width_ % laneCount),
          alongRatio_(stencilsAlong(nodes_.ratios, axes_.ratioVolatility, axes_.ratioDrift)),
          alongCommon_(stencilsAlong(nodes_.commons, axes_.commonVolatility, 0)),
          values_(stride_ * (nodes_.commons.size() + 2)),
          carried_(values_.size()),
          multipliers_(values_.size()),
          rightSide_(width_),
          amounts_(stride_),
          prices_{std::vector<double>(width_), std::vector<double>(width_)} {}

private:
    using Pair = std::array<std::vector<double>, 2>;

    /// A sheet has a blank row at each end, so that every row has neighbours.
    [[nodiscard]] std::size_t rowAt(std::size_t row) const { return (row + 1) * stride_; }
    [[nodiscard]] std::size_t rowCount() const { return nodes_.commons.size(); }

    double visit(int step) override {
        const auto nodeCount = static_cast<double>(values_.size());
        if (step == times_.steps()) {
            averagePayoff();
            return 8 * samplesAcrossCell * samplesAcrossCell * nodeCount;
        }
        const double time = times_.times[step];
        const double length = times_.times[step + 1] - time;
        stepAlongCommon(length, times_.implicitness[step]);
        solver_.factor(alongRatio_, {0, width_ - 1}, times_.implicitness[step] * length);
        const bool mayExercise = rights_.always || (step > 0 && isExerciseDate(time));
        for (std::size_t row = 0; row < rowCount(); ++row) {
            const std::span<double> values(&values_[rowAt(row)], width_);
            if (mayExercise || watcher_) payAlongRow(rowPrices_, nodes_.commons[row], time);
            if (rights_.always) {
                solveAbovePayoff(row, length, times_.implicitness[step]);
            } else {
                solver_.solve(values.data(), nullptr);
                if (mayExercise) lanes::transform(values, {amounts_.data(), width_}, values, lanes::max);
            }
            if (watcher_ && step > 0)
                watcher_({time, {prices_[0], prices_[1]}, values, {amounts_.data(), mayExercise ? width_ : 0}});
        }
        if (step == 0) readToday();
        return 20 * nodeCount;
    }

    [[nodiscard]] bool isExerciseDate(double time) const {
        return std::any_of(rights_.dates.begin(), rights_.dates.end(),
                           [&](double date) { return std::abs(leg_.timeOf(date) - time) <= sameDateTolerance * time; });
    }

    /// Both prices at these ratios, with no common move.
    [[nodiscard]] Pair pricesAt(std::span<const double> ratios) const {
        Pair prices;
        for (std::size_t asset = 0; asset < 2; ++asset) {
            for (const double ratio : ratios)
                prices.at(asset).push_back(leg_.market.spot[asset] * std::exp(axes_.loadings.at(asset) * ratio));
        }
        return prices;
    }

    /// Fills `prices_` and `amounts_`.
    void payAlongRow(const Pair& unmoved, double common, double time) {
        const double growth = std::exp(common + axes_.commonDrift * time);
        for (std::size_t asset = 0; asset < 2; ++asset)
            lanes::transform(unmoved.at(asset), prices_.at(asset), [growth](Lanes price) { return growth * price; });
        const std::array<std::span<const double>, 2> prices{prices_[0], prices_[1]};
        payout_({std::max(time - leg_.thetaShift, 0.0), prices}, amounts_);
    }

    void averagePayoff() {
        const auto shareOf = [](int sample) { return (sample + 0.5) / samplesAcrossCell - 0.5; };
        for (int across = 0; across < samplesAcrossCell; ++across) {
            const Pair unmoved = pricesAt(movedInCells(nodes_.ratios, shareOf(across)));
            for (int down = 0; down < samplesAcrossCell; ++down) {
                const std::vector<double> commons = movedInCells(nodes_.commons, shareOf(down));
                for (std::size_t row = 0; row < rowCount(); ++row) {
                    payAlongRow(unmoved, commons[row], leg_.timeLeft());
                    for (std::size_t i = 0; i < width_; ++i)
                        values_[rowAt(row) + i] += amounts_[i] / (samplesAcrossCell * samplesAcrossCell);
                }
            }
        }
    }

    /// Discounts, takes the explicit parts of both directions, and solves along the common move in all columns at once.
    void stepAlongCommon(double length, double implicitness) {
        const double explicitWeight = (1 - implicitness) * length;
        const double implicitWeight = implicitness * length;
        const double discount = leg_.market.discount(length);
        for (std::size_t row = 0; row < rowCount(); ++row) {
            const double* later = &values_[rowAt(row)];
            for (std::size_t i = 0; i < width_; ++i)
                carried_[rowAt(row) + i] = discount * (later[i] + explicitWeight * alongRatio_[i].on(later + i));
        }
        std::vector<double> fromNext(rowCount());
        for (std::size_t row = 0; row < rowCount(); ++row) {
            const Stencil stencil = alongCommon_[row];
            const double fromLast = implicitWeight * stencil.lower;
            const double inversePivot =
                1 / (1 - implicitWeight * stencil.middle - (row > 0 ? fromLast * fromNext[row - 1] : 0));
            fromNext[row] = implicitWeight * stencil.upper * inversePivot;
            for (std::size_t at = rowAt(row); at < rowAt(row + 1); at += laneCount) {
                const Lanes here = lanes::load(&carried_[at]);
                const Lanes change = stencil.lower * lanes::load(&carried_[at - stride_]) + stencil.middle * here +
                                     stencil.upper * lanes::load(&carried_[at + stride_]);
                const Lanes right = here + explicitWeight * change + length * lanes::load(&multipliers_[at]);
                lanes::store(&values_[at], (right + fromLast * lanes::load(&values_[at - stride_])) * inversePivot);
            }
        }
        for (std::size_t row = rowCount(); row-- > 0;) {
            const std::span<double> values(&values_[rowAt(row)], stride_);
            lanes::transform(values, {&values_[rowAt(row + 1)], stride_}, values,
                             [share = fromNext[row]](Lanes own, Lanes next) { return own + share * next; });
        }
    }

    /// Takes the old multipliers out, and finds the new ones: the rate at which waiting would lose against exercise.
    void solveAbovePayoff(std::size_t row, double length, double implicitness) {
        double* values = &values_[rowAt(row)];
        double* multipliers = &multipliers_[rowAt(row)];
        for (std::size_t i = 0; i < width_; ++i) rightSide_[i] = values[i] -= length * multipliers[i];
        for (const std::size_t end : {std::size_t{0}, width_ - 1}) values[end] = std::max(values[end], amounts_[end]);
        solver_.solve(values, amounts_.data());
        const double perYear = 1 / length;
        for (std::size_t i = 1; i + 1 < width_; ++i) {
            multipliers[i] = values[i] > amounts_[i] ? 0
                                                     : std::max(0.0, (values[i] - rightSide_[i]) * perYear -
                                                                         implicitness * alongRatio_[i].on(values + i));
        }
    }

    /// The place of the first node that is not below today's value.
    static std::size_t placeOfToday(const std::vector<double>& nodes) {
        return std::lower_bound(nodes.begin(), nodes.end(), 0.0) - nodes.begin();
    }

    /// Where the patch starts among the ratios. Exercise may leave a kink at equal prices, which it must not span.
    [[nodiscard]] std::size_t firstRatioOfPatch() const {
        const std::size_t today = placeOfToday(nodes_.ratios);
        std::size_t first = std::max(today, patchWidth / 2) - patchWidth / 2;
        if (const std::optional<std::size_t> equal = nodes_.equalAt; equal && isExercisedToday(*equal)) {
            first = nodes_.ratios[*equal] <= 0 ? std::max(first, *equal)
                                               : std::min(first, std::max(*equal + 1, patchWidth) - patchWidth);
        }
        return std::min(first, width_ - patchWidth);
    }

    [[nodiscard]] bool isExercisedToday(std::size_t ratio) const {
        return multipliers_[rowAt(placeOfToday(nodes_.commons)) + ratio] > 0;
    }

    /// At today's prices, from a sheet with no blank rows.
    [[nodiscard]] PlaneLocal read(const double* sheet) const {
        const std::size_t firstRatio = firstRatioOfPatch();
        const std::size_t firstRow = placeOfToday(nodes_.commons) - patchWidth / 2;
        const std::span<const double> ratios(&nodes_.ratios[firstRatio], patchWidth);
        const auto acrossRows = [&](double Local::*part) {
            std::array<double, patchWidth> byRow{};
            for (std::size_t row = 0; row < patchWidth; ++row)
                byRow.at(row) =
                    interpolate(ratios, sheet + (firstRow + row) * stride_ + firstRatio, 0, patchWidth).*part;
            return interpolate({&nodes_.commons[firstRow], patchWidth}, byRow.data(), 0, patchWidth);
        };
        const Local value = acrossRows(&Local::value);
        const Local slope = acrossRows(&Local::slope);
        return {value.value,
                {slope.value, value.slope},
                {acrossRows(&Local::curvature).value, value.curvature},
                slope.slope};
    }

    [[nodiscard]] double exerciseValue(double ratio = 0, double common = 0) const {
        return payoffOnTwoAssets(leg_, {common + axes_.loadings[0] * ratio, common + axes_.loadings[1] * ratio});
    }

    [[nodiscard]] bool exercisesAtOnce(double held) const {
        const std::size_t today = placeOfToday(nodes_.ratios);
        return (rights_.today() && exerciseValue() > std::max(held, 0.0)) ||
               (isExercisedToday(today) && (nodes_.ratios[today] == 0 || isExercisedToday(today - 1)) &&
                exerciseValue() != 0);
    }

    /// The most that waiting gains at the nodes next to today's. Beside a ridge it always gains, which says nothing.
    [[nodiscard]] double gainNearby() const {
        const std::size_t today = placeOfToday(nodes_.ratios);
        const std::size_t middle = placeOfToday(nodes_.commons);
        const std::size_t reach = today == nodes_.equalAt && nodes_.ratios[today] == 0 ? 0 : 1;
        double most = 0;
        for (std::size_t row = middle - 1; row <= middle + 1; ++row) {
            for (std::size_t i = today - reach; i <= today + reach; ++i)
                most = std::max(most, values_[rowAt(row) + i] - exerciseValue(nodes_.ratios[i], nodes_.commons[row]));
        }
        return most;
    }

    /// What exercise pays at today's nodes. A ridge leaves no jump in gamma beside it, so it is given as 0, and held.
    std::vector<double> payoffsToday() {
        std::vector<double> payoffs(stride_ * rowCount());
        const std::size_t equal = nodes_.equalAt.value_or(0);
        for (std::size_t row = 0; row < rowCount(); ++row) {
            payAlongRow(rowPrices_, nodes_.commons[row], 0);
            const auto isHeld = [&](std::size_t i) { return values_[rowAt(row) + i] > amounts_[i]; };
            if (equal > 0 && equal + 1 < width_ && isHeld(equal - 1) && isHeld(equal + 1)) amounts_[equal] = 0;
            std::copy_n(amounts_.begin(), width_, &payoffs[row * stride_]);
        }
        return payoffs;
    }

    /// Empty unless an exercise boundary passes near. The nodes are those on the spot's side of any ridge.
    std::optional<PlaneLocal> readOnHeldSide(Sheet payoffs) {
        std::size_t first = 0;
        std::size_t end = width_;
        if (const std::optional<std::size_t> equal = nodes_.equalAt; equal && isExercisedToday(*equal))
            nodes_.ratios[*equal] <= 0 ? first = *equal : end = *equal + 1;
        std::optional<PlaneLocal> local;
        TodaysSlice slice(nodes_.ratios, nodes_.commons,
                          [&](Sheet continued) { return Reading{local.emplace(read(continued.data)).value}; });
        return NodesAtSpot(slice, {&values_[rowAt(0)], stride_}, payoffs, 0, first, end).readOnHeldSide()
                   ? local
                   : std::nullopt;
    }

    /// The value meets the payoff with the same slopes, so on the held side its excess rises towards the held nodes.
    [[nodiscard]] bool isOnHeldSide(const PlaneLocal& held, Sheet payoffs) const {
        constexpr double shift = 1e-6;
        const double alongRatio = held.slopes[0] - (exerciseValue(shift, 0) - exerciseValue()) / shift;
        const double alongCommon = held.slopes[1] - (exerciseValue(0, shift) - exerciseValue()) / shift;
        const std::size_t middle = placeOfToday(nodes_.commons);
        const std::size_t today = placeOfToday(nodes_.ratios);
        double rise = 0;
        bool areAllHeld = true;
        for (std::size_t row = middle - 1; row <= middle + 1; ++row) {
            for (std::size_t i = today - 2; i <= today + 1; ++i) {
                const bool isHeld = payoffs[row][i] == 0 || values_[rowAt(row) + i] > payoffs[row][i];
                rise += (isHeld ? 1 : -1) * (alongRatio * nodes_.ratios[i] + alongCommon * nodes_.commons[row]);
                areAllHeld &= isHeld;
            }
        }
        return areAllHeld || rise > 0;
    }

    void readToday() {
        PlaneLocal local = read(&values_[rowAt(0)]);
        bool exercises = exercisesAtOnce(local.value);
        const double price = exercises ? exerciseValue() : local.value;
        const bool isOnRidge = nodes_.equalAt && nodes_.ratios[*nodes_.equalAt] == 0;
        if (rights_.always && !(isOnRidge && exercises)) {
            std::vector<double> payoffs = payoffsToday();
            if (const std::optional<PlaneLocal> held = readOnHeldSide({payoffs.data(), stride_})) {
                local = *held;
                exercises = !isOnHeldSide(local, {payoffs.data(), stride_}) && exerciseValue() != 0;
            }
        }
        today_ = exercises ? exercisedOnTwoAssets(leg_, readsGreeks_) : Estimate{.price = price};
        // The true boundary may lie a cell away, while the payoff would seem to be a price that has converged.
        // The gain grows as the square of the distance, so this is the gain half a cell from the boundary.
        if (rights_.always && today_.price == exerciseValue()) today_.raisedBy = gainNearby() / 4;
        if (readsGreeks_ && !exercises)
            today_.greeks = heldGreeksOnTwoAssets(leg_, local, {{{1, -axes_.loadings[1]}, {-1, axes_.loadings[0]}}});
    }

    [[nodiscard]] Estimate estimate() const override { return today_; }

    Problem leg_;
    TwoAssetAxes axes_;
    TwoAssetNodes nodes_;
    GridTimes times_;
    Payout payout_;
    ExerciseRights rights_;
    bool readsGreeks_;
    std::function<void(const SheetRow&)> watcher_;
    std::size_t width_;
    std::size_t stride_;
    std::vector<Stencil> alongRatio_;
    std::vector<Stencil> alongCommon_;
    Tridiagonal solver_;
    Estimate today_;
    // These three are sheets, with a row for each common move.
    std::vector<double> values_;
    std::vector<double> carried_;
    std::vector<double> multipliers_;
    // The rest are rows.
    std::vector<double> rightSide_;
    std::vector<double> amounts_;
    Pair prices_;
    Pair rowPrices_ = pricesAt(nodes_.ratios);
};

}  // namespace

Refusal whyNoTwoAssetGrid(const Problem& leg) {
    // With more drift, in standard deviations, the central differences of a coarse grid would ripple.
    constexpr double mostDrift = 4;
    // Each variable must have this share of the other's volatility, and this standard deviation.
    constexpr double leastShare = 0.01;
    constexpr double leastDeviation = 1e-4;
    // Beyond this standard deviation of a log price, the payoff grows too fast from one node to the next.
    constexpr double widestDeviation = 2;

    if (Refusal refusal = refuseUnlessFlat(leg, "A grid on two assets")) return refusal;
    if (const Description description = describe(leg.contract); !description.isPlain() || description.isPathDependent())
        return unsupported("A grid on two assets forgets the path, so it has no average or extreme to pay on.");
    if (payoffJumps(leg.contract)) return unsupported("A grid on two assets cannot follow a jump in the payoff.");
    if (leg.widestLogDeviation() > widestDeviation)
        return unsupported("A grid on two assets takes volatility × √expiry up to 2.");
    const TwoAssetAxes axes = TwoAssetAxes::of(leg);
    const double rootTime = std::sqrt(leg.timeLeft());
    const auto [least, most] = std::minmax(axes.ratioVolatility, axes.commonVolatility);
    if (least < leastShare * most || least * rootTime < leastDeviation ||
        std::abs(axes.ratioDrift) * rootTime > mostDrift * axes.ratioVolatility)
        return unsupported("A grid on two assets needs each price to have more randomness of its own than this.");
    return std::nullopt;
}

JobPtr<Estimate> solveTwoAssetGrid(const Problem& leg, const Problem& frame, const GridSize& size, bool readsGreeks,
                                   std::function<void(const SheetRow&)> watcher) {
    GridTimes grid = GridTimes::over(gridDatesOf(frame), size, rightsOf(frame.contract).always);
    // The splitting blurs an exercise boundary over the spread of one step, so the steps shorten towards today.
    for (int halving = 0; rightsOf(frame.contract).always && halving < halvingsToToday; ++halving) {
        grid.times.insert(grid.times.begin() + 1, grid.times[1] / 2);
        grid.implicitness.insert(grid.implicitness.begin(), 1);
    }
    return std::make_unique<TwoAssetGrid>(leg, TwoAssetNodes::of(frame, size), std::move(grid), readsGreeks,
                                          std::move(watcher));
}

}  // namespace optionscope

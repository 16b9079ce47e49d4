#include "optionscope/methods/trees/two_asset_tree.hpp"

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"
#include "optionscope/methods/rollback/calendar.hpp"
#include "optionscope/methods/rollback/two_asset_greeks.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

namespace {

/// For the Greeks, a tree has this many more nodes on each side of every step, and so a patch of them today.
constexpr int patchReach = 2;

/// Empty if the two coins move the prices so much alike that the patch cannot tell one asset's slopes from the other's.
std::optional<AxisMoves> headsPerLogPrice(const JointMoves& moves) {
    const auto& [one, other] = moves.assets;
    const double area = one.first * other.second - one.second * other.first;
    const std::array lengths{std::hypot(one.first, one.second), std::hypot(other.first, other.second)};
    if (std::min(lengths[0], lengths[1]) < 1e-5 || std::abs(area) < 0.1 * lengths[0] * lengths[1]) return std::nullopt;
    return AxisMoves{{{other.second / area, -other.first / area}, {-one.second / area, one.first / area}}};
}

class JointRollback final : public BackwardJob {
public:
    JointRollback(const Problem& leg, const TwoAssetTree& method, bool readsGreeks,
                  std::function<void(const JointRowView&)> watcher)
        : BackwardJob(method.steps),
          leg_(leg),
          steps_(method.steps),
          spare_(readsGreeks ? patchReach : 0),
          moves_(JointMoves::of(leg, method)),
          spots_{leg.market.spot[0], leg.market.spot[1]},
          discount_(leg.market.discount(leg.timeLeft() / steps_)),
          margin_(3.8 + leg.widestLogDeviation() / 2),
          calendar_(leg, steps_),
          payout_(describe(leg.contract).first().payoff.payout),
          exercisable_(calendar_.marks(rightsOf(leg.contract), expiryOf(leg.contract))),
          watcher_(std::move(watcher)),
          stride_(steps_ + 2 * spare_ + 2 + laneCount),
          values_(stride_ * (steps_ + 2 * spare_ + 2)),
          amounts_(stride_) {
        for (std::size_t asset = 0; asset < 2; ++asset) {
            for (int j = 0; j <= 2 * spare_ + std::min<double>(steps_, 2 * margin_ * std::sqrt(steps_) + 3); ++j)
                ratios_.at(asset).push_back(std::exp(j * moves_.assets.at(asset).second));
            prices_.at(asset).resize(steps_ + 2 * spare_ + 1);
        }
    }

private:
    /// The counts of heads that are kept. The rest have a chance below 1e-12 (Hoeffding 1963), so their stale values do
    /// no harm.
    [[nodiscard]] std::array<int, 2> keptAt(int step, double headsChance) const {
        const double reach = margin_ * std::sqrt(step);
        return {std::max(0, static_cast<int>(headsChance * step - reach)),
                std::min(step, static_cast<int>(headsChance * step + reach) + 1) + 2 * spare_};
    }

    double visit(int step) override {
        const auto& chances = moves_.chances;
        const std::array rows = keptAt(step, chances[1][0] + chances[1][1]);
        const std::array columns = keptAt(step, chances[0][1] + chances[1][1]);
        const std::size_t count = columns[1] - columns[0] + 1;
        const std::array weights{discount_ * chances[0][0], discount_ * chances[0][1], discount_ * chances[1][0],
                                 discount_ * chances[1][1]};
        const bool pays = step == steps_ || exercisable_[step];
        for (int i = rows[0]; i <= rows[1]; ++i) {
            double* row = &values_[i * stride_ + columns[0]];
            const double* next = row + stride_;
            for (std::size_t j = 0; j < count; j += laneCount) {
                lanes::store(row + j, weights[0] * lanes::load(row + j) + weights[1] * lanes::load(row + j + 1) +
                                          weights[2] * lanes::load(next + j) + weights[3] * lanes::load(next + j + 1));
            }
            if (!pays && !watcher_) continue;
            JointRowView view{step,
                              {pricesOf(0, step, i, columns[0], count), pricesOf(1, step, i, columns[0], count)},
                              {row, count},
                              {}};
            if (pays) {
                payout_({calendar_.dateAt(step), view.prices}, amounts_);
                view.exercise = {amounts_.data(), count};
                lanes::transform(step == steps_ ? view.exercise : view.values, view.exercise, {row, count}, lanes::max);
            }
            if (watcher_) watcher_(view);
        }
        return (pays ? 8.0 : 2.0) * static_cast<double>(count) * (rows[1] - rows[0] + 1);
    }

    std::span<const double> pricesOf(std::size_t asset, int step, int i, int firstJ, std::size_t count) {
        const JointMoves::Asset& moves = moves_.assets.at(asset);
        const std::span<double> prices(prices_.at(asset).data(), count);
        const double first = spots_.at(asset) * std::exp(step * moves.drift + (i - spare_) * moves.first +
                                                         (firstJ - spare_) * moves.second);
        lanes::transform({ratios_.at(asset).data(), count}, prices, [first](Lanes ratio) { return first * ratio; });
        return prices;
    }

    /// Today, this many heads from the spot.
    [[nodiscard]] double valueAt(int i, int j) const { return values_[(spare_ + i) * stride_ + spare_ + j]; }

    [[nodiscard]] bool isExercisedAt(int i, int j) const {
        const auto& [one, other] = moves_.assets;
        const double paid =
            payoffOnTwoAssets(leg_, {i * one.first + j * one.second, i * other.first + j * other.second});
        return exercisable_[0] && paid > 0 && valueAt(i, j) <= paid * (1 + 1e-12);
    }

    /// The middle of the nearest nine nodes that are all held, since gamma jumps at an exercise boundary.
    [[nodiscard]] std::array<int, 2> heldCentre() const {
        constexpr std::array<std::array<int, 2>, 9> around{
            {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};
        for (const std::array<int, 2>& centre : around) {
            const auto isExercised = [&](const std::array<int, 2>& by) {
                return isExercisedAt(centre[0] + by[0], centre[1] + by[1]);
            };
            if (std::none_of(around.begin(), around.end(), isExercised)) return centre;
        }
        return {};
    }

    [[nodiscard]] PlaneLocal heldReading() const {
        const std::array centre = heldCentre();
        const auto at = [&](int i, int j) { return valueAt(centre[0] + i, centre[1] + j); };
        PlaneLocal local{.value = valueAt(0, 0),
                         .curvatures = {at(1, 0) - 2 * at(0, 0) + at(-1, 0), at(0, 1) - 2 * at(0, 0) + at(0, -1)},
                         .cross = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4};
        local.slopes = {(at(1, 0) - at(-1, 0)) / 2 - centre[0] * local.curvatures[0] - centre[1] * local.cross,
                        (at(0, 1) - at(0, -1)) / 2 - centre[1] * local.curvatures[1] - centre[0] * local.cross};
        return local;
    }

    [[nodiscard]] Estimate estimate() const override {
        Estimate estimate{.price = valueAt(0, 0)};
        if (spare_ > 0 && isExercisedAt(0, 0)) {
            estimate = exercisedOnTwoAssets(leg_, true);
        } else if (spare_ > 0) {
            estimate.greeks = heldGreeksOnTwoAssets(leg_, heldReading(), headsPerLogPrice(moves_).value());
        }
        calendar_.warnOfMovedDates(estimate);
        return estimate;
    }

    Problem leg_;
    int steps_;
    int spare_;  ///< nodes on each side, by which the counts of heads are raised
    JointMoves moves_;
    std::array<double, 2> spots_;
    double discount_;
    double margin_;
    Calendar calendar_;
    Payout payout_;
    std::vector<bool> exercisable_;
    std::function<void(const JointRowView&)> watcher_;
    std::size_t stride_;
    std::vector<double> values_;
    std::vector<double> amounts_;
    std::array<std::vector<double>, 2> ratios_;  ///< of each price in a row to the first
    std::array<std::vector<double>, 2> prices_;
};

/// For a tree whose patch gives no slopes.
JobPtr<Estimate> startWithShiftedSpots(const Problem& leg, const TwoAssetTree& method, double bumpSize) {
    const double nodeSize = std::min(2 / std::sqrt(method.steps) * std::max(1.0, 2 * leg.widestLogDeviation()), 1.0);
    const double twoSteps = 2 * leg.timeLeft() / method.steps;
    const WantedGreeks withoutTheta{Greek::delta, Greek::gamma, Greek::vega, Greek::rho};
    JobPtr<Estimate> bumped = priceWithBumps(
        Bumps(leg, twoSteps > 0 ? withoutTheta : WantedGreeks(true), bumpSize, Bumps::Style::smooth, nodeSize),
        [method](const Problem& own) { return rollBackTwoAssets(own, method); });
    if (twoSteps == 0) return bumped;
    // Theta is from a tree that starts two steps earlier, so that every date keeps its step.
    return chainedJob(std::move(bumped), 0.9, [=](const Estimate& today) {
        return convertedJob(rollBackTwoAssets(leg.withThetaShift(twoSteps), {method.steps + 2, method.construction}),
                            [=](const Estimate& earlier) {
                                Estimate estimate = today;
                                estimate.greeks.value().theta = (today.price - earlier.price) / twoSteps;
                                return estimate;
                            });
    });
}

}  // namespace

JointMoves JointMoves::of(const Problem& leg, const TwoAssetTree& method) {
    const double length = leg.timeLeft() / method.steps;
    const double rho = flatCorrelationOf(leg)[0][1];
    std::array<double, 2> mean{};
    std::array<double, 2> move{};
    for (std::size_t asset = 0; asset < 2; ++asset) {
        const FlatMarket market = flatMarketOf(leg, asset);
        mean.at(asset) = market.drift() / method.steps;
        move.at(asset) = market.volatility * std::sqrt(length);
    }
    // An asset whose two coins move it by these amounts either way.
    const auto swinging = [](double centre, double first, double second) {
        return Asset{centre - first - second, 2 * first, 2 * second};
    };
    if (method.construction == Construction::adjustedProbabilities) {
        const double alike = (1 + rho) / 4;
        return {{swinging(mean[0], move[0], 0), swinging(mean[1], 0, move[1])},
                {{{alike, 0.5 - alike}, {0.5 - alike, alike}}}};
    }
    // The transform divides by each volatility. With a certain asset there is no correlation to take out.
    if (method.construction == Construction::nonrectangular || std::min(move[0], move[1]) < 1e-4 * std::sqrt(length) ||
        length == 0) {
        return {{swinging(mean[0], move[0], 0), swinging(mean[1], rho * move[1], std::sqrt(1 - rho * rho) * move[1])},
                {{{0.25, 0.25}, {0.25, 0.25}}}};
    }
    // The sum and the difference of the two log prices, each over its own move, have their first two moments matched.
    std::array<double, 2> jump{};
    std::array<double, 2> heads{};
    for (std::size_t mix = 0; mix < 2; ++mix) {
        const double sign = mix == 0 ? 1 : -1;
        const double drift = mean[0] / move[0] + sign * mean[1] / move[1];
        jump.at(mix) = std::sqrt(2 * (1 + sign * rho) + drift * drift);
        heads.at(mix) = jump.at(mix) > 0 ? (1 + drift / jump.at(mix)) / 2 : 0.5;
    }
    return {{swinging(0, move[0] * jump[0] / 2, move[0] * jump[1] / 2),
             swinging(0, move[1] * jump[0] / 2, -move[1] * jump[1] / 2)},
            {{{(1 - heads[0]) * (1 - heads[1]), (1 - heads[0]) * heads[1]},
              {heads[0] * (1 - heads[1]), heads[0] * heads[1]}}}};
}

JobPtr<Estimate> rollBackTwoAssets(const Problem& leg, const TwoAssetTree& method,
                                   std::function<void(const JointRowView&)> watcher, bool readsGreeks) {
    JobPtr<Estimate> job = std::make_unique<JointRollback>(leg, method, readsGreeks, std::move(watcher));
    const JointMoves moves = JointMoves::of(leg, method);
    for (std::size_t asset = 0; asset < 2; ++asset) {
        const JointMoves::Asset& own = moves.assets.at(asset);
        double meanGrowth = 0;
        for (int move = 0; move < 4; ++move)
            meanGrowth += moves.chances.at(move / 2).at(move % 2) *
                          std::exp(own.drift + (move > 1 ? own.first : 0) + (move % 2) * own.second);
        job = withForwardCheck(std::move(job), leg, asset, meanGrowth, method.steps);
    }
    return job;
}

Refusal TwoAssetTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (leg.market.assetCount() != 2) return unsupported("This tree is for two assets.");
        if (Refusal refusal = refuseForTree(leg, "This tree")) return refusal;
        if (const Description description = describe(leg.contract);
            !description.isPlain() || description.isPathDependent())
            return unsupported("This tree forgets the path, so it has no average or extreme to pay on.");
        const JointMoves moves = JointMoves::of(leg, *this);
        for (const JointMoves::Asset& asset : moves.assets) {
            if ((std::abs(asset.first) + std::abs(asset.second)) * std::min<double>(steps, 20 * std::sqrt(steps)) < 600)
                continue;
            return Error(ErrorCode::limit, "method.construction",
                         "The outermost prices would overflow: the volatilities are too high, or too unlike, for this "
                         "construction.");
        }
        return std::nullopt;
    });
}

JobPtr<Estimate> TwoAssetTree::start(const Problem& problem, bool greeks) const {
    return startByLegs(problem, [greeks, method = *this](const Problem& leg) {
        if (!greeks) return rollBackTwoAssets(leg, method);
        constexpr double bumpSize = 0.1;
        if (!headsPerLogPrice(JointMoves::of(leg, method)))
            return withoutGreeksAtJumps(startWithShiftedSpots(leg, method, bumpSize), leg, {});
        const Pricer read = [method](const Problem& own) {
            return rollBackTwoAssets(own, method, {}, headsPerLogPrice(JointMoves::of(own, method)).has_value());
        };
        return withoutGreeksAtJumps(priceWithBumps(Bumps(leg, {Greek::vega, Greek::rho}, bumpSize), read), leg, {});
    });
}

}  // namespace optionscope

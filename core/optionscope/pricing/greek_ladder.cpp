#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/ladder.hpp"

namespace optionscope {
namespace {

/// In shares of the route's limit: one asset's shifts may reach any rung that the price may.
constexpr double mostWorkOfShifts = 5;

/// A Greek that is nearly within its tolerance is not worth a run of more than a tenth of a second or so.
constexpr double noticeableWork = 0.05;
constexpr double slackWhenCostly = 1.8;

/// A Fourier rollback reads its slopes a sixteenth of a deviation apart on every rung, which leaves this share of them.
constexpr double readingError = 2e-6;

/// A slope converges less evenly than a price. This figure is empirical.
constexpr double fastestFall = 3.3;

/// A difference divides a grid's roughness by its shift, so on fine grids the shifts narrow more slowly than the cells.
double coarsenessOn(int rung) { return std::exp2((firstJudgedRung - rung) / (rung > firstJudgedRung ? 2.0 : 1.0)); }

/// Each Greek climbs only as far as it needs. The shifts narrow from rung to rung, so the changes show their bias too.
class GreekLadder final : public GreekRoute {
public:
    GreekLadder(Problem problem, Ladder ladder, std::span<const Estimate> runs)
        : problem_(std::move(problem)), ladder_(std::move(ladder)) {
        ladder_.convergence.fall = std::min(ladder_.convergence.fall, fastestFall);
        ladder_.convergence.scatters = true;
        for (std::size_t rung = 0; rung < runs.size(); ++rung) take(rung, {}, runs[rung]);
    }

    [[nodiscard]] std::optional<RunSettings> next(const GreekTolerance& tolerance) const override {
        std::vector<Greek> open;
        const Estimate soFar = judged();
        for (const Greek greek : allGreeks) {
            if (climbOf(greek).isLeftOut || !mayClimb(greek)) continue;
            const bool isCostly = workOf(greek) > noticeableWork;
            // An exercise boundary scatters a coarse run's Greeks, so two of them may agree by chance.
            const bool trustsTwoRungs = isCostly && !exercisesEarly(problem_.contract);
            if (nextRung(greek) < firstJudgedRung + (trustsTwoRungs ? 0 : 1) ||
                !tolerance.isMet(greek, soFar, isCostly ? slackWhenCostly : 1))
                open.push_back(greek);
        }
        if (open.empty()) return std::nullopt;
        int rung = nextRung(open.front());
        for (const Greek greek : open) rung = std::min(rung, nextRung(greek));
        WantedGreeks wanted = WantedGreeks::atNoCost().coarsened(coarsenessOn(rung));
        for (const Greek greek : open) {
            if (nextRung(greek) == rung) wanted.add(greek);
        }
        return RunSettings{ladder_.method(rung), wanted};
    }

    void record(const RunSettings& run, const Estimate& estimate) override {
        const auto isWanted = [&](Greek greek) { return run.greeks.contains(greek); };
        take(nextRung(*std::find_if(allGreeks.begin(), allGreeks.end(), isWanted)), run.greeks, estimate);
    }

    [[nodiscard]] std::optional<Estimate> found() const override {
        const auto isJudged = [&](Greek greek) {
            return climbOf(greek).isLeftOut || nextRung(greek) >= firstJudgedRung;
        };
        return std::all_of(allGreeks.begin(), allGreeks.end(), isJudged) ? std::optional(judged()) : std::nullopt;
    }

private:
    /// One Greek's values for each asset, on the rungs from the first.
    struct Climb {
        std::vector<std::vector<double>> values{};
        /// What the last run knew that its changes would not show.
        std::vector<double> unseenErrors{};
        /// On how many of the last rungs the holder exercised today.
        int timesExercised = 0;
        bool isAtNoCost = false;
        bool isLeftOut = false;
    };

    [[nodiscard]] const Climb& climbOf(Greek greek) const { return climbs_.at(static_cast<std::size_t>(greek)); }
    [[nodiscard]] int nextRung(Greek greek) const { return static_cast<int>(climbOf(greek).values.size()); }

    /// That of the Greek's next rung, as a share of the route's limit.
    [[nodiscard]] double workOf(Greek greek) const {
        // A difference takes up to two more pricings, for each asset, and vega and rho usually climb together.
        const double pricings =
            climbOf(greek).isAtNoCost ? 1 : 3 + 2 * static_cast<double>(problem_.market.assetCount());
        return pricings * ladder_.work(nextRung(greek));
    }

    [[nodiscard]] bool mayClimb(Greek greek) const {
        const int rung = nextRung(greek);
        if (rung < firstJudgedRung) return true;
        const double share = ladder_.convergence.shareOfWorkForGreeks;
        const bool isWithinLimit =
            workOf(greek) <= share * mostWorkOfShifts && (rung == firstJudgedRung || ladder_.work(rung) <= share);
        return isWithinLimit && !whyNot(ladder_.method(rung), problem_);
    }

    void take(std::size_t rung, const WantedGreeks& wanted, const Estimate& estimate) {
        scale_ = scaleOf(problem_, estimate);
        for (const Greek greek : allGreeks) {
            Climb& climb = climbs_.at(static_cast<std::size_t>(greek));
            const std::vector<double> values = estimate.greeks.value_or(Greeks{})[greek];
            if (values.empty() && wanted.contains(greek)) climb.isLeftOut = true;
            if (values.empty() || climb.values.size() != rung) continue;
            if (rung == 0) climb.isAtNoCost = !wanted.contains(greek);
            climb.values.push_back(values);
            climb.unseenErrors = estimate.unseenGreekErrors.value_or(Greeks{})[greek];
            climb.timesExercised = estimate.isExercisedToday ? climb.timesExercised + 1 : 0;
        }
        for (const Warning& warning : warningsOf(estimate)) {
            if (warning.code == WarningCode::greeksLeftOut) warnings_.warn(warning.code, warning.sentence);
        }
    }

    /// Those Greeks that have at least two rungs.
    [[nodiscard]] Estimate judged() const {
        Estimate estimate = warnings_;
        Greeks greeks;
        Greeks errors;
        for (const Greek greek : allGreeks) {
            const Climb& climb = climbOf(greek);
            if (climb.isLeftOut || climb.values.size() < 2) continue;
            for (std::size_t asset = 0; asset < climb.values.back().size(); ++asset) {
                greeks.set(greek, asset, climb.values.back()[asset]);
                errors.set(greek, asset, errorOf(climb, greek, asset));
            }
        }
        estimate.greeks = std::move(greeks);
        estimate.greekErrorEstimates = std::move(errors);
        return estimate;
    }

    [[nodiscard]] double errorOf(const Climb& climb, Greek greek, std::size_t asset) const {
        std::vector<double> values;
        values.reserve(climb.values.size());
        for (const std::vector<double>& rung : climb.values) values.push_back(rung.at(asset));
        const bool isPayoffs = climb.timesExercised > firstJudgedRung;
        // The first rung may be too coarse to say much of the third's error.
        if (values.size() == firstJudgedRung + 1 && values[0] != values[1]) {
            const double regular =
                ladder_.convergence.fall * std::abs((values[2] - values[1]) / (values[1] - values[0]));
            values[0] =
                std::lerp(values[1], values[0], std::clamp(regular, ladder_.convergence.firstChangeWeight, 1.0));
        }
        return errorFromChanges(values, ladder_.convergence) +
               (asset < climb.unseenErrors.size() ? climb.unseenErrors[asset] : 0) +
               (isPayoffs ? 0
                          : readingError * std::abs(values.back()) +
                                ladder_.convergence.floor * scale_ / naturalMoveOf(greek, asset, problem_));
    }

    Problem problem_;
    Ladder ladder_;
    std::array<Climb, allGreeks.size()> climbs_{};
    double scale_ = 0;
    Estimate warnings_;
};

}  // namespace

GreekRoutePtr climbForGreeks(const Problem& problem, Ladder ladder, std::span<const Estimate> runs) {
    return std::make_unique<GreekLadder>(problem, std::move(ladder), runs);
}

}  // namespace optionscope

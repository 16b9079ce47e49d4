#include "optionscope/pricing/slopes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "optionscope/math/moments.hpp"

namespace optionscope {
namespace {

// Steps, as shares of a move's scale. Two sizes are extrapolated, so the bias is of fourth order, and a step can be
// wide enough to pass over a method's roughness.
constexpr double exactStep = 2e-3;
constexpr double gridStep = 0.02;
/// About the distance between the nodes of a tree of 400 steps.
constexpr double treeStep = 0.1;
/// A simulation takes one size, whose bias of about 0.04% is lost in its noise.
constexpr double simulationStep = 0.05;

/// A simulation is split into independent batches, whose spread gives the slope's standard error.
constexpr int slopeBatches = 8;

/// A step that finds no room, or spans a kink, is divided by this and tried again.
constexpr double stepDivisor = 8;
constexpr int mostTriesForRoom = 5;
constexpr int mostTriesAtKink = 3;
/// A smooth function's two sizes of step disagree by about the step's square. This many times that shows a kink.
constexpr double kinkFactor = 25;

/// The price is smooth in an input only while these stay the same.
struct Regime {
    std::vector<WarningCode> events;
    std::vector<std::size_t> dividendCounts;

    bool operator==(const Regime&) const = default;
};

/// Empty if the request is refused.
std::optional<Regime> regimeOf(const RequestMove& move, double by, const HeldMethod& method) {
    Regime regime;
    Request request;
    try {
        request = move.requestAt(by);
        for (const Warning& warning : validate(request)) {
            if (warning.code == WarningCode::barrierHit || warning.code == WarningCode::extremePassed)
                regime.events.push_back(warning.code);
        }
        if (!method.takes(request.problem())) return std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
    for (const Leg& leg : legsOf(request.contract)) {
        const double horizon = horizonOf(asContract(leg.contract));
        const std::vector<Dividend>& dividends = request.market.dividends;
        regime.dividendCounts.push_back(std::count_if(dividends.begin(), dividends.end(),
                                                      [=](const Dividend& each) { return each.time <= horizon; }));
    }
    return regime;
}

/// A central difference, or a one-sided one in the direction of its step. Both are of second order.
struct StepPattern {
    double step = 0;
    bool isCentral = true;
};

class Differences {
public:
    Differences(Script& script, const HeldMethod& method, const RequestMove& move, const std::vector<Measure>& measures)
        : script_(script), method_(method), move_(move), measures_(measures) {}

    Slopes slopes() {
        if (method_.isRandom()) return simulated();
        const bool isTree = method_.treeSteps() > 0;
        const double share = method_.isExact() ? exactStep : isTree ? treeStep : gridStep;
        script_.beginPhase(1, 4);
        std::optional<StepPattern> pattern = findRoom(share * move_.scale, 2);
        if (!pattern) return Slopes(measures_.size());
        Slopes best = extrapolated(*pattern);
        // Within one of a tree's ripples, small steps would agree on the wrong slope.
        for (int tries = 0; tries < mostTriesAtKink && !isTree; ++tries) {
            const auto spansKink = [share](const std::optional<Slope>& slope) {
                return slope && slope->error > kinkFactor * share * share * std::abs(slope->value);
            };
            if (std::none_of(best.begin(), best.end(), spansKink)) break;
            pattern->step /= stepDivisor;
            if (!keepBetter(best, extrapolated(*pattern))) break;
        }
        return best;
    }

private:
    using Values = std::vector<std::optional<double>>;

    static bool keepBetter(Slopes& best, const Slopes& others) {
        bool isBetter = false;
        for (std::size_t i = 0; i < best.size(); ++i) {
            if (!best[i] || !others[i] || others[i]->error >= best[i]->error) continue;
            best[i] = others[i];
            isBetter = true;
        }
        return isBetter;
    }

    /// For differences with up to `widest` times the step.
    std::optional<StepPattern> findRoom(double step, double widest) {
        const auto reaches = [&](double by) {
            return script_.test([&] { return regimeOf(move_, by, method_) == regimeOf(move_, 0, method_); });
        };
        for (int tries = 0; tries < mostTriesForRoom; ++tries, step /= stepDivisor) {
            if (reaches(widest * step) && reaches(-widest * step)) return StepPattern{step, true};
            // At half the step it reaches as far as a central difference.
            for (const double side : {1, -1}) {
                if (reaches(side * widest * step)) return StepPattern{side * step / 2, false};
            }
        }
        return std::nullopt;
    }

    const Priced& pricedAt(const HeldMethod& method, double by) {
        const auto known = std::find_if(priced_.begin(), priced_.end(), [by](auto each) { return each.first == by; });
        if (known != priced_.end()) return *known->second;
        return *priced_.emplace_back(by, &script_.price([&] { return method.start(move_.requestAt(by)); })).second;
    }

    Values difference(const HeldMethod& method, StepPattern pattern) {
        using Point = std::pair<double, double>;  // an offset in steps, and its weight
        const std::vector<Point> points = pattern.isCentral ? std::vector<Point>{{1, 0.5}, {-1, -0.5}}
                                                            : std::vector<Point>{{0, -1.5}, {1, 2}, {2, -0.5}};
        Values sums(measures_.size(), 0.0);
        std::vector<double> sizes(measures_.size());
        for (const auto& [offset, weight] : points) {
            const Priced& priced = pricedAt(method, offset * pattern.step);
            for (std::size_t i = 0; i < sums.size(); ++i) {
                const std::optional<double> value = priced.result ? measures_[i](*priced.result) : std::nullopt;
                sums[i] = sums[i] && value ? std::optional(*sums[i] + weight * *value) : std::nullopt;
                sizes[i] += std::abs(weight * value.value_or(0));
            }
        }
        for (std::size_t i = 0; i < sums.size(); ++i) {
            if (!sums[i]) continue;
            const bool isRounding = std::abs(*sums[i]) <= 64 * std::numeric_limits<double>::epsilon() * sizes[i];
            sums[i] = isRounding ? 0 : *sums[i] / pattern.step;
        }
        return sums;
    }

    /// Richardson's extrapolation from a step and its double.
    Slopes extrapolated(StepPattern pattern) {
        const Values fine = difference(method_, pattern);
        const Values coarse = difference(method_, {2 * pattern.step, pattern.isCentral});
        Slopes slopes(fine.size());
        for (std::size_t i = 0; i < slopes.size(); ++i) {
            if (!fine[i] || !coarse[i]) continue;
            const double change = *fine[i] - *coarse[i];
            // A tree's ripples are no power of the step, so there is nothing to extrapolate.
            slopes[i] = method_.treeSteps() > 0 ? Slope{*fine[i], std::abs(change)}
                                                : Slope{*fine[i] + change / 3, std::abs(change) / 3};
        }
        return slopes;
    }

    Slopes simulated() {
        script_.beginPhase(1, 2 * slopeBatches);
        Slopes slopes(measures_.size());
        const std::optional<StepPattern> pattern = findRoom(simulationStep * move_.scale, 1);
        if (!pattern) return slopes;
        std::vector<Moments> moments(measures_.size());
        for (int batch = 0; batch < slopeBatches; ++batch) {
            priced_.clear();
            const Values values = difference(method_.batch(batch, slopeBatches), *pattern);
            for (std::size_t i = 0; i < values.size(); ++i) {
                if (values[i]) moments[i].merge({1, *values[i], 0});
            }
        }
        for (std::size_t i = 0; i < slopes.size(); ++i) {
            if (moments[i].count == slopeBatches) slopes[i] = {moments[i].mean, moments[i].standardError()};
        }
        return slopes;
    }

    Script& script_;
    const HeldMethod& method_;
    const RequestMove& move_;
    const std::vector<Measure>& measures_;
    std::vector<std::pair<double, const Priced*>> priced_;  ///< by the size of the move
};

}  // namespace

JobPtr<Slopes> startSlopes(const HeldMethod& method, RequestMove move, std::vector<Measure> measures) {
    return scriptedJob<Slopes>([method, move = std::move(move), measures = std::move(measures)](Script& script) {
        return Differences(script, method, move, measures).slopes();
    });
}

double relativeScaleOf(const Problem& problem, std::size_t asset) {
    return std::clamp(problem.logDeviation(asset), 1e-3, 0.5);
}

double rateScaleOf(const Problem& problem, std::size_t asset) {
    // Early exercise bends the price on the scale of the rate itself, which is seldom above a tenth.
    return std::min(relativeScaleOf(problem, asset) / std::max(horizonOf(problem.contract), 1e-9), 0.1);
}

}  // namespace optionscope

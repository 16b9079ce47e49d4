#include "optionscope/analysis/draft_greek.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/greek_route.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/pricing/rounding.hpp"

namespace optionscope {
namespace {

template <class T>
concept HasSteps = std::same_as<decltype(T::steps), int>;

/// A tree whose moves may be given, and then mean something else with other steps.
template <class T>
concept HasGivenMoves = std::same_as<decltype(T::up), double>;

constexpr double standardErrorsOfDraft = 3;
/// The change from half the resolution equals the error of a method of first order, and this leaves a margin. A grid is
/// mostly of second order, which is margin enough.
double errorPerChangeOf(const Method& method) { return std::holds_alternative<FiniteDifference>(method) ? 1 : 1.5; }

/// Empty if the method has no resolution to halve.
std::optional<Method> halvedMethod(const Method& method, const Problem& problem) {
    // The fields' least number of nodes or dates.
    constexpr int fewest = 8;
    return std::visit(
        [&]<class T>(T held) -> std::optional<Method> {
            if constexpr (std::is_same_v<T, FiniteDifference>) {
                held.spaceSteps = std::max(held.spaceSteps.value() / 2, fewest);
                if (held.varianceSteps) held.varianceSteps = std::max(*held.varianceSteps / 2, fewest);
                T quicker = held;
                quicker.timeSteps = (held.timeSteps.value() + 1) / 2;
                // Dates and jumps may need all the steps in time.
                return whyNot(quicker, problem) ? held : quicker;
            } else if constexpr (std::is_same_v<T, Fourier>) {
                if (!held.points) return std::nullopt;
                *held.points /= 2;
                if (held.dates) held.dates = std::max(*held.dates / 2, fewest);
                return held;
            } else if constexpr (std::is_same_v<T, BasketQuadrature>) {
                // Any fewer nodes would say little of the draft's, and a few more cost little.
                return BasketQuadrature{held.nodes + 1};
            } else if constexpr (!T::capabilities.simulates && HasSteps<T>) {
                if constexpr (HasGivenMoves<T>) {
                    if (held.tree == Tree::custom) return std::nullopt;
                }
                held.steps = held.steps < 4 ? 2 * held.steps : held.steps / 2;
                return held;
            }
            return std::nullopt;
        },
        method);
}

JobPtr<Drafted> startOneGreek(const Request& request, Greek greek, std::size_t asset, double coarseness) {
    const auto read = [=](const Result& result) -> Drafted {
        const std::optional<double> value = result.greeks.value_or(Greeks{}).of(greek, asset);
        if (!value || !std::isfinite(*value)) return {};
        const std::optional<double> noise = result.greekStandardErrors.value_or(Greeks{}).of(greek, asset);
        return {value, noise ? std::optional(standardErrorsOfDraft * *noise) : std::nullopt};
    };
    try {
        if (isFurther(greek))
            return convertedJob(
                startPricing({request.market, request.model, request.contract, request.method, true, true}), read);
        validate(request);
        const Problem problem = request.problem();
        // The rounding of every Greek is judged by delta.
        const WantedGreeks wanted = WantedGreeks{Greek::delta, greek}.coarsened(coarseness);
        return convertedJob(startMethod(request.method, problem, wanted), [=](Result result) {
            clearRoundingNoise(result, problem);
            Drafted drafted = read(result);
            if (drafted.value && result.errorEstimate && !std::holds_alternative<Formula>(result.method))
                drafted.error = *result.errorEstimate / naturalMoveOf(greek, asset, problem);
            return drafted;
        });
    } catch (const Error&) {
        return finishedJob(Drafted{});
    }
}

}  // namespace

JobPtr<Drafted> startDraftGreek(const Request& request, Greek greek, std::size_t asset) {
    return chainedJob(startOneGreek(request, greek, asset, 1), 0.8, [=](const Drafted& own) -> JobPtr<Drafted> {
        const std::optional<Method> halved = own.value ? halvedMethod(request.method, request.problem()) : std::nullopt;
        if (!halved) return finishedJob(own);
        Request coarse = request;
        coarse.method = *halved;
        return convertedJob(startOneGreek(coarse, greek, asset, 2),
                            [own, margin = errorPerChangeOf(request.method)](const Drafted& other) -> Drafted {
                                if (!other.value) return own;
                                return {own.value, margin * std::abs(*other.value - own.value.value())};
                            });
    });
}

}  // namespace optionscope

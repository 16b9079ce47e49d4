#include "optionscope/models/model.hpp"

#include <string>

namespace optionscope {

void checkAgainstMarket(const Model& model, const Market& market, double horizon, const Checker& request) {
    const Checker inModel = request.at("model");
    std::visit(
        [&]<class T>(const T& held) {
            if (market.assetCount() > assetRangeOf<T>.most) {
                inModel.at("type").refuse(
                    "The " + quote(T::kind.name) +
                    R"( model describes one asset. For several, use "black-scholes" or "heston".)");
            }
            if constexpr (requires { held.checkAgainst(market, horizon, inModel); })
                held.checkAgainst(market, horizon, inModel);
        },
        model);
}

Model simplest(const Model& model, const Market& market) {
    return std::visit(
        [&](const auto& held) -> Model {
            if constexpr (requires { held.equivalent(market); }) {
                if (const auto plainer = held.equivalent(market)) return *plainer;
            }
            return held;
        },
        model);
}

double volatilityOf(const Model& model, const Market& market, std::size_t asset) {
    return std::visit([&](const auto& held) { return held.volatilityToday(market, asset); }, model);
}

void shiftVolatility(Model& model, const Market& market, std::size_t asset, double by) {
    std::visit([&](auto& held) { held.shiftVolatility(market, asset, by); }, model);
}

void scaleVolatility(Model& model, double factor) {
    std::visit([&](auto& held) { held.scaleVolatility(factor); }, model);
}

double spreadOf(const Model& model, const Market& market, std::size_t asset, double time) {
    return std::visit([&](const auto& held) { return held.spread(market, asset, time); }, model);
}

void delay(Model& model, double years) {
    std::visit(
        [&](auto& held) {
            if constexpr (requires { held.delay(years); }) held.delay(years);
        },
        model);
}

double discountOf(const Model& model, const Market& market, double time) {
    return std::visit(
        [&](const auto& held) {
            if constexpr (requires { held.bond(market, time); }) return held.bond(market, time);
            return market.discount(time);
        },
        model);
}

double shortfallOf(const Model& model, const Market& market, double time) {
    return std::visit(
        [&](const auto& held) {
            if constexpr (requires { held.shortfall(market, time); }) return held.shortfall(market, time);
            return 0.0;
        },
        model);
}

bool mayFallShort(const Model& model) {
    return std::visit(
        [](const auto& held) {
            if constexpr (requires { held.mayFallShort(); }) return held.mayFallShort();
            return false;
        },
        model);
}

double convexityOf(const Model& model, double time) {
    return std::visit(
        [&](const auto& held) {
            if constexpr (requires { held.convexity(time); }) return held.convexity(time);
            return 0.0;
        },
        model);
}

std::optional<Transform> transformOf(const Model& model, std::size_t asset, double time) {
    return std::visit(
        [&](const auto& held) -> std::optional<Transform> {
            if constexpr (requires { held.logMoment(0, time, asset); }) {
                const auto bound = [=](Complex power) {
                    if constexpr (requires { held.logMomentBound(power, time, asset); })
                        return held.logMomentBound(power, time, asset);
                    return held.logMoment(power, time, asset).real();
                };
                return Transform{[=](Complex power) { return held.logMoment(power, time, asset); }, bound};
            }
            return std::nullopt;
        },
        model);
}

std::optional<VolatilityFunction> localVolatilityOf(const Model& model) {
    return std::visit([]<class T>(const T& held) -> std::optional<VolatilityFunction> {
        if constexpr (requires { held.localVolatility(0, 0); }) {
            return VolatilityFunction{[held](double price, double time) { return held.localVolatility(price, time); },
                                      !requires {T::hasIndependentReturns;
        }
        , requires { T::volatilityDrifts; }};
}
return std::nullopt;
}, model);
}

bool hasIndependentReturns(const Model& model) {
    return std::visit(
        []<class T>(const T& /*held*/) {
            return requires { T::hasIndependentReturns; };
        },
        model);
}

std::span<const JumpKind> jumpsOf(const Model& model) {
    return std::visit(
        [](const auto& held) -> std::span<const JumpKind> {
            if constexpr (requires { held.jumps; }) return held.jumps;
            return {};
        },
        model);
}

StateVariable stateOf(const Model& model) {
    return std::visit(
        []<class T>(const T& /*held*/) {
            if constexpr (requires { T::state; }) return T::state;
            return StateVariable::none;
        },
        model);
}

bool resume(Model& model, Market& market, double state) {
    return std::visit(
        [&](auto& held) {
            if constexpr (requires { held.resume(market, state); }) {
                held.resume(market, state);
                return true;
            }
            return stateOf(model) == StateVariable::none;
        },
        model);
}

Matrix factorCorrelationOf(const Model& model, std::size_t assetCount) {
    return std::visit(
        [&](const auto& held) -> Matrix {
            if constexpr (requires { held.factorCorrelation(assetCount); }) return held.factorCorrelation(assetCount);
            return {{1}};
        },
        model);
}

Stepping steppingOf(const Model& model, double expiry) {
    return std::visit([&](const auto& held) { return held.stepping(expiry); }, model);
}

std::unique_ptr<PathStepper> stepperOf(const Model& model, const StepSetting& setting) {
    return std::visit([&](const auto& held) { return held.stepper(setting); }, model);
}

}  // namespace optionscope

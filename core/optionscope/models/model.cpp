#include "optionscope/models/model.hpp"

#include <string>

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

std::vector<std::string_view> modelsForSeveralAssets() {
    std::vector<std::string_view> names;
    forEachAlternative(Model{}, [&]<class T>(const T& /*example*/) {
        if (T::assets.most > 1) names.push_back(T::kind.name);
    });
    return names;
}

Error lacks(const Kind& model, const std::string& what) {
    return {ErrorCode::unsupported, "model.type", "The " + quote(model.name) + " model has no " + what + '.'};
}

}  // namespace

const ModelCapabilities& capabilitiesOf(const Model& model) {
    return std::visit([]<class T>(const T& /*held*/) -> const ModelCapabilities& { return T::capabilities; }, model);
}

bool isBlackScholes(const Model& model) { return capabilitiesOf(model).localVolatility == LocalVolatilityForm::time; }

const CurvePerAsset& volatilityCurvesOf(const Model& model) {
    return std::visit(
        []<class T>(const T& held) -> const CurvePerAsset& {
            if constexpr (T::capabilities.localVolatility == LocalVolatilityForm::time) return held.volatility;
            throw lacks(T::kind, "volatility that depends on the time alone");
        },
        model);
}

bool followsSurface(const Model& model) {
    return capabilitiesOf(model).localVolatility == LocalVolatilityForm::surface;
}

VarianceProcess squareRootProcessOf(const Model& model) {
    return std::visit(
        []<class T>(const T& held) -> VarianceProcess {
            if constexpr (T::capabilities.varianceDiffusion == VarianceDiffusion::squareRoot) return held.process(0);
            throw lacks(T::kind, "square-root variance");
        },
        model);
}

std::optional<LognormalVolatility> lognormalVolatilityOf(const Model& model, const Market& market) {
    return std::visit(
        [&]<class T>(const T& held) -> std::optional<LognormalVolatility> {
            if constexpr (T::capabilities.varianceDiffusion == VarianceDiffusion::lognormal)
                return held.lognormalVolatility(market);
            return std::nullopt;
        },
        model);
}

void checkAgainstMarket(const Model& model, const Market& market, double horizon, const Checker& request) {
    const Checker inModel = request.at("model");
    std::visit(
        [&]<class T>(const T& held) {
            if (market.assetCount() > T::assets.most) {
                inModel.at("type").refuse("The " + quote(T::kind.name) +
                                          " model describes one asset. For several, use " +
                                          alternatives(modelsForSeveralAssets()) + '.');
            }
            if constexpr (T::capabilities.checksMarket) held.checkAgainst(market, horizon, inModel);
        },
        model);
}

Model simplest(const Model& model, const Market& market) {
    return std::visit(
        [&]<class T>(const T& held) -> Model {
            if constexpr (T::capabilities.hasEquivalent) {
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

double logDeviationOf(const Model& model, const Market& market, std::size_t asset, double time) {
    return std::visit([&](const auto& held) { return held.logDeviation(market, asset, time); }, model);
}

void delay(Model& model, double years) {
    std::visit(
        [&]<class T>(T& held) {
            if constexpr (T::capabilities.dependsOnTime) held.delay(years);
        },
        model);
}

double discountOf(const Model& model, const Market& market, double time) {
    return std::visit(
        [&]<class T>(const T& held) {
            if constexpr (T::capabilities.state == StateVariable::shortRate) return held.bond(market, time);
            return market.discount(time);
        },
        model);
}

double shortfallOf(const Model& model, const Market& market, double time) {
    return std::visit(
        [&]<class T>(const T& held) {
            if constexpr (T::capabilities.mayFallShort) return held.shortfall(market, time);
            return 0.0;
        },
        model);
}

bool mayFallShort(const Model& model) {
    return std::visit(
        []<class T>(const T& held) {
            if constexpr (T::capabilities.mayFallShort) return held.mayFallShort();
            return false;
        },
        model);
}

std::optional<double> absorptionThresholdOf(const Model& model) {
    return std::visit(
        []<class T>(const T& held) -> std::optional<double> {
            if constexpr (T::capabilities.mayBeAbsorbed) return held.absorptionThreshold();
            return std::nullopt;
        },
        model);
}

double convexityOf(const Model& model, double time) {
    return std::visit(
        [&]<class T>(const T& held) {
            if constexpr (T::capabilities.state == StateVariable::shortRate) return held.convexity(time);
            return 0.0;
        },
        model);
}

std::optional<Transform> transformOf(const Model& model, std::size_t asset, double time) {
    return std::visit(
        [&]<class T>(const T& held) -> std::optional<Transform> {
            if constexpr (T::capabilities.hasCharacteristicFunction) {
                const auto bound = [=](Complex power) {
                    if constexpr (T::capabilities.boundsCharacteristicFunction)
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
    return std::visit(
        []<class T>(const T& held) -> std::optional<VolatilityFunction> {
            constexpr LocalVolatilityForm form = T::capabilities.localVolatility;
            if constexpr (form != LocalVolatilityForm::none) {
                return VolatilityFunction{
                    .at = [held](double price, double time) { return held.localVolatility(price, time); },
                    .variesWithPrice = form != LocalVolatilityForm::time,
                    .driftsWithTime = form == LocalVolatilityForm::surface};
            }
            return std::nullopt;
        },
        model);
}

bool hasIndependentReturns(const Model& model) { return capabilitiesOf(model).hasIndependentReturns; }

std::span<const JumpKind> jumpsOf(const Model& model) {
    return std::visit(
        []<class T>(const T& held) -> std::span<const JumpKind> {
            if constexpr (T::capabilities.jumps == JumpTerms::list) return held.jumps;
            return {};
        },
        model);
}

bool hasPoissonJumps(const Model& model) {
    return capabilitiesOf(model).jumps == JumpTerms::intensity || !jumpsOf(model).empty();
}

void fillInForFit(Model& model) {
    std::visit(
        []<class T>(T& held) {
            if constexpr (T::capabilities.fillsInForFit) held.fillInForFit();
        },
        model);
}

StateVariable stateOf(const Model& model) { return capabilitiesOf(model).state; }

bool resume(Model& model, Market& market, double state) {
    return std::visit(
        [&]<class T>(T& held) {
            if constexpr (T::capabilities.resumes) {
                held.resume(market, state);
                return true;
            }
            return stateOf(model) == StateVariable::none;
        },
        model);
}

Matrix factorCorrelationOf(const Model& model, std::size_t assetCount) {
    return std::visit(
        [&]<class T>(const T& held) -> Matrix {
            if constexpr (T::capabilities.hasSeveralFactors) return held.factorCorrelation(assetCount);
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

#pragma once

#include <array>
#include <concepts>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/math/matrix.hpp"
#include "optionscope/models/jumps.hpp"
#include "optionscope/models/lognormal_volatility.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/variance_process.hpp"
#include "optionscope/schema/validation.hpp"

namespace optionscope {

/// What the volatility depends on, in a model whose only noise is the price's own Brownian motion. Each form but `none`
/// calls for `localVolatility`.
enum class LocalVolatilityForm {
    none,
    /// It depends on the time alone, as `volatility` gives it for each asset. That is Black-Scholes dynamics.
    time,
    /// It depends on the price alone.
    price,
    /// It depends on both, and is fitted to the implied volatilities in `surface`.
    surface,
};
constexpr auto choices(LocalVolatilityForm /*unused*/) {
    return std::array{Kind{"none"}, Kind{"time"}, Kind{"price"}, Kind{"surface"}};
}

/// How a model's fields give its Poisson jumps.
enum class JumpTerms {
    none,
    /// `jumps` lists kinds of lognormal jump.
    list,
    /// `intensity` is the expected number a year, and the law of their sizes is the model's own.
    intensity,
};
constexpr auto choices(JumpTerms /*unused*/) { return std::array{Kind{"none"}, Kind{"list"}, Kind{"intensity"}}; }

/// How the noise in a diffusing variance grows with the variance.
enum class VarianceDiffusion {
    none,
    /// It grows as the square root (Heston 1993). `process` gives each asset's coefficients.
    squareRoot,
    /// The volatility is lognormal, and may be scaled by a power of the price, as `lognormalVolatility` says.
    lognormal,
    /// It grows in any other way, which only simulation follows.
    other,
};
constexpr auto choices(VarianceDiffusion /*unused*/) {
    return std::array{Kind{"none"}, Kind{"square-root"}, Kind{"lognormal"}, Kind{"other"}};
}

/// What a model declares beyond the members that all have. Each capability that is on calls for the members that its
/// comment names, whose signatures are in the concepts below.
struct ModelCapabilities {
    /// Log returns over separate times are independent, and do not depend on the price.
    bool hasIndependentReturns = false;
    /// Cash dividends aside, the price at any time is lognormal, and `logDeviation` is exact.
    bool isLognormal = false;
    /// `logMoment` gives the logarithm of the characteristic function.
    bool hasCharacteristicFunction = false;
    /// That function's size can grow again away from the real axis, so `logMomentBound` bounds it.
    bool boundsCharacteristicFunction = false;
    LocalVolatilityForm localVolatility = LocalVolatilityForm::none;
    JumpTerms jumps = JumpTerms::none;
    /// What a path carries beside the price. A short rate calls for `bond` and `convexity`.
    StateVariable state = StateVariable::none;
    VarianceDiffusion varianceDiffusion = VarianceDiffusion::none;
    /// `resume` starts the model again from a value of its state.
    bool resumes = false;
    /// A step takes more than one normal, whose correlations `factorCorrelation` gives.
    bool hasSeveralFactors = false;
    /// Its coefficients change with time, and `delay` moves them for theta.
    bool dependsOnTime = false;
    /// The discounted price may be a strict local martingale, as `mayFallShort` and `shortfall` say.
    bool mayFallShort = false;
    /// The price may diffuse to zero and stay there, as `absorptionThreshold` says.
    bool mayBeAbsorbed = false;
    /// `checkAgainst` refuses parameters that have no meaning in a given market or over a given time.
    bool checksMarket = false;
    /// `equivalent` gives a plainer or a prepared form of the model.
    bool hasEquivalent = false;
    /// Its fields are observations, which the page does not rescale.
    bool isEmpirical = false;
    /// `fillInForFit` gives starting values to the optional fields that a fit needs.
    bool fillsInForFit = false;
    /// This field, if any, means nothing apart from the others, so a fit varies today's volatility in its place.
    std::string_view scaleField{};
    /// This field, if any, cannot be told from the quotes of one expiry.
    std::string_view termStructureField{};
};

template <class T>
concept HasCharacteristicFunction = requires(const T model, Complex power, double time, std::size_t asset) {
    { model.logMoment(power, time, asset) } -> std::same_as<Complex>;
};

template <class T>
concept BoundsCharacteristicFunction = requires(const T model, Complex power, double time, std::size_t asset) {
    { model.logMomentBound(power, time, asset) } -> std::same_as<double>;
};

template <class T>
concept HasLocalVolatility = requires(const T model, double price, double time) {
    { model.localVolatility(price, time) } -> std::same_as<double>;
};

template <class T>
concept HasVolatilityCurves = std::same_as<decltype(T::volatility), CurvePerAsset>;

template <class T>
concept HasSurface = Record<decltype(T::surface)>;

template <class T>
concept HasJumpList = std::same_as<decltype(T::jumps), std::vector<JumpKind>>;

template <class T>
concept HasJumpIntensity = std::same_as<decltype(T::intensity), double>;

template <class T>
concept HasShortRate = requires(const T model, const Market& market, double time) {
    { model.bond(market, time) } -> std::same_as<double>;
    { model.convexity(time) } -> std::same_as<double>;
};

template <class T>
concept HasSquareRootVariance = requires(const T model, std::size_t asset) {
    { model.process(asset) } -> std::same_as<VarianceProcess>;
};

template <class T>
concept HasLognormalVolatility = requires(const T model, const Market& market) {
    { model.lognormalVolatility(market) } -> std::same_as<LognormalVolatility>;
};

template <class T>
concept Resumes = requires(T model, Market& market, double state) {
    model.resume(market, state);
};

template <class T>
concept HasSeveralFactors = requires(const T model, std::size_t assetCount) {
    { model.factorCorrelation(assetCount) } -> std::same_as<Matrix>;
};

template <class T>
concept DependsOnTime = requires(T model, double years) {
    model.delay(years);
};

template <class T>
concept MayFallShort = requires(const T model, const Market& market, double time) {
    { model.mayFallShort() } -> std::same_as<bool>;
    { model.shortfall(market, time) } -> std::same_as<double>;
};

template <class T>
concept MayBeAbsorbed = requires(const T model) {
    { model.absorptionThreshold() } -> std::same_as<std::optional<double>>;
};

template <class T>
concept ChecksMarket = requires(const T model, const Market& market, double horizon, const Checker& checker) {
    model.checkAgainst(market, horizon, checker);
};

template <class T>
concept HasEquivalent = requires(const T model, const Market& market) {
    model.equivalent(market).has_value();
};

template <class T>
concept FillsInForFit = requires(T model) {
    model.fillInForFit();
};

/// The members that every model has.
template <class T>
concept HasDynamics = requires(T changed, const T model, const Market& market, std::size_t asset, double amount,
                               const StepSetting& setting) {
    { T::kind } -> std::convertible_to<Kind>;
    { T::assets } -> std::convertible_to<AssetRange>;
    { T::capabilities } -> std::convertible_to<ModelCapabilities>;
    { T::vegaHelp } -> std::convertible_to<std::string_view>;
    { model.volatilityToday(market, asset) } -> std::same_as<double>;
    changed.shiftVolatility(market, asset, amount);
    changed.scaleVolatility(amount);
    { model.logDeviation(market, asset, amount) } -> std::same_as<double>;
    { model.stepping(amount) } -> std::same_as<Stepping>;
    { model.stepper(setting) } -> std::same_as<std::unique_ptr<PathStepper>>;
};

/// A capability and its members go together, so that leaving out or misspelling either fails to compile.
template <class T>
concept ModelType =
    Record<T> && HasDynamics<T> && Iff<T::capabilities.hasCharacteristicFunction, HasCharacteristicFunction<T>> &&
    Iff<T::capabilities.boundsCharacteristicFunction, BoundsCharacteristicFunction<T>> &&
    Iff<T::capabilities.localVolatility != LocalVolatilityForm::none, HasLocalVolatility<T>> &&
    Iff<T::capabilities.localVolatility == LocalVolatilityForm::time,
        HasLocalVolatility<T> && HasVolatilityCurves<T>> &&
    Iff<T::capabilities.localVolatility == LocalVolatilityForm::surface, HasLocalVolatility<T> && HasSurface<T>> &&
    Iff<T::capabilities.jumps == JumpTerms::list, HasJumpList<T>> &&
    Iff<T::capabilities.jumps == JumpTerms::intensity, HasJumpIntensity<T>> &&
    Iff<T::capabilities.state == StateVariable::shortRate, HasShortRate<T>> &&
    Iff<T::capabilities.varianceDiffusion == VarianceDiffusion::squareRoot, HasSquareRootVariance<T>> &&
    Iff<T::capabilities.varianceDiffusion == VarianceDiffusion::lognormal, HasLognormalVolatility<T>> &&
    Iff<T::capabilities.resumes, Resumes<T>> && Iff<T::capabilities.hasSeveralFactors, HasSeveralFactors<T>> &&
    Iff<T::capabilities.dependsOnTime, DependsOnTime<T>> && Iff<T::capabilities.mayFallShort, MayFallShort<T>> &&
    Iff<T::capabilities.mayBeAbsorbed, MayBeAbsorbed<T>> && Iff<T::capabilities.checksMarket, ChecksMarket<T>> &&
    Iff<T::capabilities.hasEquivalent, HasEquivalent<T>> && Iff<T::capabilities.fillsInForFit, FillsInForFit<T>>;

}  // namespace optionscope

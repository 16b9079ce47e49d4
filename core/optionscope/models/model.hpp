#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <variant>

#include "optionscope/math/transform.hpp"
#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/cev.hpp"
#include "optionscope/models/cgmy.hpp"
#include "optionscope/models/garch.hpp"
#include "optionscope/models/heston.hpp"
#include "optionscope/models/kou.hpp"
#include "optionscope/models/local_volatility.hpp"
#include "optionscope/models/merton.hpp"
#include "optionscope/models/nig.hpp"
#include "optionscope/models/resampling.hpp"
#include "optionscope/models/sabr.hpp"
#include "optionscope/models/stochastic_volatility.hpp"
#include "optionscope/models/variance_gamma.hpp"
#include "optionscope/models/vasicek.hpp"

namespace optionscope {

template <ModelType... Types>
using ModelList = std::variant<Types...>;

/// The list of models, in the order of the menus. capabilities.hpp says what each must and may declare.
using Model = ModelList<BlackScholes, Cev, Merton, Kou, VarianceGamma, Nig, Cgmy, Heston, Sabr, StochasticVolatility,
                        Garch, Resampling, BlackScholesVasicek, LocalVolatility>;

// These are the questions that methods ask of any model.

const ModelCapabilities& capabilitiesOf(const Model& model);
/// Whether each price is a geometric Brownian motion whose volatility depends on the time alone.
bool isBlackScholes(const Model& model);
/// Each asset's volatility under such a model. Any other model is refused.
const CurvePerAsset& volatilityCurvesOf(const Model& model);
/// Whether the model is a local volatility that is fitted to a surface of implied volatilities.
bool followsSurface(const Model& model);
/// The first asset's variance, in a model where that is a square-root diffusion. Any other model is refused.
VarianceProcess squareRootProcessOf(const Model& model);
/// It is empty unless the model's volatility is lognormal.
std::optional<LognormalVolatility> lognormalVolatilityOf(const Model& model, const Market& market);

/// Refuses the wrong number of assets, and parameters that have no meaning in this market or over this many years.
void checkAgainstMarket(const Model& model, const Market& market, double horizon, const Checker& request);
/// The same model in its plainest form, which more methods may take: CEV with an alpha of 1 is Black-Scholes.
Model simplest(const Model& model, const Market& market);

/// The volatility that vega moves.
double volatilityOf(const Model& model, const Market& market, std::size_t asset = 0);
void shiftVolatility(Model& model, const Market& market, std::size_t asset, double by);
/// Makes every move about this many times as large, and leaves the shape of the distribution much as it was.
void scaleVolatility(Model& model, double factor);
/// The standard deviation of an asset's log return, which is exact if that is normal and otherwise rough. It sets the
/// scale of bumps and plots.
double logDeviationOf(const Model& model, const Market& market, std::size_t asset, double time);
/// Makes every change in the model's coefficients come this much later.
void delay(Model& model, double years);

/// Today's price of 1 paid at that time.
double discountOf(const Model& model, const Market& market, double time);
/// The share of the forward by which the expected price falls short of it; 0 for a martingale.
double shortfallOf(const Model& model, const Market& market, double time);
/// Whether the expected price falls short at any time, however little. Shifts for the Greeks do not change the answer.
bool mayFallShort(const Model& model);
/// The standard deviation of the log price below which hardly a path is absorbed at zero. It is empty if none can be.
std::optional<double> absorptionThresholdOf(const Model& model);
/// The logarithm of the risk-neutral mean price over the forward; 0 unless the rate is random.
double convexityOf(const Model& model, double time);

/// An asset's characteristic function at one time, cash dividends aside. With a random rate, paths count by their
/// discount.
std::optional<Transform> transformOf(const Model& model, std::size_t asset, double time);
/// The volatility of a model in which it depends on nothing but the one asset's price and the time.
struct VolatilityFunction {
    std::function<double(double price, double time)> at;
    bool variesWithPrice = false;
    /// If this is false, the volatility changes with time only on the model's own dates.
    bool driftsWithTime = false;
};
std::optional<VolatilityFunction> localVolatilityOf(const Model& model);

/// Whether log returns over separate times are independent, and do not depend on the price.
bool hasIndependentReturns(const Model& model);
/// The model's kinds of lognormal jump.
std::span<const JumpKind> jumpsOf(const Model& model);
/// Whether it has Poisson jumps of any law, even at an intensity of zero.
bool hasPoissonJumps(const Model& model);

/// Gives starting values to the optional fields that a fit needs.
void fillInForFit(Model& model);

StateVariable stateOf(const Model& model);
/// Starts the model again from a value of its state, and returns false if it cannot.
bool resume(Model& model, Market& market, double state);
/// The correlations of the normals that its stepper takes.
Matrix factorCorrelationOf(const Model& model, std::size_t assetCount);
Stepping steppingOf(const Model& model, double expiry);
std::unique_ptr<PathStepper> stepperOf(const Model& model, const StepSetting& setting);

}  // namespace optionscope

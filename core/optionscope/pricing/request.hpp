#pragma once

#include <optional>
#include <variant>

#include "optionscope/methods/early_exercise/american_approximations.hpp"
#include "optionscope/methods/early_exercise/integral_equation.hpp"
#include "optionscope/methods/early_exercise/random_tree.hpp"
#include "optionscope/methods/early_exercise/rule_methods.hpp"
#include "optionscope/methods/formulas/approximations.hpp"
#include "optionscope/methods/formulas/basket_quadrature.hpp"
#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/fourier/fourier.hpp"
#include "optionscope/methods/grids/finite_difference.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"
#include "optionscope/methods/trees/binary_tree.hpp"
#include "optionscope/methods/trees/binomial.hpp"
#include "optionscope/methods/trees/implied_tree.hpp"
#include "optionscope/methods/trees/path_tree.hpp"
#include "optionscope/methods/trees/trinomial.hpp"
#include "optionscope/methods/trees/two_asset_tree.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

struct Auto {
    std::optional<double> tolerance{};

    static constexpr Kind kind{"auto", "Auto",
                               "Chooses a method and refines it until the error is within the tolerance."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& self, auto&& field) {
        field(self.tolerance, {.name = "tolerance",
                               .label = "Tolerance",
                               .help = "The absolute error to aim for. If left out: a millionth of the spot; ten times "
                                       "that for a path or a continuous barrier under jumps; and a "
                                       "ten-thousandth where only simulation or a two-dimensional grid applies.",
                               .range = positive});
    }
};

template <MethodType... Types>
using MethodList = std::variant<Auto, Types...>;

/// The list of methods. valuation/method_capabilities.hpp says what each but Auto must and may declare.
using Method =
    MethodList<Formula, Fourier, IntegralEquation, BasketQuadrature, Binomial, Trinomial, BinaryTree, PathTree,
               TwoAssetTree, ImpliedTree, FiniteDifference, MonteCarlo, LeastSquares, ExerciseBoundary, RandomTree,
               MomentMatching, Kirk, BarrierShift, HullWhiteSeries, Hagan, BaroneAdesiWhaley, BjerksundStensland>;

inline constexpr Field marketField{
    .name = "market", .label = "Market", .help = "Today's prices and rates.", .required = true};
inline constexpr Field modelField{.name = "model", .label = "Model", .help = "How prices move.", .required = true};
inline constexpr Field contractField{
    .name = "contract", .label = "Contract", .help = "What is paid, and when.", .required = true};

struct Request {
    Market market{};
    Model model{};
    Contract contract{};
    Method method{};
    bool greeks = false;
    bool moreGreeks = false;

    static void fields(auto& self, auto&& field) {
        field(self.market, marketField);
        field(self.model, modelField);
        field(self.contract, contractField);
        field(self.method, {.name = "method", .label = "Method", .help = "How the price is computed."});
        field(self.greeks, {.name = "greeks", .label = "Greeks", .help = "Whether to compute the Greeks too."});
        field(self.moreGreeks, {.name = "moreGreeks",
                                .label = "More Greeks",
                                .help = "Whether to compute the Greeks with vanna, volga, charm and the yield's rho."});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] Problem problem() const { return Problem::of(market, model, contract); }
};

struct Result : Estimate {
    Method method{};
    /// Not public: the settings that auto takes its Greeks from, if it had to refine a method.
    std::optional<Method> methodForGreeks{};

    static constexpr AnswerKind answer{"Result"};

    static void members(const auto& self, auto&& member) {
        Estimate::members(self, member);
        member(self.method, {"method", "The method and all the settings used, so that the request can be repeated."});
    }
};

/// Throws an Error at the first fault in a request, or in any record with a market.
template <Record T>
Warnings validate(const T& request) {
    Warnings warnings;
    checkValue(request, {}, Checker(request.market.assetCount(), warnings));
    return warnings;
}

/// The rules that tie a market to a contract.
void checkTogether(const Market& market, const Contract& contract, const Checker& checker);

}  // namespace optionscope

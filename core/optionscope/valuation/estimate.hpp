#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/error.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/per_asset.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

enum class Greek { delta, gamma, vega, theta, rho, vanna, volga, charm, yieldRho };

constexpr auto choices(Greek /*unused*/) {
    return std::array{Kind{"delta", "Delta"}, Kind{"gamma", "Gamma"}, Kind{"vega", "Vega"},
                      Kind{"theta", "Theta"}, Kind{"rho", "Rho"},     Kind{"vanna", "Vanna"},
                      Kind{"volga", "Volga"}, Kind{"charm", "Charm"}, Kind{"yieldRho", "The yield's rho"}};
}

/// All that a method gives.
inline constexpr std::array allGreeks{Greek::delta, Greek::gamma, Greek::vega, Greek::theta, Greek::rho};
/// Those that `moreGreeks` adds.
inline constexpr std::array furtherGreeks{Greek::vanna, Greek::volga, Greek::charm, Greek::yieldRho};

constexpr bool isFurther(Greek greek) { return greek >= furtherGreeks.front(); }
/// Its label, in lower case.
std::string nameInSentence(Greek greek);

struct Greeks {
    std::vector<double> delta{};
    std::vector<double> gamma{};
    std::vector<double> vega{};
    std::optional<double> theta{};
    std::optional<double> rho{};
    std::vector<double> vanna{};
    std::vector<double> volga{};
    std::vector<double> charm{};
    std::vector<double> yieldRho{};

    static constexpr AnswerKind answer{
        "Greeks", "Sensitivities of the price. One with no finite value is left out, and a warning says why."};

    static void members(const auto& self, auto&& member) {
        member(perAsset(self.delta), {"delta", "With several assets, a list with one for each."});
        member(perAsset(self.gamma), {"gamma", "With several assets, a list with one for each."});
        member(perAsset(self.vega), {"vega", "Per 1.00 of volatility. With several assets, a list with one for each."});
        member(self.theta, {"theta", "Per year of passing time."});
        member(self.rho, {"rho", "Per 1.00 of the interest rate."});
        member(perAsset(self.vanna), {"vanna",
                                      "Delta's change per 1.00 of volatility. This and the rest need `moreGreeks`, and "
                                      "are lists with several assets."});
        member(perAsset(self.volga), {"volga", "Vega's change per 1.00 of volatility."});
        member(perAsset(self.charm), {"charm", "Delta's change per year of passing time."});
        member(perAsset(self.yieldRho),
               {"yieldRho", "Per 1.00 of the dividend yield or the foreign rate. A future has none."});
    }

    /// One Greek's values: for each asset, just one, or none.
    [[nodiscard]] std::vector<double> operator[](Greek greek) const;
    /// An asset's own value, or the one value that they share.
    [[nodiscard]] std::optional<double> of(Greek greek, std::size_t asset) const;
    void set(Greek greek, std::size_t asset, double value);
    static std::optional<PerAsset> perAsset(const std::vector<double>& values);
};

/// Calls visit(greek, asset, value) for each value of the Greeks that a method gives.
void forEachValue(const Greeks& greeks, const auto& visit) {
    for (const Greek greek : allGreeks) {
        const std::vector<double> values = greeks[greek];
        for (std::size_t asset = 0; asset < values.size(); ++asset) visit(greek, asset, values[asset]);
    }
}

struct Bounds {
    double lower = 0;
    double upper = 0;
    double lowerStandardError = 0;
    double upperStandardError = 0;

    static constexpr AnswerKind answer{"Bounds", "Two simulated estimates, biased low and high."};

    static void members(const auto& self, auto&& member) {
        member(self.lower, {"lower"});
        member(self.upper, {"upper"});
        member(self.lowerStandardError, {"lowerStandardError"});
        member(self.upperStandardError, {"upperStandardError"});
    }
};

/// What every method gives.
struct Estimate {
    double price = 0;
    std::optional<double> standardError{};
    std::optional<double> errorEstimate{};
    std::optional<Greeks> greeks{};
    std::optional<Greeks> greekStandardErrors{};
    std::vector<double> controlCoefficients{};
    std::optional<Bounds> bounds{};
    std::optional<double> inSamplePrice{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};
    /// Not public: how far the price was raised to what the contract must be worth.
    double raisedBy = 0;
    std::optional<Greeks> greekErrorEstimates{};
    /// Not public: errors that a method knows of, and that a comparison with its coarser runs would not show.
    std::optional<Greeks> unseenGreekErrors{};
    /// Not public: the holder exercises at once, so the price and the Greeks are those of the payoff.
    bool isExercisedToday = false;

    static void members(const auto& self, auto&& member) {
        member(self.price, {"price"});
        member(self.standardError, {"standardError", "From every simulation."});
        member(self.errorEstimate, {"errorEstimate",
                                    "The distance from the true value that is not expected to be exceeded, bias "
                                    "included. Always there from auto."});
        member(self.greeks, {"greeks"});
        member(self.greekStandardErrors, {"greekStandardErrors"});
        member(
            self.greekErrorEstimates,
            {"greekErrorEstimates", "For each Greek, what `errorEstimate` is for the price. Always there from auto."});
        member(
            unlessEmpty(self.controlCoefficients),
            {"controlCoefficients",
             "How much of each control variate was subtracted. A control on several assets or legs has one for each."});
        member(self.bounds, {"bounds", "From `upperBound` and the random tree."});
        member(self.inSamplePrice,
               {"inSamplePrice", "The price on the paths that an exercise rule was fitted to, which is biased high."});
        warningMembers(self, member);
    }

    /// Unless it is there already.
    void warn(WarningCode code, const std::string& sentence);
};

/// sum += weight * term, in the price and in the Greeks that both have.
void addScaled(Estimate& sum, double weight, const Estimate& term);

}  // namespace optionscope

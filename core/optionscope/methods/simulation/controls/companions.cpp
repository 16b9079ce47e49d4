#include "optionscope/methods/simulation/controls/companions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/laws/exact_law.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"

namespace optionscope {
namespace {

/// An option on scale * exp(sum of power * log return), which is lognormal.
class PowerOption final : public PathPayoff {
public:
    PowerOption(const Vanilla& option, double scale, std::vector<double> powers, const Timeline& timeline)
        : payout_(option.describe().first().payoff.payout),
          scale_(scale),
          powers_(std::move(powers)),
          expiryDate_(timeline.expiryDateOf(option.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date != expiryDate_) return;
        value_.fill(0);
        for (std::size_t asset = 0; asset < powers_.size(); ++asset) {
            if (powers_[asset] != 0) addScaled(value_, powers_[asset], paths.logReturn(asset));
        }
        exponentials(value_, value_, scale_);
        payOn(payout_, 0, value_, value_);
        paths.discountToToday(value_);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }

private:
    Column value_{};
    Payout payout_;
    double scale_;
    std::vector<double> powers_;
    std::size_t expiryDate_;
};

Companion powerCompanion(const Vanilla& option, double scale, std::vector<double> powers, const Problem& problem,
                         const Timeline& timeline) {
    const Problem own = problem.with(option);
    const Matrix correlation = flatCorrelationOf(own);
    double mean = 0;
    double variance = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
        if (powers[i] == 0) continue;
        mean += powers[i] * flatMarketOf(own, i).drift();
        for (std::size_t j = 0; j < powers.size(); ++j)
            variance += powers[i] * powers[j] * correlation[i][j] * own.logDeviation(i) * own.logDeviation(j);
    }
    const double value = blackValue(option.right, scale * std::exp(mean + variance / 2), option.strike,
                                    std::sqrt(std::max(variance, 0.0)));
    return {std::make_unique<PowerOption>(option, scale, std::move(powers), timeline),
            problem.discount(option.expiry + problem.thetaShift) * value};
}

/// From the model's exact law. Where its steps are not exact, the control then also takes away some of their bias.
Companion vanillaCompanion(const Vanilla& option, std::size_t asset, const Problem& problem, const Timeline& timeline) {
    const PriceLawPtr law = exactLawOf(problem, asset, option.expiry + problem.thetaShift);
    if (!law)
        throw Error(ErrorCode::unsupported, "method.controls",
                    "The European control has no exact price for one of the assets or expiries.");
    const bool byParity = option.right == Right::call && mayFallShort(problem.model);
    const double value = byParity ? law->option(Right::put, option.strike) + law->mean() - option.strike
                                  : law->option(option.right, option.strike);
    std::vector<double> powers(problem.market.assetCount());
    powers[asset] = 1;
    return {std::make_unique<PowerOption>(option, problem.market.spot[asset], std::move(powers), timeline),
            problem.discount(option.expiry + problem.thetaShift) * value};
}

Vanilla nearestVanilla(const SingleContract& contract, const Problem& problem) {
    const Description description = describe(asContract(contract));
    return {description.right.value_or(Right::call),
            description.levels.empty() ? std::max(problem.forward(0, description.expiry), 0.0)
                                       : description.levels.front().price,
            description.expiry};
}

Companion geometricAsian(Asian asian, const Problem& problem, const Timeline& timeline) {
    asian.average = Average::geometric;
    const std::vector<double> weights = timeline.averagingWeights(asian.fixings, asian.expiry);
    return {std::make_unique<ContractPaths>(problem.with(asian), timeline),
            geometricAsianPrice(problem.with(asian), asian, timeline.times(), weights)};
}

Companion geometricBasket(const Basket& basket, const Problem& problem, const Timeline& timeline) {
    std::vector<double> shares;
    double total = 0;
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset)
        total += shares.emplace_back(basket.weights[asset] * problem.market.spot[asset]);
    for (double& share : shares) share /= total;
    return powerCompanion({basket.right, basket.strike, basket.expiry}, total, std::move(shares), problem, timeline);
}

}  // namespace

std::vector<Companion> europeanCompanions(const Problem& problem, const Problem& unshifted, const Timeline& timeline) {
    const Market& market = problem.market;
    std::vector<Companion> companions;
    if (market.assetCount() == 1) {
        for (const Leg& leg : legsOf(problem.contract)) {
            companions.emplace_back(vanillaCompanion(nearestVanilla(leg.contract, unshifted), 0, problem, timeline))
                .quantity = leg.quantity;
        }
        return companions;
    }
    const double expiry = expiryOf(problem.contract);
    for (std::size_t asset = 0; asset < market.assetCount(); ++asset) {
        companions.push_back(
            vanillaCompanion({Right::call, unshifted.forward(asset, expiry), expiry}, asset, problem, timeline));
    }
    return companions;
}

bool hasGeometricCompanion(const SingleContract& contract) {
    if (const auto* basket = std::get_if<Basket>(&contract)) {
        const std::vector<double>& weights = basket->weights.values();
        return std::all_of(weights.begin(), weights.end(), [](double weight) { return weight > 0; });
    }
    const std::vector<Variable> variables = describe(asContract(contract)).variables;
    return std::any_of(variables.begin(), variables.end(),
                       [](const Variable& variable) { return variable.isAverage(); });
}

std::vector<Companion> geometricCompanions(const Problem& problem, const Problem& unshifted, const Timeline& timeline) {
    std::vector<Companion> companions;
    for (const Leg& leg : legsOf(problem.contract)) {
        if (!hasGeometricCompanion(leg.contract)) continue;
        if (const auto* basket = std::get_if<Basket>(&leg.contract)) {
            companions.push_back(geometricBasket(*basket, problem, timeline));
        } else if (const auto* asian = std::get_if<Asian>(&leg.contract)) {
            companions.push_back(geometricAsian(*asian, problem, timeline));
        } else {
            const Description description = describe(asContract(leg.contract));
            const auto average = std::find_if(description.variables.begin(), description.variables.end(),
                                              [](const Variable& variable) { return variable.isAverage(); });
            const Asian atTheMoney{
                .strike = unshifted.market.spot[0], .expiry = description.expiry, .fixings = average->dates};
            companions.push_back(geometricAsian(atTheMoney, problem, timeline));
        }
        companions.back().quantity = leg.quantity;
    }
    return companions;
}

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/market/market.hpp"
#include "optionscope/models/model.hpp"

namespace optionscope {

/// What every method is given, already validated.
struct Problem {
    Market market{};
    Model model{};
    Contract contract{};
    /// Extra time before the contract's first date after time 0. Theta is the value that this adds, per year, negated.
    /// The market's and the model's times already include it.
    double thetaShift = 0;
    /// For a simulation in which the holder follows rules for exercising early: each leg's payoff, in place of the
    /// contract's.
    std::function<std::unique_ptr<PathPayoff>(const Problem&, const Timeline&, std::size_t leg)> payoffUnderRule{};

    /// From a market as it is quoted, and a model as it is given.
    static Problem of(const Market& quoted, const Model& model, const Contract& contract);

    [[nodiscard]] double timeLeft() const { return expiryOf(contract) + thetaShift; }

    /// When one of the contract's dates falls.
    [[nodiscard]] double timeOf(double date) const { return date > 0 ? date + thetaShift : 0; }
    /// The same market and model, for another contract.
    [[nodiscard]] Problem with(const SingleContract& leg) const { return {market, model, asContract(leg), thetaShift}; }
    /// For one unit of a leg, at its own volatility if it has one.
    [[nodiscard]] Problem with(const Leg& leg) const;

    /// The same, from a little earlier.
    [[nodiscard]] Problem withThetaShift(double years) const;

    [[nodiscard]] double discount(double time) const { return discountOf(model, market, time); }
    /// Net of cash dividends, as if the price could always pay them in full.
    [[nodiscard]] double forward(std::size_t asset, double time) const;
    [[nodiscard]] bool paysDividends() const {
        return !market.dividends.empty() && !market.dividendsBy(horizonOf(contract) + thetaShift).empty();
    }
    /// Whether the price that the model moves falls on a dividend's date.
    [[nodiscard]] bool dropsDividends() const { return !market.isEscrowed() && paysDividends(); }
    /// Whether the model moves only the price less the value of dividends to come.
    [[nodiscard]] bool hasEscrow() const { return market.isEscrowed() && paysDividends(); }
    /// As Market::escrow, up to the contract's horizon.
    [[nodiscard]] double escrow(std::size_t asset, double time, bool beforeDrop = false) const {
        return market.isEscrowed() ? market.escrow(asset, time, horizonOf(contract) + thetaShift, beforeDrop) : 0;
    }
    /// The interest that the first asset's escrow earns today, per year.
    [[nodiscard]] double escrowInterest() const {
        return market.quoting.dividendRate.value_or(market.rate.today()) * escrow(0, 0);
    }
    /// The problem of the prices that the model moves. Escrowed dividends keep their dates, but have no amounts.
    [[nodiscard]] Problem lessEscrow() const;
    /// Whether an escrowed dividend falls between the legs' expiries, so that the legs cannot share paths.
    [[nodiscard]] bool escrowDiffersByLeg() const;
    /// Whether a rate, a yield or a volatility changes with time before the contract is done with.
    [[nodiscard]] bool hasCurves() const;
    /// Black-Scholes with no cash dividends: every price is lognormal.
    [[nodiscard]] bool isLognormal() const { return isBlackScholes(model) && !paysDividends(); }

    /// The contract's dates, with those of exercise and those on which the market or the model changes.
    [[nodiscard]] Dates dates() const;
    [[nodiscard]] Stepping stepping() const { return steppingOf(model, expiryOf(contract)); }
    /// Whether the model's paths, or what is watched of them, depend on the length of the steps.
    [[nodiscard]] bool modelNeedsSteps() const;

    /// As logDeviationOf, up to expiry.
    [[nodiscard]] double logDeviation(std::size_t asset = 0) const {
        return logDeviationOf(model, market, asset, timeLeft());
    }
    [[nodiscard]] double widestLogDeviation() const {
        double widest = 0;
        for (std::size_t asset = 0; asset < market.assetCount(); ++asset)
            widest = std::max(widest, logDeviation(asset));
        return widest;
    }
};

}  // namespace optionscope

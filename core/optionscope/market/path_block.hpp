#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "optionscope/market/market.hpp"
#include "optionscope/math/column.hpp"
#include "optionscope/random/stream.hpp"

namespace optionscope {

// Models and contracts meet here in a simulation: a PathStepper moves a PathBlock, and a PathPayoff watches it.

/// The log return of a price of zero. It is finite, so that sums and differences with it stay numbers.
inline constexpr double ruinedLogReturn = -1e12;

/// A point within a step that the first asset's path passes through.
struct Waypoint {
    Column logReturn{};
    Column variance{};  ///< The variance of the Brownian bridge from the point before, or 0 for a jump.
    Column share{};     ///< The share of the step's time that has gone.
};

/// A jump of the first asset within the last step.
struct Jump {
    std::size_t path = 0;
    double share = 0;  ///< The share of the step's time that had gone.
    double logSize = 0;
};

/// The columns that hold a path's past from one step to the next. Copying one path's values into others branches it.
using Carried = std::vector<Column*>;

/// The market on one date, along a block of paths.
class PathBlock {
public:
    /// If `watched`, the model also tells how the first asset's path ran within each step.
    PathBlock(const Market& market, bool watched);

    /// Puts every path at today's spot. Shifted copies of a problem are given the same stream.
    void restart(RandomStream noise);

    [[nodiscard]] std::size_t assetCount() const { return assets_.size(); }
    [[nodiscard]] double spot(std::size_t asset = 0) const { return assets_[asset].spot; }
    /// ln(price / today's spot).
    [[nodiscard]] const Column& logReturn(std::size_t asset = 0) const { return assets_[asset].logReturn; }
    /// The prices cost an exponential per path on its first use at each date.
    [[nodiscard]] const Column& price(std::size_t asset = 0) const;
    /// The log return just before this date's cash dividend. It is null if none was paid.
    [[nodiscard]] const Column* logReturnBeforeDividend(std::size_t asset = 0) const {
        return assets_[asset].paidDividend ? &assets_[asset].beforeDividend : nullptr;
    }

    /// The model's other variable, if it has one: the variance, or the short rate.
    [[nodiscard]] const Column& state(std::size_t asset = 0) const { return assets_[asset].state; }
    /// The expected value of the variance, given the date before.
    [[nodiscard]] const Column& expectedState(std::size_t asset = 0) const { return assets_[asset].expectedState; }

    /// Turns amounts paid on this date into present values.
    void discountToToday(Column& amounts) const;
    [[nodiscard]] Column discount() const;
    /// The discount factor to this date. It is empty if it differs from path to path.
    [[nodiscard]] std::optional<double> commonDiscount() const {
        return discountVaries_ ? std::nullopt : std::optional(discount_);
    }

    /// If the path is watched, this calls visit(logReturn, variance, share) for each waypoint of the last step, and
    /// then for its end, where the share is null.
    void followStep(auto visit) const {
        for (std::size_t i = 0; i < waypointCount_; ++i)
            visit(waypoints_[i].logReturn, waypoints_[i].variance, &waypoints_[i].share);
        visit(logReturn(), lastVariance_, static_cast<const Column*>(nullptr));
    }

    [[nodiscard]] std::span<const Jump> jumps() const { return jumps_; }
    /// Random numbers for what a contract asks of the time between dates.
    [[nodiscard]] RandomStream& noise() const { return noise_; }

    // The rest is for whatever moves the paths.

    void beginStep();
    Column& nextLogReturn(std::size_t asset = 0);
    Column& nextState(std::size_t asset = 0) { return assets_[asset].state; }
    Column& nextExpectedState(std::size_t asset = 0) { return assets_[asset].expectedState; }
    void setDiscount(double discount) { discount_ = discount; }
    /// The column to fill if the discount factor differs from path to path.
    Column& nextDiscounts();
    /// Random numbers beyond the step's normals.
    RandomStream& chance() { return chance_; }
    [[nodiscard]] bool isWatched() const { return watched_; }
    /// If the path is watched, this is the variance of the bridge from the last waypoint, or the step's start, to its
    /// end. A model without bridges leaves it at 0.
    Column& nextVariance() { return lastVariance_; }
    Waypoint& addWaypoint();
    std::vector<Jump>& nextJumps() { return jumps_; }
    /// Drops an asset's price by a cash dividend, at the end of a step.
    void payDividend(std::size_t asset, double amount);
    /// The value of an asset's escrowed dividends at the start of a step, and at its end before any drop.
    struct Escrow {
        double start = 0;
        double end = 0;
    };
    /// Takes the step that `moved` has just taken, with each asset's escrow added to its prices.
    void follow(const PathBlock& moved, std::span<const Escrow> escrows);
    /// Sets the first asset's prices exactly as they are given, to the last digit.
    void setPrices(const Column& prices);
    /// Takes the model's state today from `moved`.
    void followStart(const PathBlock& moved);
    void carry(Carried& columns);

private:
    struct Asset {
        Column logReturn{};
        Column state{};
        Column expectedState{};
        Column beforeDividend{};
        mutable Column price{};
        mutable bool priceIsCurrent = false;
        bool paidDividend = false;
        double spot = 0;
    };

    /// Sets the log returns from the prices.
    static void takeLogarithms(Asset& asset);

    Column discounts_{};
    Column lastVariance_{};
    mutable RandomStream noise_{0, 0};
    RandomStream chance_{0, 0};
    std::vector<Asset> assets_;
    std::vector<Waypoint> waypoints_;  ///< They are kept from step to step, to reuse their memory.
    std::size_t waypointCount_ = 0;
    std::vector<Jump> jumps_;
    double discount_ = 1;
    bool discountVaries_ = false;
    bool watched_;
};

/// A model's part in a simulation, prepared for one list of times.
class PathStepper {
public:
    virtual ~PathStepper() = default;
    /// Sets the model's state, for a new block.
    virtual void start(PathBlock& /*paths*/) {}
    /// Takes a standard normal for each factor, correlated as the model asks. The assets' own come first.
    virtual void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) = 0;
    /// Finds the normals with which that step would take `paths` to the prices of `target`. Returns the logarithm of
    /// the volume by which the step stretches its normals. Together they give a likelihood. Black-Scholes alone can.
    virtual double explain(std::size_t /*index*/, const PathBlock& /*paths*/, const PathBlock& /*target*/,
                           std::span<Column> /*normals*/) const {
        return 0;
    }
    /// Lists what it keeps of each path beyond the PathBlock's own.
    virtual void carry(Carried& /*columns*/) {}

    /// When mixing, this is the variance so far of the log return's independent part, which has been left undrawn.
    [[nodiscard]] virtual const Column* undrawnVariance() const { return nullptr; }
};

/// A contract's part in a simulation, prepared for one timeline.
class PathPayoff {
public:
    virtual ~PathPayoff() = default;
    /// Sees every date in order. Date 0 starts a new block.
    virtual void observe(std::size_t date, const PathBlock& paths) = 0;
    /// After the last date, this is all that each path has paid, discounted to today.
    [[nodiscard]] virtual const Column& presentValue() const = 0;
    /// After the last date, this is the average or other statistic that the contract settled on, or null for the final
    /// price.
    [[nodiscard]] virtual const Column* statistic() const { return nullptr; }
    /// The state of the path so far, as the contract describes it, or null if it has none. A hedge depends on it.
    [[nodiscard]] virtual const Column* memory() const { return nullptr; }
    /// Lists the columns that hold a path's past. Only the payoffs that nested simulations run need do so.
    virtual void carry(Carried& /*columns*/) {}
};

}  // namespace optionscope

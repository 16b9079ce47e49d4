#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "optionscope/market/market.hpp"
#include "optionscope/math/column.hpp"
#include "optionscope/random/stream.hpp"

// Where models and contracts meet in a simulation: a PathStepper moves a PathBlock, and a PathPayoff watches it.

namespace optionscope {

/// The market on one date, along a block of paths.
class PathBlock {
public:
    explicit PathBlock(const Market& market);

    /// Every path at today's spot.
    void restart(const RandomStream& noise);

    /// ln(price / today's spot).
    [[nodiscard]] const Column& logReturn(std::size_t asset = 0) const { return assets_[asset].logReturn; }
    /// For the model to write the next date's values into. `variance` is that of the step to it.
    Column& nextLogReturn(std::size_t asset, double variance);
    /// Of the log return over the last step. With it a contract can bridge the time between two dates.
    [[nodiscard]] double stepVariance(std::size_t asset = 0) const { return assets_[asset].stepVariance; }
    /// Random numbers for what happens between dates. Shifted copies of a problem draw the same ones.
    [[nodiscard]] RandomStream& noise() const { return noise_; }

    /// Costs an exponential per path on its first use at each date.
    [[nodiscard]] const Column& price(std::size_t asset = 0) const;
    [[nodiscard]] double spot(std::size_t asset = 0) const { return assets_[asset].spot; }
    [[nodiscard]] std::size_t assetCount() const { return assets_.size(); }

    /// Turns amounts paid on this date into present values.
    void discountToToday(Column& amounts) const;
    [[nodiscard]] double discount() const { return discount_; }
    void setDiscount(double discount) { discount_ = discount; }

private:
    struct Asset {
        Column logReturn{};
        mutable Column price{};
        mutable bool priceIsCurrent = false;
        double spot = 0;
        double stepVariance = 0;
    };
    std::vector<Asset> assets_;
    mutable RandomStream noise_{0, 0};
    double discount_ = 1;
};

/// A model's part in a simulation, prepared for one list of times.
class PathStepper {
public:
    virtual ~PathStepper() = default;
    /// Takes a standard normal for each factor, correlated as the model asks.
    virtual void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) = 0;
    /// Finds the normals with which that step would take `paths` to the prices of `target`. Returns the logarithm of
    /// the volume by which the step stretches its normals. Together they give a likelihood.
    virtual double explain(std::size_t index, const PathBlock& paths, const PathBlock& target,
                           std::span<Column> normals) const = 0;
};

/// A contract's part in a simulation, prepared for one timeline.
class PathPayoff {
public:
    virtual ~PathPayoff() = default;
    /// Sees every date in order. Date 0 starts a new block.
    virtual void observe(std::size_t date, const PathBlock& paths) = 0;
    /// After the last date: all that each path has paid, discounted to today.
    [[nodiscard]] virtual const Column& presentValue() const = 0;
    /// After the last date: the average or other figure that the contract settled on; null for the final price.
    [[nodiscard]] virtual const Column* statistic() const { return nullptr; }
    /// What it remembers of the path so far, as its contract describes; null if nothing. A hedge depends on it.
    [[nodiscard]] virtual const Column* memory() const { return nullptr; }
};

}  // namespace optionscope

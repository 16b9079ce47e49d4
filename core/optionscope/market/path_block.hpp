#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "optionscope/market/market.hpp"
#include "optionscope/math/column.hpp"

// Where models and contracts meet in a simulation: a PathStepper moves a PathBlock, and a PathPayoff watches it.

namespace optionscope {

/// The market on one date, along a block of paths.
class PathBlock {
public:
    explicit PathBlock(const Market& market);

    /// Every path at today's spot.
    void restart();

    /// ln(price / today's spot).
    [[nodiscard]] const Column& logReturn(std::size_t asset = 0) const { return assets_[asset].logReturn; }
    /// For the model to write the next date's values into.
    Column& nextLogReturn(std::size_t asset);

    /// Costs an exponential per path on its first use at each date.
    [[nodiscard]] const Column& price(std::size_t asset = 0) const;
    [[nodiscard]] double spot(std::size_t asset = 0) const { return assets_[asset].spot; }
    [[nodiscard]] std::size_t assetCount() const { return assets_.size(); }

    /// Turns amounts paid on this date into present values.
    void discountToToday(Column& amounts) const;
    void setDiscount(double discount) { discount_ = discount; }

private:
    struct Asset {
        Column logReturn{};
        mutable Column price{};
        mutable bool priceIsCurrent = false;
        double spot = 0;
    };
    std::vector<Asset> assets_;
    double discount_ = 1;
};

/// A model's part in a simulation, prepared for one list of times.
class PathStepper {
public:
    virtual ~PathStepper() = default;
    /// The independent standard normals that one step of one path takes.
    [[nodiscard]] virtual std::size_t factors() const = 0;
    virtual void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) = 0;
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
};

}  // namespace optionscope

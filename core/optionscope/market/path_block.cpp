#include "optionscope/market/path_block.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

PathBlock::PathBlock(const Market& market, bool watched) : assets_(market.assetCount()), watched_(watched) {
    for (std::size_t asset = 0; asset < assets_.size(); ++asset) assets_[asset].spot = market.spot[asset];
}

void PathBlock::restart(RandomStream noise) {
    chance_ = noise.branch();
    noise_ = noise;
    discount_ = 1;
    discountVaries_ = false;
    beginStep();
    for (Asset& asset : assets_) {
        asset.logReturn.fill(0);
        asset.price.fill(asset.spot);
        asset.priceIsCurrent = true;
    }
}

void PathBlock::beginStep() {
    waypointCount_ = 0;
    jumps_.clear();
    for (Asset& asset : assets_) asset.paidDividend = false;
}

Column& PathBlock::nextLogReturn(std::size_t asset) {
    assets_[asset].priceIsCurrent = false;
    return assets_[asset].logReturn;
}

const Column& PathBlock::price(std::size_t asset) const {
    const Asset& own = assets_[asset];
    if (!own.priceIsCurrent) {
        exponentials(own.price, own.logReturn, own.spot);
        own.priceIsCurrent = true;
    }
    return own.price;
}

Column& PathBlock::nextDiscounts() {
    discountVaries_ = true;
    return discounts_;
}

void PathBlock::discountToToday(Column& amounts) const {
    discountVaries_ ? multiply(amounts, discounts_) : scale(amounts, discount_);
}

Column PathBlock::discount() const {
    Column factors;  // NOLINT(*-member-init): filled on the next line
    discountVaries_ ? copy(factors, discounts_) : factors.fill(discount_);
    return factors;
}

Waypoint& PathBlock::addWaypoint() {
    if (waypointCount_ == waypoints_.size()) waypoints_.emplace_back();
    return waypoints_[waypointCount_++];
}

void PathBlock::payDividend(std::size_t asset, double amount) {
    Asset& payer = assets_[asset];
    if (!std::exchange(payer.paidDividend, true)) copy(payer.beforeDividend, payer.logReturn);
    if (watched_ && asset == 0) {
        Waypoint& before = addWaypoint();
        copy(before.logReturn, payer.logReturn);
        copy(before.variance, lastVariance_);
        before.share.fill(1);
        lastVariance_.fill(0);
    }
    compute(
        payer.price, [amount](Lanes before) { return lanes::positivePart(before - amount); }, price(asset));
    takeLogarithms(payer);
}

void PathBlock::followStart(const PathBlock& moved) {
    for (std::size_t asset = 0; asset < assets_.size(); ++asset) copy(assets_[asset].state, moved.state(asset));
}

void PathBlock::follow(const PathBlock& moved, std::span<const Escrow> escrows) {
    beginStep();
    chance_ = moved.chance_;
    discount_ = moved.discount_;
    jumps_ = moved.jumps_;
    if (watched_) {
        // A move in the log of the model's price is a smaller one in the log of the whole, by their ratio. A bridge
        // takes the ratio at each of its ends once.
        const Escrow& escrow = escrows.front();
        Column ratio = price();
        for (double& each : ratio) each = each > escrow.start ? 1 - escrow.start / each : 0;
        moved.followStep([&](const Column& logReturn, const Column& variance, const Column* share) {
            Waypoint point;
            exponentials(point.logReturn, logReturn, moved.spot());
            for (std::size_t path = 0; path < blockSize; ++path) {
                point.share[path] = share != nullptr ? (*share)[path] : 1;
                const double own = point.logReturn[path];
                const double whole = std::max(own + std::lerp(escrow.start, escrow.end, point.share[path]), 1e-300);
                point.variance[path] = variance[path] * std::exchange(ratio[path], own / whole) * (own / whole);
                point.logReturn[path] = whole / spot();
            }
            logarithms(point.logReturn, point.logReturn);
            share != nullptr ? void(addWaypoint() = point) : copy(lastVariance_, point.variance);
        });
    }
    for (std::size_t asset = 0; asset < assets_.size(); ++asset) {
        Asset& own = assets_[asset];
        copy(own.state, moved.state(asset));
        copy(own.expectedState, moved.expectedState(asset));
        compute(
            own.price, [escrow = escrows[asset].end](Lanes price) { return price + escrow; }, moved.price(asset));
        own.priceIsCurrent = true;
        takeLogarithms(own);
    }
}

void PathBlock::takeLogarithms(Asset& asset) {
    compute(
        asset.logReturn, [spot = asset.spot](Lanes price) { return lanes::max(price / spot, lanes::all(1e-300)); },
        asset.price);
    logarithms(asset.logReturn, asset.logReturn);
    compute(
        asset.logReturn, [](Lanes x, Lanes price) { return price > 0 ? x : lanes::all(ruinedLogReturn); },
        asset.logReturn, asset.price);
}

void PathBlock::setPrices(const Column& prices) {
    Asset& first = assets_[0];
    first.price = prices;
    first.priceIsCurrent = true;
    for (std::size_t path = 0; path < blockSize; ++path)
        first.logReturn[path] = prices[path] > 0 ? std::log(prices[path] / first.spot) : ruinedLogReturn;
}

void PathBlock::carry(Carried& columns) {
    for (Asset& asset : assets_) {
        columns.insert(columns.end(), {&asset.logReturn, &asset.state});
        asset.priceIsCurrent = false;
    }
}

}  // namespace optionscope

#include "optionscope/market/path_block.hpp"

#include "optionscope/math/column_functions.hpp"

namespace optionscope {

PathBlock::PathBlock(const Market& market) : assets_(market.assetCount()) {
    for (std::size_t asset = 0; asset < assets_.size(); ++asset) assets_[asset].spot = market.spot[asset];
}

void PathBlock::restart(const RandomStream& noise) {
    noise_ = noise;
    discount_ = 1;
    for (Asset& asset : assets_) {
        asset.logReturn.fill(0);
        asset.price.fill(asset.spot);
        asset.priceIsCurrent = true;
    }
}

Column& PathBlock::nextLogReturn(std::size_t asset, double variance) {
    assets_[asset].stepVariance = variance;
    assets_[asset].priceIsCurrent = false;
    return assets_[asset].logReturn;
}

const Column& PathBlock::price(std::size_t asset) const {
    const Asset& state = assets_[asset];
    if (!state.priceIsCurrent) {
        exponentials(state.price, state.logReturn, state.spot);
        state.priceIsCurrent = true;
    }
    return state.price;
}

void PathBlock::discountToToday(Column& amounts) const { scale(amounts, discount_); }

}  // namespace optionscope

#include "optionscope/models/surface_miss.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/black.hpp"
#include "optionscope/models/dupire_grid.hpp"
#include "optionscope/models/fit_memo.hpp"

namespace optionscope {
namespace {

/// A fit cannot see the error of its own grid, so this one has three times the cells, and more steps.
std::vector<double> measurePriceMisses(const LocalVolatility& model) {
    constexpr int cells = 1200;
    const Market& market = model.fit->market();
    const Surface& surface = model.surface;
    const auto volatility = [&model](double price, double time) { return model.localVolatility(price, time); };
    const double last = surface.expiries.back();
    DupireGrid grid(market, model.logDeviation(market, 0, surface.expiries.front()),
                    reachingWings(2 * model.logDeviation(market, 0, last), volatility, market.spot[0], last), cells);
    std::vector<double> misses;
    for (std::size_t row = 0; row < surface.expiries.size(); ++row) {
        const double expiry = surface.expiries[row];
        const double forward = quotedForward(market, expiry);
        grid.follow(expiry, volatility, surface.expiries);
        double largest = 0;
        for (std::size_t column = 0; column < surface.strikes.size(); ++column) {
            const double strike = surface.strikes[column];
            const double quoted =
                std::max(forward - strike, 0.0) +
                std::sqrt(forward * strike) * normalisedBlack(-std::abs(std::log(strike / forward)),
                                                              surface.volatilities[row][column] * std::sqrt(expiry));
            largest = std::max(largest, std::abs(grid.call(strike) - quoted));
        }
        misses.push_back(market.discount(expiry) * largest);
    }
    return misses;
}

std::vector<double> priceMissesOf(const LocalVolatility& model) {
    LocalVolatility::Memo& memo = *model.memo;
    const std::lock_guard guard(memo.lock);
    if (memo.fit != model.fit) return measurePriceMisses(model);
    if (memo.priceMisses.empty()) memo.priceMisses = measurePriceMisses(model);
    return memo.priceMisses;
}

}  // namespace

std::optional<SurfaceMiss> surfaceMissOf(const Model& model, double horizon) {
    const auto* local = std::get_if<LocalVolatility>(&model);
    if (local == nullptr || !local->fit) return std::nullopt;
    const std::vector<double> misses = priceMissesOf(*local);
    const std::vector<double>& expiries = local->surface.expiries;
    const auto last = std::lower_bound(expiries.begin(), expiries.end() - 1, horizon) - expiries.begin();
    return SurfaceMiss{*std::max_element(misses.begin(), misses.begin() + last + 1), local->surface.strikes};
}

}  // namespace optionscope

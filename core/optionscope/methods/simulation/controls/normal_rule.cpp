// If the amount X that an option pays max(X, 0) on were normal, with mean m and standard deviation s, its delta would
// be N(m / s) dm/dS and its gamma n(m / s) (dm/dS)² / s. Gammas across two assets are left out.

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/simulation/controls/hedge_rule.hpp"
#include "optionscope/methods/simulation/controls/pair_table.hpp"

namespace optionscope {
namespace {

/// N(z) and n(z).
Lanes cdfAndDensity(double z) {
    static const PairTable table = [] {
        std::vector<Lanes> pairs;
        for (int i = -256; i <= 256; ++i)
            pairs.push_back(Lanes{normalCdf(i / 32.0), std::abs(i) < 256 ? normalDensity(i / 32.0) : 0});
        return PairTable(-8, 1 / 32.0, std::move(pairs));
    }();
    return table(z);
}

/// The delta and gamma for dm/dS = 1.
Lanes unitGreeks(double mean, double deviation) {
    if (!(deviation > 1e-100)) return Lanes{mean > 0 ? 1.0 : 0.0, 0};
    return cdfAndDensity(mean / deviation) * Lanes{1, 1 / deviation};
}

void addWithSlope(Holdings& holdings, std::size_t asset, std::size_t path, Lanes unit, double slope) {
    holdings.delta[asset][path] += unit[0] * slope;
    holdings.gamma[asset][path] += unit[1] * slope * slope;
}

class AverageRule final : public HedgeRule {
public:
    AverageRule(const Asian& asian, const FlatMarket& market, const Timeline& timeline)
        : asian_(asian), share_(1 - asian.pastShare()) {
        const std::span<const double> times = timeline.times();
        const std::vector<double> weights = timeline.averagingWeights(asian.fixings, asian.expiry);
        const double floats = asian.style == AsianStyle::strike ? 1 : 0;
        const double variance = market.volatility * market.volatility;
        outlooks_.resize(timeline.expiryDateOf(asian.expiry) + 1);
        for (std::size_t date = outlooks_.size() - 1; date-- > 0;) {
            const Outlook& next = outlooks_[date + 1];
            const double length = times[date + 1] - times[date];
            const double weight = next.weight + weights[date + 1];
            const double exposure = share_ * weight;
            outlooks_[date] = {
                .weight = weight,
                .growth = std::exp(market.carry() * length) * (next.growth + weights[date + 1]),
                .logGrowth = next.logGrowth + exposure * (market.carry() + variance * (exposure - 1) / 2) * length,
                .variance = next.variance + variance * length * std::pow(exposure - floats, 2),
                .finalGrowth = next.finalGrowth * std::exp(market.carry() * length),
                .discount = next.discount * std::exp(-market.rate * length)};
        }
    }

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* memory) override {
        const Outlook& outlook = outlooks_[date];
        const bool geometric = asian_.average == Average::geometric;
        const double past =
            (1 - share_) * (geometric ? std::log(asian_.pastAverage() / paths.spot()) : asian_.pastAverage());
        Column average{};
        average.fill(geometric ? past + outlook.logGrowth : past);
        addScaled(average, share_, *memory);
        addScaled(average, share_ * (geometric ? outlook.weight : outlook.growth),
                  geometric ? paths.logReturn() : paths.price());
        if (geometric) exponentials(average, average, paths.spot());

        const double sign = signOf(asian_.right);
        const double relativeDeviation = std::sqrt(outlook.variance);
        const Column& prices = paths.price();
        for (std::size_t path = 0; path < blockSize; ++path) {
            const double price = prices[path];
            double mean = average[path] - asian_.strike;
            double slope = share_ * (geometric ? outlook.weight * average[path] / price : outlook.growth);
            if (asian_.style == AsianStyle::strike) {
                mean = price * outlook.finalGrowth - average[path];
                slope = outlook.finalGrowth - slope;
            }
            addWithSlope(holdings, 0, path,
                         quantity * outlook.discount * unitGreeks(sign * mean, price * relativeDeviation),
                         sign * slope);
        }
    }

private:
    /// What is still to come after a date.
    struct Outlook {
        double weight = 0;
        double growth = 0;     ///< the expected weighted sum of prices, over the price
        double logGrowth = 0;  ///< what the same adds to the logarithm of a geometric average's mean
        double variance = 0;   ///< of the amount, over the price squared
        double finalGrowth = 1;
        double discount = 1;
    };

    Asian asian_;
    double share_;
    std::vector<Outlook> outlooks_;
};

/// What the rules for several assets share.
class AssetsRule : public HedgeRule {
protected:
    AssetsRule(const Problem& leg, const Timeline& timeline)
        : correlation_(flatCorrelationOf(leg)), times_(timeline.times()), expiry_(leg.timeLeft()) {
        for (std::size_t asset = 0; asset < leg.market.assetCount(); ++asset)
            assets_.push_back(flatMarketOf(leg, asset));
    }

    [[nodiscard]] double discount(std::size_t date) const { return std::exp(-assets_.front().rate * timeLeft(date)); }
    [[nodiscard]] double timeLeft(std::size_t date) const { return expiry_ - times_[date]; }
    [[nodiscard]] double growth(std::size_t asset, std::size_t date) const {
        return std::exp(assets_[asset].carry() * timeLeft(date));
    }

    std::vector<FlatMarket> assets_;
    Matrix correlation_;

private:
    std::span<const double> times_;
    double expiry_;
};

class BasketRule final : public AssetsRule {
public:
    BasketRule(Basket basket, const Problem& leg, const Timeline& timeline)
        : AssetsRule(leg, timeline), basket_(std::move(basket)) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* /*memory*/) override {
        const std::size_t count = paths.assetCount();
        const double sign = signOf(basket_.right);
        std::vector<double> slopes;
        std::vector<Column> risks(count);
        Column mean{};
        mean.fill(-sign * basket_.strike);
        for (std::size_t asset = 0; asset < count; ++asset) {
            const double slope = slopes.emplace_back(sign * basket_.weights[asset] * growth(asset, date));
            addScaled(mean, slope, paths.price(asset));
            addScaled(risks[asset], slope * assets_[asset].volatility * std::sqrt(timeLeft(date)), paths.price(asset));
        }
        std::vector<Column> shared(count);
        multiplyByMatrix(shared, correlation_, risks);
        const double scale = quantity * discount(date);
        for (std::size_t path = 0; path < blockSize; ++path) {
            double variance = 0;
            for (std::size_t asset = 0; asset < count; ++asset) variance += risks[asset][path] * shared[asset][path];
            const Lanes unit = scale * unitGreeks(mean[path], std::sqrt(variance));
            for (std::size_t asset = 0; asset < count; ++asset)
                addWithSlope(holdings, asset, path, unit, slopes[asset]);
        }
    }

private:
    Basket basket_;
};

/// Each asset is hedged as a vanilla, in proportion to its chance of beating its nearest rival.
class RainbowRule final : public AssetsRule {
public:
    RainbowRule(Rainbow rainbow, const Problem& leg, const Timeline& timeline)
        : AssetsRule(leg, timeline), rainbow_(std::move(rainbow)) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* /*memory*/) override {
        const std::size_t count = paths.assetCount();
        const double sign = signOf(rainbow_.right);
        const double direction = rainbow_.on == RainbowOn::max ? 1 : -1;
        const double root = std::sqrt(timeLeft(date));
        const double scale = quantity * discount(date);
        std::vector<double> growths;
        for (std::size_t asset = 0; asset < count; ++asset) growths.push_back(growth(asset, date));
        std::vector<double> forwards(count);
        std::vector<Lanes> leads(count, Lanes{1, 0});
        for (std::size_t path = 0; path < blockSize; ++path) {
            std::size_t first = 0;
            std::size_t second = count - 1;
            for (std::size_t asset = 0; asset < count; ++asset)
                forwards[asset] = paths.price(asset)[path] * growths[asset];
            const auto beats = [&](std::size_t a, std::size_t b) {
                return direction * (forwards[a] - forwards[b]) > 0;
            };
            for (std::size_t asset = 1; asset < count; ++asset) {
                if (beats(asset, first)) {
                    second = std::exchange(first, asset);
                } else if (beats(asset, second)) {
                    second = asset;
                }
            }
            double total = 0;
            for (std::size_t asset = 0; asset < count; ++asset) {
                const std::size_t rival = asset == first ? second : first;
                const double own = forwards[asset] * assets_[asset].volatility * root;
                const double other = forwards[rival] * assets_[rival].volatility * root;
                const double apart =
                    std::sqrt(own * own + other * other - 2 * correlation_[asset][rival] * own * other);
                if (count > 1) leads[asset] = unitGreeks(direction * (forwards[asset] - forwards[rival]), apart);
                total += leads[asset][0];
            }
            for (std::size_t asset = 0; asset < count && total > 0; ++asset) {
                const Lanes alone = unitGreeks(sign * (forwards[asset] - rainbow_.strike),
                                               forwards[asset] * assets_[asset].volatility * root);
                const Lanes lead = leads[asset] / total;
                const Lanes unit{alone[0] * lead[0], alone[1] * lead[0] + sign * direction * alone[0] * lead[1]};
                addWithSlope(holdings, asset, path, scale * unit, sign * growths[asset]);
            }
        }
    }

private:
    Rainbow rainbow_;
};

}  // namespace

std::unique_ptr<HedgeRule> normalRule(const Problem& leg, const Timeline& timeline) {
    if (const auto* asian = std::get_if<Asian>(&leg.contract))
        return std::make_unique<AverageRule>(*asian, flatMarketOf(leg), timeline);
    if (const auto* spread = std::get_if<Spread>(&leg.contract))
        return std::make_unique<BasketRule>(spread->asBasket(), leg, timeline);
    if (const auto* basket = std::get_if<Basket>(&leg.contract))
        return std::make_unique<BasketRule>(*basket, leg, timeline);
    if (const auto* rainbow = std::get_if<Rainbow>(&leg.contract))
        return std::make_unique<RainbowRule>(*rainbow, leg, timeline);
    return nullptr;
}

}  // namespace optionscope

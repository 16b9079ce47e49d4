// Formulas are too slow to evaluate on every path, so each date's Greeks are tabulated once against the log price.

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/compounds.hpp"
#include "optionscope/methods/formulas/lookbacks.hpp"
#include "optionscope/methods/simulation/controls/hedge_rule.hpp"
#include "optionscope/methods/simulation/controls/pair_table.hpp"

namespace optionscope {
namespace {

using Value = std::function<double(const FlatMarket&)>;

/// A value's delta and gamma on each date, against ln(price / today's spot). A date is tabulated when first asked for.
class GreekTables {
public:
    /// `side` keeps the grid below the spot (-1), above it (+1) or on both sides (0).
    GreekTables(const FlatMarket& today, const Timeline& timeline, Value value, int points = 384, double side = 0)
        : today_(today),
          times_(timeline.times()),
          value_(std::move(value)),
          tables_(timeline.steps()),
          points_(points),
          side_(side) {}

    const PairTable& on(std::size_t date) {
        if (tables_[date].empty()) tables_[date] = tabulate(today_.time - times_[date]);
        return tables_[date];
    }

private:
    [[nodiscard]] PairTable tabulate(double timeLeft) const {
        FlatMarket market = today_;
        market.time = timeLeft;
        const FlatMarket& span = side_ == 0 ? today_ : market;
        const double reach = 6 * span.spread() + std::abs(span.drift()) + 1e-3;
        const double spacing = (side_ == 0 ? 2 : 1) * reach / (points_ - 1);
        const double from = side_ > 0 ? 0 : -reach;

        const auto spotAt = [&](int point) { return today_.spot * std::exp(from + point * spacing); };
        std::vector<double> values;
        for (int point = -1; point <= points_; ++point) {
            market.spot = spotAt(point);
            values.push_back(value_(market));
        }
        std::vector<Lanes> greeks;
        for (int point = 0; point < points_; ++point) {
            const double slope = (values[point + 2] - values[point]) / (2 * spacing);
            const double bend = (values[point + 2] - 2 * values[point + 1] + values[point]) / (spacing * spacing);
            greeks.push_back(Lanes{slope, (bend - slope) / spotAt(point)} / spotAt(point));
        }
        return {from, spacing, std::move(greeks)};
    }

    FlatMarket today_;
    std::span<const double> times_;
    Value value_;
    std::vector<PairTable> tables_;
    int points_;
    double side_;
};

void addPair(Holdings& holdings, std::size_t path, Lanes greeks) {
    holdings.delta[0][path] += greeks[0];
    holdings.gamma[0][path] += greeks[1];
}

class PriceRule final : public HedgeRule {
public:
    explicit PriceRule(GreekTables tables) : tables_(std::move(tables)) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* /*memory*/) override {
        const PairTable& table = tables_.on(date);
        for (std::size_t path = 0; path < blockSize; ++path)
            addPair(holdings, path, quantity * table(paths.logReturn()[path]));
    }

private:
    GreekTables tables_;
};

double shiftFor(const Schedule& monitoring, const FlatMarket& market) {
    if (monitoring.continuous()) return 0;
    return continuityShift(market.volatility, market.time / static_cast<double>(monitoring.times(market.time).size()));
}

class BarrierRule final : public HedgeRule {
public:
    BarrierRule(const Barrier& barrier, const FlatMarket& today, const Timeline& timeline)
        : untouched_(today, timeline,
                     [shifted = shiftedOutwards(barrier, shiftFor(barrier.monitoring, today))](
                         const FlatMarket& market) { return barrierPrice(market, shifted); }),
          touched_(today, timeline, [barrier](const FlatMarket& market) {
              return barrier.knock == Knock::in ? europeanPrice(market, barrier.right, barrier.strike) : 0;
          }) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* memory) override {
        const PairTable& untouched = untouched_.on(date);
        const PairTable& touched = touched_.on(date);
        for (std::size_t path = 0; path < blockSize; ++path) {
            const double x = paths.logReturn()[path];
            const double survival = (*memory)[path];
            addPair(holdings, path, quantity * (survival * untouched(x) + (1 - survival) * touched(x)));
        }
    }

private:
    GreekTables untouched_;
    GreekTables touched_;
};

/// A lookback's value is its level times a function of price / level, so one table serves every path.
class LookbackRule final : public HedgeRule {
public:
    LookbackRule(const Lookback& lookback, const FlatMarket& today, const Timeline& timeline)
        : direction_(lookback.direction()),
          leastReach_(lookback.style == LookbackStyle::fixed ? direction_ * std::log(lookback.strike / today.spot)
                                                             : -unbounded),
          tables_(today, timeline, valueWithLevelAtSpot(lookback, today), 192, -direction_) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* memory) override {
        const PairTable& table = tables_.on(date);
        Column logLevel{};
        compute(
            logLevel,
            [direction = direction_, least = lanes::all(leastReach_)](Lanes reach) {
                return direction * lanes::max(reach, least);
            },
            *memory);
        Column spotOverLevel = logLevel;
        scale(spotOverLevel, -1);
        exponentials(spotOverLevel, spotOverLevel);
        for (std::size_t path = 0; path < blockSize && std::isfinite(logLevel[path]); ++path) {
            addPair(holdings, path,
                    quantity * Lanes{1, spotOverLevel[path]} * table(paths.logReturn()[path] - logLevel[path]));
        }
    }

private:
    static Value valueWithLevelAtSpot(const Lookback& lookback, const FlatMarket& today) {
        const double direction = lookback.direction();
        const double outwards = std::exp(direction * shiftFor(lookback.monitoring, today));
        return [=, floats = lookback.style == LookbackStyle::floating](const FlatMarket& market) {
            const double beyond = extremeBeyond(market, direction, today.spot * outwards) / outwards;
            return floats ? beyond - direction * market.discount() * market.forward() : beyond;
        };
    }

    double direction_;
    double leastReach_;
    GreekTables tables_;
};

}  // namespace

std::unique_ptr<HedgeRule> tabulatedRule(const Problem& leg, const Timeline& timeline) {
    const FlatMarket today = flatMarketOf(leg);
    const auto fromPrice = [&](Value value, int points = 384) {
        return std::make_unique<PriceRule>(GreekTables(today, timeline, std::move(value), points));
    };
    if (const auto* vanilla = std::get_if<Vanilla>(&leg.contract)) {
        return fromPrice(
            [terms = *vanilla](const FlatMarket& market) { return europeanPrice(market, terms.right, terms.strike); });
    }
    if (const auto* digital = std::get_if<Digital>(&leg.contract)) {
        return fromPrice([terms = *digital](const FlatMarket& market) { return digitalPrice(market, terms); });
    }
    if (const auto* compound = std::get_if<Compound>(&leg.contract)) {
        return fromPrice([terms = *compound](const FlatMarket& market) { return compoundPrice(market, market, terms); },
                         48);  // each is an integral
    }
    if (std::holds_alternative<Forward>(leg.contract))
        return fromPrice([](const FlatMarket& market) { return market.discount() * market.forward(); });
    if (const auto* barrier = std::get_if<Barrier>(&leg.contract))
        return std::make_unique<BarrierRule>(*barrier, today, timeline);
    if (const auto* lookback = std::get_if<Lookback>(&leg.contract))
        return std::make_unique<LookbackRule>(*lookback, today, timeline);
    return nullptr;
}

}  // namespace optionscope

// Formulas are too slow to evaluate on every path, so each date's Greeks are tabulated once against the log price.

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/compounds.hpp"
#include "optionscope/methods/formulas/deferred_terms.hpp"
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
        const double reach = 6 * span.logDeviation() + std::abs(span.drift()) + 1e-3;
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

/// Whether a market that runs to expiry begins before one of the contract's dates.
bool isBefore(double date, double expiry, const FlatMarket& market) {
    return expiry - market.time < date - sameDateTolerance * expiry;
}

/// For a contract that is in one of two stages. Its memory is the share that is still in the first.
class TwoStageRule final : public HedgeRule {
public:
    TwoStageRule(const FlatMarket& today, const Timeline& timeline, Value first, Value second)
        : first_(today, timeline, std::move(first)), second_(today, timeline, std::move(second)) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* memory) override {
        const PairTable& first = first_.on(date);
        const PairTable& second = second_.on(date);
        for (std::size_t path = 0; path < blockSize; ++path) {
            const double x = paths.logReturn()[path];
            const double share = (*memory)[path];
            addPair(holdings, path, quantity * (share * first(x) + (1 - share) * second(x)));
        }
    }

private:
    GreekTables first_;
    GreekTables second_;
};

/// Once its strike is set, a forward start's value scales with the price at the start, so one table serves every path.
class ForwardStartRule final : public HedgeRule {
public:
    ForwardStartRule(const ForwardStart& terms, const FlatMarket& today, const Timeline& timeline)
        : tables_(today, timeline, [terms, strike = terms.moneyness * today.spot](const FlatMarket& market) {
              if (!isBefore(terms.start, terms.expiry, market)) return europeanPrice(market, terms.right, strike);
              const auto [before, after] = splitAt(market, terms.expiry - terms.start);
              return forwardStartPrice(before, after, terms.right, terms.moneyness);
          }) {}

    void addTo(Holdings& holdings, double quantity, std::size_t date, const PathBlock& paths,
               const Column* memory) override {
        const PairTable& table = tables_.on(date);
        for (std::size_t path = 0; path < blockSize; ++path) {
            const double scale = (*memory)[path] > 0 ? (*memory)[path] / paths.spot() : 1;
            addPair(holdings, path, quantity * Lanes{1, 1 / scale} * table(paths.logReturn()[path] - std::log(scale)));
        }
    }

private:
    GreekTables tables_;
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
    if (const auto* gap = std::get_if<Gap>(&leg.contract)) {
        return fromPrice([terms = *gap](const FlatMarket& market) {
            const Digital asset{terms.right, terms.trigger, terms.expiry, Pays::asset};
            const Digital strike{terms.right, terms.trigger, terms.expiry, Pays::cash, terms.strike};
            return signOf(terms.right) * (digitalPrice(market, asset) - digitalPrice(market, strike));
        });
    }
    const auto fromStages = [&](Value first, Value second) {
        return std::make_unique<TwoStageRule>(today, timeline, std::move(first), std::move(second));
    };
    if (const auto* barrier = std::get_if<Barrier>(&leg.contract)) {
        const Barrier terms = shiftedOutwards(*barrier, shiftFor(barrier->monitoring, today));
        return fromStages([terms](const FlatMarket& market) { return barrierPrice(market, terms); },
                          [terms](const FlatMarket& market) {
                              return terms.knock == Knock::in ? europeanPrice(market, terms.right, terms.strike) : 0;
                          });
    }
    if (const auto* touch = std::get_if<Touch>(&leg.contract)) {
        const Touch terms = shiftedOutwards(*touch, shiftFor(touch->monitoring, today));
        return fromStages([terms](const FlatMarket& market) { return touchPrice(market, terms); },
                          [](const FlatMarket& /*market*/) { return 0.0; });
    }
    if (const auto* chooser = std::get_if<Chooser>(&leg.contract)) {
        return fromStages(
            [terms = *chooser](const FlatMarket& market) {
                if (!isBefore(terms.choice, terms.expiry, market))
                    return europeanPrice(market, Right::put, terms.strike);
                const auto [before, after] = splitAt(market, terms.expiry - terms.choice);
                return chooserParts(market, before, after, terms.strike).price();
            },
            [strike = chooser->strike](const FlatMarket& market) {
                return europeanPrice(market, Right::call, strike);
            });
    }
    if (const auto* forwardStart = std::get_if<ForwardStart>(&leg.contract))
        return std::make_unique<ForwardStartRule>(*forwardStart, today, timeline);
    if (const auto* lookback = std::get_if<Lookback>(&leg.contract))
        return std::make_unique<LookbackRule>(*lookback, today, timeline);
    return nullptr;
}

}  // namespace optionscope

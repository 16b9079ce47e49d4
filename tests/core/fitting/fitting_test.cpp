#include <doctest/doctest.h>

#include "optionscope/analysis/chain.hpp"
#include "optionscope/fitting/implied_market.hpp"
#include "support.hpp"

namespace {

const Market quoted{.spot = 100, .rate = 0.04, .dividendYield = 0.015};

/// Calls and puts at the model's own prices.
std::vector<Quote> quotesUnder(const Model& model, const std::vector<double>& expiries,
                               Exercise exercise = Exercise::european) {
    std::vector<Quote> quotes;
    for (const double expiry : expiries) {
        for (int strike = 85; strike <= 115; strike += 5) {
            for (const Right right : {Right::call, Right::put}) {
                const Vanilla option{right, static_cast<double>(strike), expiry, exercise};
                quotes.push_back({.right = right,
                                  .strike = option.strike,
                                  .expiry = expiry,
                                  .price = price({quoted, model, option}).price,
                                  .exercise = exercise});
            }
        }
    }
    return quotes;
}

const Heston skewed{.v0 = 0.05, .kappa = 1.5, .theta = 0.03, .xi = 0.5, .rho = -0.6};

}  // namespace

TEST_CASE("parity gives each forward and discount factor, despite a wrong quote and with no spot") {
    std::vector<Quote> quotes = quotesUnder(skewed, {0.5, 2});
    quotes[6].price = *quotes[6].price + 1.5;
    const ImpliedMarket implied = startImpliedMarket({.quotes = quotes, .rate = 0.2})->finish();
    for (const ImpliedExpiry& each : implied.expiries) {
        CHECK(each.carry.forward == Near{100 * std::exp(0.025 * each.carry.expiry), 1e-7});
        CHECK(each.carry.discount == Near{std::exp(-0.04 * each.carry.expiry), 1e-9});
    }
    for (std::size_t i = 0; i < quotes.size(); ++i)
        CHECK(implied.quotes[i].flag == (i == 6 ? "arbitrage across strikes" : ""));
}

TEST_CASE("an override takes the place of parity") {
    const ImpliedMarket implied =
        startImpliedMarket({.quotes = quotesUnder(skewed, {1}), .spot = 100, .overrides = {{1, 104, 0.9}}})->finish();
    CHECK(implied.expiries[0].forwardFrom == CarryOrigin::given);
    CHECK(price({implied.market, BlackScholes{}, Forward{.strike = 0, .expiry = 1}}).price == Near{104 * 0.9, 1e-10});
}

TEST_CASE("American quotes give the volatility that they were priced at") {
    const std::vector<Quote> quotes = quotesUnder(BlackScholes{0.3}, {1}, Exercise::american);
    const ImpliedMarket implied = startImpliedMarket({.quotes = quotes, .spot = 100, .rate = 0.04})->finish();
    CHECK(implied.expiries[0].carry.forward == Near{100 * std::exp(0.025), 1e-3});
    for (const QuoteReading& reading : implied.quotes) CHECK(reading.volatility.value_or(0) == Near{0.3, 1e-4});
    CHECK(calibrate({.market = quoted, .quotes = quotes}).parameters[0].value == Near{0.3, 1e-5});
}

TEST_CASE("bad quotes are flagged, and do not move a fit") {
    std::vector<Quote> quotes = quotesUnder(BlackScholes{0.2}, {1});
    const std::vector<std::pair<Quote, std::string>> bad{
        {{.strike = 101, .bid = 20, .ask = 19}, "crossed"},
        {{.strike = 102, .bid = 0, .ask = 30}, "no bid"},
        {{.strike = 103, .price = 15, .daysOld = 30}, "stale"},
        {{.strike = 50, .price = 40}, "outside its bounds"},
        {{.strike = 107, .price = 9}, "arbitrage across strikes"},
        {{.strike = 100, .expiry = 1.5, .volatility = 0.1}, "arbitrage across expiries"}};
    for (const auto& each : bad) quotes.push_back(each.first);
    const Calibration fitted = calibrate({.market = quoted, .quotes = quotes});
    CHECK(fitted.parameters[0].value == Near{0.2, 1e-7});
    for (std::size_t i = 0; i < bad.size(); ++i)
        CHECK(fitted.quotes[quotes.size() - bad.size() + i].reading.flag == bad[i].second);
}

TEST_CASE("Heston with jumps is recovered, on volatilities and on prices") {
    Heston bates = skewed;
    bates.jumps = {{.intensity = 0.4, .meanJump = -0.15, .jumpVolatility = 0.1}};
    Heston shape = Heston::example();
    shape.jumps = {{}};
    for (const FitOn on : {FitOn::volatility, FitOn::price}) {
        const Calibration fitted =
            calibrate({.market = quoted, .model = shape, .quotes = quotesUnder(bates, {0.1, 0.5, 2}), .on = on});
        CHECK(fitted.rmsVolatilityError < 1e-6);
        CHECK(std::get<Heston>(fitted.model).jumps[0].meanJump == Near{-0.15, 1e-3});
    }
}

TEST_CASE("one expiry does not pin mean reversion down, and a fixed field is held") {
    CalibrationRequest request{.market = quoted, .model = Heston::example(), .quotes = quotesUnder(skewed, {1})};
    CHECK(warns(calibrate(request), WarningCode::parameterUndetermined));
    request.model = Heston{.kappa = 1.5, .theta = 0.03};
    request.fixed = {"kappa", "theta"};
    const Calibration held = calibrate(request);
    CHECK(std::get<Heston>(held.model).kappa[0] == 1.5);
    CHECK(std::get<Heston>(held.model).v0[0] == Near{0.05, 1e-6});
    CHECK(held.warnings.empty());
    request.fixed = {"kapa"};
    CHECK(refusalOf([&] { calibrate(request); }).starts_with("invalid at fixed.0"));
}

TEST_CASE("noisy quotes are smoothed towards the truth") {
    const std::vector<Quote> clean = quotesUnder(skewed, {0.25, 1});
    const Calibration truth = calibrate({.market = quoted, .quotes = clean});
    std::vector<Quote> noisy = clean;
    for (std::size_t i = 0; i < noisy.size(); ++i) {
        const double middle = *noisy[i].price + (i % 4 < 2 ? 0.04 : -0.04);
        noisy[i] = {.right = noisy[i].right,
                    .strike = noisy[i].strike,
                    .expiry = noisy[i].expiry,
                    .bid = middle - 0.08,
                    .ask = middle + 0.08};
    }
    const Calibration smooth = calibrate({.market = quoted, .model = LocalVolatility{}, .quotes = noisy});
    double left = 0;
    for (std::size_t i = 0; i < clean.size(); ++i)
        left += std::pow(smooth.quotes[i].modelPrice.value_or(0) - truth.quotes[i].reading.price, 2);
    CHECK(std::sqrt(left / static_cast<double>(clean.size())) < 0.02);
}

TEST_CASE("an American quote too wild to be read costs no other") {
    for (const double rate : {0.05, 0.3}) {
        std::vector<Quote> quotes{{.volatility = 0.2}};
        for (const double expiry : {0.002, 10.0, 30.0}) {
            for (const double strike : {0.05, 100.0, 3e5}) {
                for (const double share : {1e-12, 1e-4, 0.5})
                    quotes.push_back({.right = Right::put,
                                      .strike = strike,
                                      .expiry = expiry,
                                      .price = share * strike,
                                      .exercise = Exercise::american,
                                      .weight = 0});
            }
        }
        const ImpliedMarket implied = startImpliedMarket({.quotes = quotes, .spot = 100, .rate = rate})->finish();
        CHECK(implied.quotes[0].volatility == 0.2);
    }
}

#include "support.hpp"

TEST_CASE("Black-Scholes prices and Greeks match Hull's examples") {
    // Options, Futures, and Other Derivatives: the pricing example, and the one that runs through the chapter on
    // Greeks.
    Request request{.market = {.spot = 42, .rate = 0.1}, .contract = Vanilla{.strike = 40, .expiry = 0.5}};
    CHECK(price(request).price == Near{4.76, 0.005});
    std::get<Vanilla>(request.contract).right = Right::put;
    CHECK(price(request).price == Near{0.81, 0.005});

    const Greeks greeks =
        price(
            {.market = {.spot = 49, .rate = 0.05}, .contract = Vanilla{.strike = 50, .expiry = 0.3846}, .greeks = true})
            .greeks.value();
    CHECK(greeks.delta.at(0) == Near{0.522, 0.0005});
    CHECK(greeks.gamma.at(0) == Near{0.066, 0.0005});
    CHECK(greeks.vega.at(0) == Near{12.1, 0.05});
    CHECK(greeks.theta.value() == Near{-4.31, 0.005});
    CHECK(greeks.rho.value() == Near{8.91, 0.005});
}

TEST_CASE("the formula's error estimate covers its distance from extended precision") {
    const auto cdf = [](long double z) { return std::erfc(-z / std::sqrt(2.0L)) / 2; };
    for (const double strike : {1.0, 60.0, 100.0, 103.0, 170.0, 900.0}) {
        const long double forward = 100 * std::exp(static_cast<long double>(0.06) - 0.03);
        const long double d1 = std::log(forward / strike) / 0.2 + 0.2 / 2;
        const long double exact =
            std::exp(-static_cast<long double>(0.06)) * (forward * cdf(d1) - strike * cdf(d1 - 0.2));
        const Result result = price(textbook(Vanilla{.strike = strike}));
        CHECK(result.price == Near{static_cast<double>(exact), result.errorEstimate.value()});
        CHECK(result.errorEstimate.value() < 1e-12 * result.price);
    }
}

TEST_CASE("with no volatility or no time, every method gives the limiting price and Greeks") {
    for (const Method& method : {Method{Formula{}}, Method{Binomial{}}, Method{MonteCarlo{.paths = 100}}}) {
        CAPTURE(kindOf(method).name);
        Request request = textbook(Vanilla{.strike = 90}, method, true);
        request.model = BlackScholes{.volatility = 0};
        const Result certain = price(request);
        CHECK(certain.price == Near{100 * std::exp(-0.03) - 90 * std::exp(-0.06), 1e-11});
        CHECK(certain.greeks->delta.at(0) == Near{std::exp(-0.03), 1e-7});
        CHECK(certain.greeks->gamma.at(0) == Near{0, 1e-5});
        CHECK(certain.greeks->theta.value() == Near{3 * std::exp(-0.03) - 5.4 * std::exp(-0.06), 1e-5});

        const Result expired = price(textbook(Vanilla{.strike = 90, .expiry = 0}, method, true));
        CHECK(expired.price == Near{10, 1e-12});
        CHECK(expired.greeks->delta.at(0) == Near{1, 1e-7});
        if (expired.standardError) {
            CHECK(warns(expired, WarningCode::greeksLeftOut));
        } else {
            CHECK(expired.greeks->theta.value() == Near{3 - 5.4, 1e-3});
        }
    }
}

TEST_CASE("at the strike at expiry, every method leaves gamma and theta out and says so") {
    for (const Method& method : {Method{Formula{}}, Method{Binomial{}}, Method{MonteCarlo{.paths = 100}}}) {
        CAPTURE(kindOf(method).name);
        const Result result = price(textbook(Vanilla{.expiry = 0}, method, true));
        CHECK(result.price == 0);
        CHECK(result.greeks->gamma.empty());
        CHECK_FALSE(result.greeks->theta);
        CHECK(warns(result, WarningCode::greeksLeftOut));
    }
}

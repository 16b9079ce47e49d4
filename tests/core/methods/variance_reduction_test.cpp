#include <vector>

#include "support.hpp"

namespace {

/// The share of seeds whose 95% interval holds the truth.
double coverage(Request request, double truth, int seeds) {
    int covered = 0;
    for (int seed = 0; seed < seeds; ++seed) {
        std::get<MonteCarlo>(request.method).seed = seed;
        const Result result = price(request);
        covered += static_cast<int>(result.price == Near{truth, 1.96 * result.standardError.value()});
    }
    return static_cast<double>(covered) / seeds;
}

double errorOf(const Contract& contract, const MonteCarlo& method) {
    Request request = textbook(contract, method);
    if (std::holds_alternative<Spread>(contract) || std::holds_alternative<Basket>(contract) ||
        std::holds_alternative<Rainbow>(contract)) {
        request.market.spot = {100, 95};
        request.model = BlackScholes{{0.2, 0.3}, 0.5};
    }
    return price(request).standardError.value();
}

}  // namespace

TEST_CASE("under every scheme, 95% intervals cover the true value about 95% of the time") {
    // The Asian's value is from tests/cases; the others have formulas.
    const Request asian{
        {.rate = 0.059, .dividendYield = 0.028}, BlackScholes{0.261}, Asian{.strike = 87.2, .fixings = 4}};
    std::vector<MonteCarlo> schemes{{},
                                    {.antithetic = true},
                                    {.importance = true},
                                    {.controls = {Control::geometric, Control::european}},
                                    {.antithetic = true,
                                     .importance = true,
                                     .sampling = Sampling::sobol,
                                     .controls = {Control::delta, Control::gamma}}};
    for (const Sampling sampling : {Sampling::stratified, Sampling::latinHypercube, Sampling::sobol, Sampling::faure})
        schemes.push_back({.sampling = sampling});

    // 400 seeds give a standard deviation of 0.011. Skewed replicates cost about 0.01 more, so allow 0.04 either way.
    const Near about95{0.95, 0.04};
    for (MonteCarlo& scheme : schemes) {
        const auto index = &scheme - schemes.data();
        CAPTURE(index);
        scheme.paths = 4000;
        CHECK(coverage({asian.market, asian.model, asian.contract, scheme}, 15.55792, 400) == about95);
        if (scheme.controls.empty()) CHECK(coverage(textbook(Vanilla{}, scheme), textbookCall, 400) == about95);
    }
}

TEST_CASE("importance sampling stays honest when the contract also pays where the drift leads away from") {
    const Portfolio both{{{1e4, Vanilla{.strike = 230}}, {0.3, Digital{.right = Right::put}}}};
    const MonteCarlo method{.paths = 4000, .importance = true};
    CHECK(coverage(textbook(both, method), price(textbook(both, Formula{})).price, 200) == Near{0.95, 0.05});
}

TEST_CASE("importance sampling finds a payoff that no plain path would") {
    const Vanilla far{.strike = 1000};
    const Result result = price(textbook(far, MonteCarlo{.paths = 20'000, .importance = true}));
    CHECK(result.price == Near{price(textbook(far, Formula{})).price, 4 * result.standardError.value()});
    CHECK(result.standardError.value() < 0.05 * result.price);
}

TEST_CASE("hedge controls at least halve the error of every contract that has them") {
    const std::vector<Contract> contracts{
        Digital{},
        Barrier{.lower = 90, .monitoring = 20},
        Barrier{.knock = Knock::in, .upper = 120, .monitoring = 20},
        Lookback{.monitoring = 20},
        Lookback{.strike = 105, .style = LookbackStyle::fixed, .monitoring = 20},
        Asian{.fixings = 20},
        Asian{.average = Average::geometric, .style = AsianStyle::strike, .fixings = 20},
        Spread{},
        Basket{},
        Rainbow{},
        Compound{},
        Forward{},
        Portfolio::example()};
    for (const Contract& contract : contracts) {
        CAPTURE(std::string(kindOf(contract).name));
        const double plain = errorOf(contract, {.paths = 8192, .steps = 20});
        CHECK(errorOf(contract, {.paths = 8192, .steps = 20, .controls = {Control::delta, Control::gamma}}) <
              plain / 2);
    }
    CHECK(errorOf(Basket{}, {.controls = {Control::geometric}}) < errorOf(Basket{}, {}) / 10);
}

TEST_CASE("coefficients are reported, and can be fixed") {
    const MonteCarlo controlled{.paths = 5000, .controls = {Control::geometric}};
    const Result fitted = price(textbook(Asian{.fixings = 12}, controlled));
    CHECK(fitted.controlCoefficients.at(0) == Near{1.03, 0.02});

    MonteCarlo fixed = controlled;
    fixed.coefficients = fitted.controlCoefficients;
    CHECK(price(textbook(Asian{.fixings = 12}, fixed)).price == fitted.price);
    fixed.coefficients = {0.0};
    CHECK(price(textbook(Asian{.fixings = 12}, fixed)).price ==
          price(textbook(Asian{.fixings = 12}, MonteCarlo{.paths = 5000})).price);
}

TEST_CASE("a rebate at the touch has no bias even on one long step") {
    const Request request{{.rate = 0.2},
                          BlackScholes{0.3},
                          Barrier{.strike = 1000, .expiry = 5, .lower = 70, .upper = 160, .rebate = 10}};
    const Result result = price({request.market, request.model, request.contract, MonteCarlo{.steps = 1}});
    CHECK(result.price == Near{price(request).price, 4 * result.standardError.value()});
    CHECK(result.standardError.value() < 0.01);
}

TEST_CASE("the estimator of Greeks suits the payoff") {
    const auto estimatorFor = [](const Contract& contract) {
        return std::get<MonteCarlo>(price(textbook(contract, MonteCarlo{.paths = 2})).method).greekEstimator;
    };
    CHECK(estimatorFor(Asian{}) == GreekEstimator::pathwise);
    CHECK(estimatorFor(Digital{}) == GreekEstimator::likelihoodRatio);
    CHECK(estimatorFor(Custom{"S > 100"}) == GreekEstimator::likelihoodRatio);
    CHECK(refusalOf(textbook(Digital{}, MonteCarlo{.greekEstimator = GreekEstimator::pathwise}))
              .starts_with("unsupported at method.greekEstimator"));

    // Watched only at expiry, a barrier at the strike leaves the vanilla.
    const Result result = price(textbook(Barrier{.lower = 100, .monitoring = 1}, MonteCarlo{.steps = 3}, true));
    const Greeks exact = price(textbook(Vanilla{}, Formula{}, true)).greeks.value();
    for (const Greek greek : allGreeks)
        CHECK((*result.greeks)[greek].at(0) ==
              Near{exact[greek].at(0), 4 * (*result.greekStandardErrors)[greek].at(0)});
}

TEST_CASE("fifty perfectly correlated assets are one") {
    for (const Factorization factorization : {Factorization::cholesky, Factorization::pca}) {
        const Result result =
            price({{std::vector(50, 100.0), 0.06, 0.03},
                   BlackScholes{0.2, 1.0},
                   Basket{.weights = 0.02},
                   MonteCarlo{.paths = 16'384, .sampling = Sampling::sobol, .factorization = factorization}});
        CHECK(result.price == Near{textbookCall, 4 * result.standardError.value()});
        CHECK(result.standardError.value() < 0.01);
    }
}

TEST_CASE("settings that do not go together are refused by name") {
    CHECK(refusalOf(textbook(Vanilla{}, MonteCarlo{.controls = {Control::geometric}}))
              .starts_with("unsupported at method.controls"));
    CHECK(refusalOf(textbook(Custom{}, MonteCarlo{.controls = {Control::delta}}))
              .starts_with("unsupported at method.controls"));
    CHECK(refusalOf(textbook(Vanilla{}, MonteCarlo{.sampling = Sampling::faure, .normals = Normals::boxMuller}))
              .starts_with("unsupported at method.normals"));
    CHECK(
        refusalOf(textbook(Vanilla{}, MonteCarlo{.controls = {Control::delta}, .coefficients = std::vector{1.0, 1.0}}))
            .starts_with("invalid at method.coefficients"));
    CHECK(refusalOf(textbook(Vanilla{}, MonteCarlo{.steps = 20'000, .sampling = Sampling::sobol}))
              .starts_with("limit at method.sampling"));
    CHECK(warns(price(textbook(Vanilla{}, MonteCarlo{.paths = 100, .normals = Normals::twelveUniforms})),
                WarningCode::biasedNormals));
}

#include <vector>

#include "support.hpp"

TEST_CASE("a simulation uses exactly the paths asked for") {
    // Adding one path changes n * mean by that path's payoff, which is never negative and often zero.
    double before = 0;
    int unpaid = 0;
    for (int paths = 240; paths < 280; ++paths) {
        const double total = paths * price(textbook(Vanilla{}, MonteCarlo{.paths = paths})).price;
        CHECK(total > before - 1e-9);
        unpaid += static_cast<int>(total < before + 1e-9);
        before = total;
    }
    CHECK(unpaid > 8);
}

TEST_CASE("parts computed elsewhere and out of order give the same digits") {
    const Request request = textbook(
        Asian{.fixings = 52},
        MonteCarlo{.paths = 9000, .importance = true, .sampling = Sampling::sobol, .controls = {Control::geometric}},
        true);
    const JobPtr<Result> leader = startPricing(request);
    const JobPtr<Result> helper = startPricing(request);
    std::vector<std::vector<double>> summaries(leader->parts()->partCount());
    REQUIRE(summaries.size() > 2);
    for (std::size_t part = summaries.size(); part-- > 0;) summaries[part] = helper->parts()->computePart(part);
    for (const auto& summary : summaries) leader->parts()->absorbPart(summary);

    REQUIRE(leader->done());
    const Result alone = price(request);
    CHECK(leader->latest()->price == alone.price);
    CHECK(leader->latest()->standardError == alone.standardError);
    CHECK(leader->latest()->greeks->gamma == alone.greeks->gamma);
    CHECK(price(textbook(request.contract, request.method)).price == alone.price);
}

TEST_CASE("simulated Greeks are within four standard errors of the formula's") {
    const Greeks exact = price(textbook(Vanilla{.right = Right::put}, Formula{}, true)).greeks.value();
    const Result result = price(textbook(Vanilla{.right = Right::put}, MonteCarlo{.paths = 200'000}, true));
    for (const Greek greek : allGreeks) {
        CAPTURE(kindOf(greek).name);
        const double error = (*result.greekStandardErrors)[greek].at(0);
        CHECK((*result.greeks)[greek].at(0) == Near{exact[greek].at(0), 4 * error});
        CHECK(error < 0.02 * std::abs(exact[greek].at(0)));
    }
}

TEST_CASE("an Asian fixed today and at expiry is half a vanilla with twice the strike less the spot") {
    const Result asian = price(textbook(Asian{.strike = 105, .fixings = {0, 1}}, MonteCarlo{}, true));
    const Result vanilla = price(textbook(Vanilla{.strike = 110}, Formula{}, true));
    CHECK(asian.price == Near{vanilla.price / 2, 4 * asian.standardError.value()});
    CHECK(*asian.greeks->theta == Near{*vanilla.greeks->theta / 2, 4 * *asian.greekStandardErrors->theta});
}

TEST_CASE("a simulation warns when its standard error cannot be trusted") {
    CHECK(warns(price(textbook(Vanilla{.strike = 1000}, MonteCarlo{.paths = 1000})), WarningCode::identicalPayoffs));
    Request wide = textbook(Vanilla{.expiry = 10}, MonteCarlo{.paths = 1000});
    wide.model = BlackScholes{.volatility = 1.5};
    CHECK(warns(price(wide), WarningCode::heavyTail));
    CHECK(price(textbook(Vanilla{}, MonteCarlo{.paths = 1000})).warnings.empty());
}

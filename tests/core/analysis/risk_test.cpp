#include <algorithm>

#include "optionscope/analysis/distribution.hpp"
#include "optionscope/analysis/hedging.hpp"
#include "optionscope/analysis/paths.hpp"
#include "support.hpp"

TEST_CASE("a forward's value at risk and expected shortfall are the lognormal's, at a real-world drift") {
    const Distribution profit =
        startDistribution({textbook(Forward{.strike = 100 * std::exp(0.03)}), Quantity::profit, 0, 0.13})->finish();
    const double mean = 100 * std::exp(0.1);
    const double z = -1.644853627;  // the 5% quantile
    CHECK(profit.cost.value() == Near{0, 1e-12});
    CHECK(profit.risks.at(0).valueAtRisk == Near{100 * std::exp(0.03) - mean * std::exp(0.2 * z - 0.02), 1e-4});
    CHECK(profit.risks.at(0).expectedShortfall == Near{100 * std::exp(0.03) - mean * normalCdf(z - 0.2) / 0.05, 1e-4});
}

TEST_CASE("a digital's payoff is two atoms") {
    const Density payoff = startDistribution({textbook(Digital{.cash = 7}), Quantity::payoff})->finish().subject;
    REQUIRE(payoff.atoms.size() == 2);
    CHECK(payoff.x.empty());
    CHECK(payoff.atoms[1].value == Near{7, 1e-12});
    CHECK(payoff.atoms[1].probability == Near{normalCdf(0.05), 1e-9});
}

TEST_CASE("a butterfly pays between its outer strikes") {
    const Portfolio butterfly{{{1, Vanilla{.strike = 99}}, {-2, Vanilla{}}, {1, Vanilla{.strike = 101}}}};
    const auto below = [](double price) { return normalCdf((std::log(price / 100) - 0.01) / 0.2); };
    CHECK(startDistribution({textbook(butterfly)})->finish().payingProbability.value() ==
          Near{below(101) - below(99), 1e-9});
}

TEST_CASE("daily returns show the thin tails of twelve uniforms") {
    const auto kurtosisBy = [](Normals normals) {
        return startDistribution({textbook(Vanilla{}, MonteCarlo{.normals = normals}), Quantity::returns})
            ->finish()
            .shape->kurtosis;
    };
    CHECK(kurtosisBy(Normals::ziggurat) == Near{3, 1e-6});
    CHECK(kurtosisBy(Normals::twelveUniforms) == Near{2.9, 0.04});
}

TEST_CASE("a delta hedge's error follows Kamal and Derman's rule") {
    // Its standard deviation is about sqrt(pi / 4) vega σ / sqrt(n) for an option at the money.
    for (const int rebalances : {26, 104}) {
        const Hedging hedging = startHedging({textbook(Vanilla{}), rebalances})->finish();
        const Density& hedged = hedging.profits.at(1);
        CHECK(hedged.standardDeviation ==
              relative(std::exp(0.06) * 0.886 * 37.524 * 0.2 / std::sqrt(rebalances), 0.06));
        CHECK(hedged.mean == Near{0, 4 * hedged.standardDeviation / std::sqrt(hedged.paths)});
        CHECK(hedging.profits.at(2).standardDeviation < hedged.standardDeviation / 3);
    }
}

TEST_CASE("a pictured path that touches a knock-out barrier is marked no later than it crosses, and pays nothing") {
    int touches = 0;
    for (const SamplePath& path : startPaths({textbook(Barrier{.strike = 0, .lower = 92})})->finish().paths) {
        const auto crossing =
            std::find_if(path.prices.begin(), path.prices.end(), [](double price) { return price <= 92; });
        if (crossing != path.prices.end())
            CHECK(path.touchedAt.value() <= static_cast<std::size_t>(crossing - path.prices.begin()));
        CHECK((path.presentValue == 0) == path.touchedAt.has_value());
        touches += static_cast<int>(path.touchedAt.has_value());
    }
    CHECK(touches > 2);
}

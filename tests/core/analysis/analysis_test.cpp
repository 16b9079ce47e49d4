#include <algorithm>

#include "optionscope/analysis/distribution.hpp"
#include "optionscope/analysis/paths.hpp"
#include "optionscope/analysis/sweep.hpp"
#include "optionscope/analysis/value_curves.hpp"
#include "support.hpp"

namespace {

double area(const std::vector<double>& x, const std::vector<double>& y) {
    double sum = 0;
    for (std::size_t i = 1; i < x.size(); ++i) sum += (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2;
    return sum;
}

}  // namespace

TEST_CASE("implied volatility names the bound that a price breaks") {
    const auto refusalAt = [](double price) {
        return refusalOf([&] { impliedVolatility({{.spot = 100, .rate = 0}, Vanilla{.strike = 60}, price}); });
    };
    CHECK(refusalAt(39).starts_with("invalid at price: Price 39 is below the lower bound of 40"));
    CHECK(refusalAt(100).starts_with("invalid at price: Price 100 is not below the upper bound of 100"));
    CHECK(impliedVolatility({{.spot = 100, .rate = 0}, Vanilla{.strike = 60}, 40}) == 0);
}

TEST_CASE("the final price's density has area 1, and its paying part N(d2)") {
    const Distribution distribution = startDistribution({textbook(Vanilla{})})->finish();
    const Density& density = distribution.subject;
    const double tabulated = 0.519938805838;  // N(0.05)
    CHECK(area(density.x, density.density) == Near{1, 1e-4});
    CHECK(area(density.x, density.paying) == Near{tabulated, 1e-4});
    CHECK(distribution.payingProbability.value() == Near{tabulated, 1e-12});
    CHECK(density.mean == Near{100 * std::exp(0.03), 1e-12});
    CHECK(startDistribution({textbook(Vanilla{Right::put})})->finish().payingProbability.value() ==
          Near{1 - tabulated, 1e-12});
}

TEST_CASE("an average's histogram has area 1 and the mean of the forwards") {
    const Distribution distribution = startDistribution({textbook(Asian{.fixings = 2})})->finish();
    const Density& density = distribution.subject;
    CHECK(area(density.x, density.density) == Near{1, 1e-9});
    CHECK(area(density.x, density.paying) == Near{distribution.payingProbability.value(), 1e-9});
    CHECK(density.mean ==
          Near{50 * (std::exp(0.015) + std::exp(0.03)), 4 * density.standardDeviation / std::sqrt(density.paths)});
}

TEST_CASE("a certain price has no density") {
    for (const Contract& contract :
         {Contract{Vanilla{.strike = 90, .expiry = 0}}, Contract{Asian{.strike = 90, .expiry = 0}}}) {
        const Distribution distribution = startDistribution({textbook(contract)})->finish();
        CHECK(distribution.subject.x.empty());
        CHECK(distribution.subject.mean == 100);
        CHECK(distribution.payingProbability.value() == 1);
    }
}

TEST_CASE("value curves pass through today's price, and break even at the strike plus it") {
    const ValueCurves plot = startValueCurves({textbook(Vanilla{})})->finish();
    const auto today = std::find(plot.x.begin(), plot.x.end(), 100) - plot.x.begin();
    CHECK(plot.curves.at(0).y.at(today).value() == Near{textbookCall, 1e-12});
    CHECK(plot.curves.at(1).expiry == 0.5);
    REQUIRE(plot.breakEven.size() == 1);
    CHECK(plot.breakEven[0] == Near{100 + textbookCall, 1e-9});
}

TEST_CASE("a sweep prices each value, and names a bad one") {
    const Request request = textbook(Vanilla{.strike = 50});
    CHECK(startSweep({request, "contract.strike", {90, 100}})->finish().at(1).price == Near{textbookCall, 1e-12});
    CHECK(refusalOf([&] {
              startSweep({request, "contract.strike", {90, -1}});
          }).starts_with("invalid at values.1: Strike"));
    CHECK(refusalOf([&] { startSweep({request, "market.spto", {90}}); }).ends_with(R"(Did you mean "market.spot"?)"));
}

TEST_CASE("each pictured path is paid on the average of its own prices") {
    const PathPicture picture = startPaths({textbook(Asian{.fixings = 2})})->finish();
    REQUIRE(picture.times.at(60) == 0.5);
    for (const SamplePath& path : picture.paths) {
        const double average = (path.prices.at(60) + path.prices.back()) / 2;
        CHECK(path.prices.front() == 100);
        CHECK(path.statistic.value() == Near{average, 1e-12});
        CHECK(path.presentValue == Near{std::exp(-0.06) * std::max(average - 100, 0.0), 1e-12});
    }
}

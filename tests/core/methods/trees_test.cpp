#include "optionscope/methods/trees/path_tree.hpp"
#include "support.hpp"

namespace {

/// The values on one node's list.
std::vector<double> pathTreeNode(const Request& request, int step, int ups) {
    std::vector<double> values;
    rollBackPathTree(request.problem(), std::get<PathTree>(request.method), [&](const PathNodeView& node) {
        if (node.step == step && node.ups == ups) values.assign(node.values.begin(), node.values.end());
    })->finish();
    return values;
}

/// The power of the size at which the error falls, between two sizes.
double orderOf(const std::function<Request(int size)>& sized, double exact, int coarse, int fine) {
    return std::log(std::abs((price(sized(coarse)).price - exact) / (price(sized(fine)).price - exact))) /
           std::log(static_cast<double>(fine) / coarse);
}

double exactly(const Contract& contract) { return price(textbook(contract, Formula{})).price; }

Request hullsMarket(Contract contract, Method method) {
    return {{.spot = 50, .rate = 0.1}, BlackScholes{0.4}, std::move(contract), std::move(method)};
}

}  // namespace

TEST_CASE("the path tree has the nodes of Hull's Figure 24.2") {
    const Request request = hullsMarket(Lookback{.right = Right::put, .expiry = 0.25, .exercise = Exercise::american},
                                        PathTree{.steps = 3});
    const std::vector<double> middle = pathTreeNode(request, 2, 1);
    REQUIRE(middle.size() == 2);
    CHECK(middle[0] == Near{2.66, 0.005});
    CHECK(middle[1] == Near{6.12, 0.005});
    CHECK(pathTreeNode(request, 0, 0).at(0) == Near{5.47, 0.005});
}

TEST_CASE("the path tree has node X of Hull's Figure 24.3") {
    const std::vector<double> values =
        pathTreeNode(hullsMarket(Asian{.strike = 50}, PathTree{20, 4, Interpolation::linear, Spacing::even}), 4, 2);
    const std::vector<double> printed{5.642, 5.923, 6.206, 6.492};
    REQUIRE(values.size() == printed.size());
    for (std::size_t i = 0; i < values.size(); ++i) CHECK(values[i] == Near{printed[i], 0.00051});
}

TEST_CASE("the path tree is exact for lookbacks, and near for averages, beside the tree of all paths") {
    for (const Exercise exercise : {Exercise::european, Exercise::american}) {
        for (const Right right : {Right::call, Right::put}) {
            const auto miss = [](const Contract& contract) {
                return price(textbook(contract, PathTree{14, 400})).price -
                       price(textbook(contract, BinaryTree{14})).price;
            };
            CHECK(miss(Lookback{.right = right, .exercise = exercise}) == Near{0, 1e-11});
            CHECK(
                miss(Lookback{.right = right, .style = LookbackStyle::fixed, .monitoring = 7, .exercise = exercise}) ==
                Near{0, 1e-11});
            CHECK(miss(Asian{.right = right, .exercise = exercise}) == Near{0, 1e-4});
            CHECK(miss(Asian{.right = right,
                             .average = Average::geometric,
                             .style = AsianStyle::strike,
                             .exercise = exercise}) == Near{0, 1e-4});
        }
    }
}

TEST_CASE("the tree of all paths takes 24 steps, and agrees with the recombining tree") {
    const Vanilla put{.right = Right::put, .exercise = Exercise::american};
    CHECK(price(textbook(put, BinaryTree{24})).price == Near{price(textbook(put, Binomial{24})).price, 1e-11});
}

TEST_CASE("the sum over final nodes is safe at a million steps") {
    CHECK(price(textbook(Vanilla{}, Binomial{1'000'000})).price == Near{textbookCall, 3e-6});
}

TEST_CASE("each tree converges at its order") {
    const Barrier barrier{.lower = 90};
    const Asian geometric{.average = Average::geometric};
    CHECK(orderOf([](int n) { return textbook(Vanilla{}, Binomial{n}); }, textbookCall, 100, 1600) == Near{1, 0.05});
    CHECK(orderOf([](int n) { return textbook(Vanilla{}, Trinomial{n}); }, textbookCall, 100, 1600) == Near{1, 0.05});
    CHECK(orderOf([](int n) { return textbook(Vanilla{}, BinaryTree{n}); }, textbookCall, 8, 20) == Near{1, 0.1});
    CHECK(orderOf([&](int n) { return textbook(barrier, Trinomial{n}); }, exactly(barrier), 100, 6400) == Near{1, 0.2});
    CHECK(orderOf([&](int n) { return textbook(geometric, PathTree{n}); }, exactly(geometric), 25, 200) ==
          Near{1, 0.15});
    CHECK(orderOf([](int n) { return textbook(Lookback{}, PathTree{n}); }, exactly(Lookback{}), 50, 400) ==
          Near{0.5, 0.05});
}

TEST_CASE("a naive barrier's worst error falls as the root of the steps, and interpolation's as the steps") {
    const Barrier barrier{.lower = 90};
    const auto worst = [&](BarrierPlacement placement, int from) {
        double most = 0;
        for (int steps = from; steps < 2 * from; steps += from / 50)
            most = std::max(most,
                            std::abs(price(textbook(barrier, Trinomial{steps, placement})).price - exactly(barrier)));
        return most;
    };
    const auto order = [&](BarrierPlacement placement) {
        return std::log(worst(placement, 100) / worst(placement, 1600)) / std::log(16);
    };
    CHECK(order(BarrierPlacement::naive) == Near{0.5, 0.15});
    CHECK(order(BarrierPlacement::interpolate) == Near{1, 0.15});
}

TEST_CASE("the adaptive mesh converges however near the barrier is") {
    for (const double lower : {99.5, 99.99, 99.9999}) {
        const Barrier barrier{.lower = lower};
        CHECK(price(textbook(barrier, Trinomial{1000, BarrierPlacement::adaptiveMesh})).price ==
              relative(exactly(barrier), 5e-4));
    }
    CHECK(refusalOf(textbook(Barrier{.lower = 99.5}, Trinomial{50})).ends_with("steps, or the adaptive mesh."));
}

TEST_CASE("each two-asset tree converges at first order") {
    // A smooth payoff has no swings to hide the order. Its value is a lognormal's mean.
    Request request{{.spot = {100, 90}, .rate = 0.05}, BlackScholes{{0.3, 0.2}, 0.5}, Custom{"S1 * S2 / 100"}};
    const double exact = 90 * std::exp(0.05 + 0.5 * 0.3 * 0.2);
    for (const Construction construction :
         {Construction::transform, Construction::nonrectangular, Construction::adjustedProbabilities}) {
        const auto sized = [&](int steps) {
            request.method = TwoAssetTree{steps, construction};
            return request;
        };
        CHECK(orderOf(sized, exact, 25, 200) == Near{1, 0.05});
    }
}

TEST_CASE("a two-asset tree's theta follows the first exercise date") {
    // So deep in the money that the holder takes K - S1 + S2 on that date.
    const Spread put{Right::put, 300, 1, Exercise::bermudan, 12};
    const Result result =
        price({{.spot = {100, 90}, .rate = 0.05}, BlackScholes{0.2, 0.5}, put, TwoAssetTree{60}, true});
    CHECK(result.greeks.value().theta.value() == relative(0.05 * 300 * std::exp(-0.05 / 12), 2e-3));
}

TEST_CASE("each scheme on a grid converges at its order") {
    const auto sized = [](Scheme scheme, bool extrapolate = false) {
        return [=](int n) {
            return textbook(Vanilla{}, FiniteDifference{
                                           n, scheme == Scheme::crankNicolson ? 2 * n : 3000, scheme, {}, extrapolate});
        };
    };
    CHECK(orderOf(sized(Scheme::crankNicolson), textbookCall, 50, 400) == Near{2, 0.05});
    CHECK(orderOf(sized(Scheme::crankNicolson, true), textbookCall, 50, 400) > 2.8);
    CHECK(orderOf(sized(Scheme::implicit), textbookCall, 25, 200) == Near{1, 0.05});
    // The explicit scheme's time steps follow the square of its price steps.
    CHECK(orderOf(
              [](int n) {
                  return textbook(Vanilla{}, FiniteDifference{n * n / 50, n, Scheme::explicitSteps});
              },
              textbookCall, 100, 400) == Near{2, 0.15});

    Request heston = textbook(Vanilla{}, Fourier{});
    heston.model = Heston::example();
    const double exact = price(heston).price;
    CHECK(orderOf(
              [&](int n) {
                  heston.method = FiniteDifference{n / 2, n};
                  return heston;
              },
              exact, 60, 240) == Near{2, 0.2});
}

TEST_CASE("the grids for averages and extremes converge at second order") {
    const Lookback fixed{.right = Right::put, .style = LookbackStyle::fixed};
    for (const Lookback& lookback : {Lookback{}, fixed})
        CHECK(orderOf(
                  [&](int n) {
                      return textbook(lookback, FiniteDifference{n, n});
                  },
                  exactly(lookback), 100, 800) == Near{2, 0.1});
    // Linetsky (2004), table 3.
    const auto asian = [](int n) {
        return Request{{.spot = 2, .rate = 0.05}, BlackScholes{0.5}, Asian{.strike = 2}, FiniteDifference{n, 2 * n}};
    };
    CHECK(orderOf(asian, 0.2464156905, 50, 400) == Near{2, 0.1});
}

TEST_CASE("an unstable explicit grid is refused with the fewest time steps that work") {
    const auto withSteps = [](int steps) {
        return textbook(Vanilla{}, FiniteDifference{steps, 200, Scheme::explicitSteps});
    };
    const std::string refusal = refusalOf(withSteps(10));
    REQUIRE(refusal.starts_with("invalid at method.timeSteps"));
    const int enough = std::stoi(refusal.substr(refusal.find("at least ") + 9));
    CHECK(refusalOf(withSteps(enough - 1)).starts_with("invalid"));
    CHECK(price(withSteps(enough)).price == Near{textbookCall, 0.01});
}

TEST_CASE("a typed American payoff that jumps is worth a rebate paid at the touch") {
    const double rebate = exactly(Barrier{.strike = 1000, .upper = 112, .rebate = 10});
    const Result typed = price(textbook(Custom{.payoff = "if(S / 4 > 28, 10, 0)", .exercise = Exercise::american}));
    CHECK(typed.errorEstimate.value() <= 1e-4);
    CHECK(typed.price == Near{rebate, *typed.errorEstimate});
}

TEST_CASE("a Bermudan payoff that jumps is worth a rebate paid on the first date beyond the strike") {
    // With a yield, the asset is best taken at once.
    const Digital asset{.strike = 108, .pays = Pays::asset, .exercise = Exercise::bermudan, .exerciseDates = 12};
    CHECK(price(textbook(asset, FiniteDifference{})).price == Near{price(textbook(asset, Fourier{})).price, 0.02});

    const Barrier rebate{.strike = 1000, .upper = 108, .rebate = 10, .monitoring = 12};
    const Result simulated = price(textbook(rebate, MonteCarlo{.paths = 1 << 20, .sampling = Sampling::sobol}));
    const Digital cash{.strike = 108, .cash = 10, .exercise = Exercise::bermudan, .exerciseDates = 12};
    for (const Contract& contract :
         {Contract(cash), Contract(Custom{"if(S > 108, 10, 0)", 1, {}, Exercise::bermudan, 12})}) {
        for (const Method& method : {Method(Fourier{1024}), Method(FiniteDifference{.extrapolate = true})})
            CHECK(price(textbook(contract, method)).price ==
                  Near{simulated.price, 4 * simulated.standardError.value()});
    }
}

TEST_CASE("a tree whose mean misses the forward says so") {
    CHECK(warns(price({.model = BlackScholes{2}, .contract = Vanilla{.expiry = 15}, .method = Trinomial{}}),
                WarningCode::forwardMissed));
    CHECK(price(textbook(Vanilla{}, Trinomial{})).warnings.empty());
}

#include "optionscope/pricing/price.hpp"
#include "support.hpp"

namespace {

const Vanilla quarterlyPut{.right = Right::put, .strike = 105, .exercise = Exercise::bermudan, .exerciseDates = 4};

template <class RuleMethod>
RuleMethod bounded() {
    RuleMethod method;
    method.simulation.paths = 40'000;
    method.upperBound = true;
    method.outerPaths = 64;
    method.innerPaths = 1024;
    return method;
}

void checkBrackets(Request request, double truth, const Method& method, double widest) {
    request.method = method;
    const Bounds bounds = price(request).bounds.value();
    CAPTURE(kindOf(method).name);
    CHECK(bounds.lower - 4 * bounds.lowerStandardError <= truth);
    CHECK(bounds.upper + 4 * bounds.upperStandardError >= truth);
    CHECK(bounds.upper - bounds.lower <= widest * truth);
}

}  // namespace

TEST_CASE("the bounds hold the price from a lattice, whatever a path must remember") {
    const Exercise dated = Exercise::bermudan;
    const Model heston = Heston::example();
    const std::vector<std::pair<Model, Contract>> problems{
        {heston, quarterlyPut},
        {Merton{}, quarterlyPut},
        {VarianceGamma{}, quarterlyPut},
        {Cev{}, quarterlyPut},
        {BlackScholes{}, Barrier{.right = Right::put, .upper = 115, .rebate = 2, .monitoring = 8, .exercise = dated}},
        {BlackScholes{}, Barrier{.right = Right::put, .knock = Knock::in, .lower = 90, .exercise = dated}},
        {BlackScholes{}, Lookback{.right = Right::put, .exercise = dated}},
        {BlackScholes{}, Asian{.fixings = 8, .past = PastFixings{.count = 2, .average = 110}, .exercise = dated}},
        {BlackScholes{}, Compound{.right = Right::put, .exercise = dated}},
        {BlackScholes{}, Forward{.strike = 60, .exercise = dated}}};
    for (const auto& [model, contract] : problems) {
        Request request = textbook(contract, Auto{0.005});
        request.model = model;
        const Result truth = price(request);
        INFO(kindOf(request.model).name, " ", kindOf(request.contract).name);
        REQUIRE_FALSE(truth.standardError);
        checkBrackets(request, truth.price, bounded<LeastSquares>(), 0.03);
        checkBrackets(request, truth.price, RandomTree{12, 32}, 0.3);
    }
    checkBrackets(textbook(quarterlyPut), price(textbook(quarterlyPut)).price, bounded<ExerciseBoundary>(), 0.01);
}

TEST_CASE("branching carries each model's own state") {
    // A forward that pays nothing to hurry for is worth the forward, so high and low estimates must both hold it.
    for (const Model& model :
         {Model(Garch{.periodsPerYear = 10}), Model(BlackScholesVasicek{.rateVolatility = 0.01})}) {
        Request request{{.spot = 100, .rate = 0.05}, model, Forward{.strike = 50}, Formula{}};
        const double truth = price(request).price;
        request.contract = Forward{.strike = 50, .exercise = Exercise::bermudan, .exerciseDates = 3};
        checkBrackets(request, truth, RandomTree{30, 64}, 0.03);
    }
}

TEST_CASE("a rule fitted on few paths flatters them") {
    double bias = 0;
    for (int seed = 1; seed <= 40; ++seed) {
        LeastSquares method;
        method.simulation = {.paths = 4096, .steps = 20, .seed = seed};
        method.fitPaths = 100;
        const Result result = price(textbook(Vanilla{.right = Right::put, .exercise = Exercise::american}, method));
        bias += (result.inSamplePrice.value() - result.price) / 40;
    }
    CHECK(bias > 0.3);
}

TEST_CASE("every basis and degree gives a sound lower estimate") {
    const double truth = price(textbook(quarterlyPut)).price;
    for (const Basis basis : {Basis::powersAndPayoff, Basis::powers, Basis::laguerre}) {
        for (const int degree : {2, 5, 10}) {
            LeastSquares method;
            method.simulation = {.paths = 65'536, .sampling = Sampling::sobol};
            method.basis = basis;
            method.degree = degree;
            CHECK(price(textbook(quarterlyPut, method)).price == Near{truth, 0.04});
        }
    }
}

TEST_CASE("simulated Greeks hold those of a lattice within their errors") {
    LeastSquares regression;
    regression.simulation.paths = 60'000;
    const Compound compound{.right = Right::put, .exercise = Exercise::bermudan, .exerciseDates = 3};
    for (const auto& [contract, method] : {std::pair<Contract, Method>{quarterlyPut, regression},
                                           {compound, regression},
                                           {quarterlyPut, RandomTree{8, 240}}}) {
        const Greeks exact = price(textbook(contract, Auto{}, true)).greeks.value();
        const Request request = textbook(contract, method, true);
        const Result simulated = price(request);
        for (const Greek greek : allGreeks) {
            INFO(kindOf(request.method).name, " ", kindOf(request.contract).name, " ", kindOf(greek).name);
            // The rule's own loss, or the tree's biases, add some percent.
            CHECK(simulated.greeks.value()[greek].at(0) ==
                  Near{exact[greek].at(0),
                       5 * simulated.greekStandardErrors.value()[greek].at(0) + 0.03 * std::abs(exact[greek].at(0))});
        }
    }
}

TEST_CASE("dates on which few paths pay, or none, do no harm") {
    LeastSquares method;
    method.simulation.paths = 20'000;
    for (const double strike : {55.0, 20.0}) {
        const Vanilla put{.right = Right::put, .strike = strike, .exercise = Exercise::american};
        const Result result = price(textbook(put, method));
        CHECK(result.price == Near{price(textbook(put)).price, 4 * result.standardError.value() + 1e-3});
    }
}

TEST_CASE("an American holder may exercise today, and never exercises a call on an asset that pays nothing") {
    LeastSquares method;
    method.simulation.paths = 20'000;
    const Result deep =
        price(textbook(Vanilla{.right = Right::put, .strike = 200, .exercise = Exercise::american}, method, true));
    CHECK(deep.price == 100);
    CHECK(deep.greeks.value().delta[0] == Near{-1, 1e-9});

    const Result american = price({.contract = Vanilla{.exercise = Exercise::american}, .method = method});
    CHECK(american.price == Near{price({.method = MonteCarlo{.paths = 20'000, .steps = 50}}).price, 1e-12});
}

TEST_CASE("too much memory or nesting is refused with a size that fits") {
    const Vanilla american{.right = Right::put, .exercise = Exercise::american};
    LeastSquares method;
    method.fitPaths = 5'000'000;
    CHECK(refusalOf(textbook(american, method)).starts_with("limit at method.fitPaths"));
    method = bounded<LeastSquares>();
    method.outerPaths = 5'000'000;
    CHECK(refusalOf(textbook(american, method)).starts_with("limit at method.outerPaths"));
    CHECK(refusalOf(textbook(quarterlyPut, RandomTree{1000, 100})).ends_with("use at most 118 branches."));
}

TEST_CASE("given paths must fit the contract") {
    LeastSquares method;
    method.givenPaths = {{100, 90, 80, 85, 99}, {100, 90, 80, 85}};
    CHECK(refusalOf(textbook(quarterlyPut, method))
              .starts_with("invalid at method.givenPaths.1: Path 2 has 4 prices, and needs 5"));
    method.givenPaths[1] = {1, 0.9, 0.8, 0.85, 1};
    CHECK(refusalOf(textbook(quarterlyPut, method))
              .starts_with("invalid at method.givenPaths.1: Path 2 must start at the spot"));
}

TEST_CASE("the integral equation nears Merton's perpetual put, and agrees with a grid at the edges") {
    // With r = 0.1 and σ = 0.2 the power is 5, and the boundary five sixths of the strike.
    const Vanilla perpetual{.right = Right::put, .expiry = 200, .exercise = Exercise::american};
    CHECK(price({{.spot = 100, .rate = 0.1}, BlackScholes{0.2}, perpetual, IntegralEquation{}}).price ==
          Near{100.0 / 6 * std::pow(5.0 / 6, 5), 1e-5});

    for (const auto& [rate, yield] :
         {std::pair{0.0, -0.04}, {0.05, 0.05}, {1e-9, 0.0}, {0.02, 0.15}, {-0.03, 0.02}, {0.3, -0.1}}) {
        for (const Right right : {Right::call, Right::put}) {
            Request request{{.spot = 100, .rate = rate, .dividendYield = yield},
                            BlackScholes{0.25},
                            Vanilla{right, 104, 3, Exercise::american},
                            IntegralEquation{},
                            true};
            const Result solved = price(request);
            // A boundary that soon stands still keeps its place between two nodes, so that error does not average out.
            request.method = FiniteDifference{400, rate > 0.2 ? 16'000 : 1600, Scheme::crankNicolson, {}, true};
            const Result grid = price(request);
            CHECK(solved.price == Near{grid.price, 3e-5});
            CHECK(solved.greeks.value().delta[0] == Near{grid.greeks.value().delta[0], 1e-5});
            CHECK(solved.greeks->gamma[0] == Near{grid.greeks->gamma[0], 1e-5});
            CHECK(solved.greeks->vega[0] == Near{grid.greeks->vega[0], 0.01});
        }
    }
    const Request twoBoundaries{{.spot = 100, .rate = -0.01, .dividendYield = -0.03},
                                BlackScholes{0.1},
                                Vanilla{Right::put, 104, 3, Exercise::american},
                                IntegralEquation{}};
    CHECK(refusalOf(twoBoundaries).find("two exercise boundaries") != std::string::npos);
}

TEST_CASE("a Fourier rollback agrees with formulas, and extrapolates to the American price") {
    const Vanilla american{.right = Right::put, .exercise = Exercise::american};
    CHECK(price(textbook(american, Fourier{})).price ==
          Near{price(textbook(american, IntegralEquation{1e-8})).price, 2e-5});
    CHECK(price(textbook(Compound{}, Fourier{})).price == Near{price(textbook(Compound{}, Formula{})).price, 1e-7});
    // Ruin, and a barrier that is never seen, leave the series' price.
    for (const Model& model : {Model(Merton{0.2, {{0.1, -1, 0}, {}}}), Model(VarianceGamma{})}) {
        const Result series =
            price({.model = model, .contract = Vanilla{.right = Right::put}, .method = Formula{}, .greeks = true});
        const Result rolled = price({.model = model,
                                     .contract = Barrier{.right = Right::put, .upper = 1e5, .monitoring = 6},
                                     .method = Fourier{},
                                     .greeks = true});
        CHECK(rolled.price == Near{series.price, 1e-5});
        for (const Greek greek : allGreeks)
            CHECK(rolled.greeks.value()[greek].at(0) == relative(series.greeks.value()[greek].at(0), 1e-3));
    }
}

TEST_CASE("with no volatility, or almost none, every lattice follows the forward, and has no vega") {
    for (const double volatility : {0.0, 1e-6}) {
        const Vanilla call{Right::call, 113, 20, Exercise::bermudan, 12};
        const Result result = price({{.spot = 100, .rate = 0.07}, BlackScholes{volatility}, call, Auto{}, true});
        CHECK(result.price == Near{100 - 113 * std::exp(-1.4), 1e-8});
        CHECK(result.greeks.value().vega[0] == Near{0, 1e-3});
    }
}

TEST_CASE("American implied volatility says which bound a price breaks") {
    const auto implied = [](double quoted) {
        return impliedVolatility(
            {{.spot = 100, .rate = 0.05}, Vanilla{Right::put, 120, 1, Exercise::american}, quoted});
    };
    CHECK(refusalOf([&] { implied(19); }).find("below the lower bound of 20") != std::string::npos);
    CHECK(refusalOf([&] { implied(20); }).find("on the lower bound") != std::string::npos);
    CHECK(refusalOf([&] { implied(121); }).find("above the upper bound") != std::string::npos);
}

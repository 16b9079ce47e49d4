#include <algorithm>
#include <vector>

#include "support.hpp"

namespace {

/// The whole tree, as the textbooks write it.
double plainTree(const Vanilla& option, Tree tree, int steps) {
    const double h = option.expiry / steps;
    const double centre = tree == Tree::crr ? 0 : tree == Tree::forward ? 0.03 * h : (0.03 - 0.02) * h;
    const double up = std::exp(centre + 0.2 * std::sqrt(h));
    const double down = std::exp(centre - 0.2 * std::sqrt(h));
    const double p = tree == Tree::jarrowRudd ? 0.5 : (std::exp(0.03 * h) - down) / (up - down);
    const double discount = std::exp(-0.06 * h);
    std::vector<double> values(steps + 2);
    for (int i = steps; i >= 0; --i) {
        double spot = 100 * std::pow(down, i);
        for (int j = 0; j <= i; ++j, spot *= up / down) {
            values[j] = discount * (p * values[j + 1] + (1 - p) * values[j]);
            if (i == steps || option.exercise == Exercise::american) {
                values[j] = std::max(values[j], signOf(option.right) * (spot - option.strike));
            }
        }
    }
    return values[0];
}

}  // namespace

TEST_CASE("leaving out far nodes does not change the price, even a tiny one") {
    for (const Tree tree : {Tree::crr, Tree::forward, Tree::jarrowRudd}) {
        for (const Vanilla& option : {Vanilla{.right = Right::put, .exercise = Exercise::american},
                                      Vanilla{.strike = 20, .exercise = Exercise::american}, Vanilla{.strike = 2000},
                                      Vanilla{.right = Right::put, .strike = 5, .exercise = Exercise::american}}) {
            for (const int steps : {1, 2, 7, 600}) {
                CAPTURE(kindOf(tree).name);
                CAPTURE(option.strike);
                CAPTURE(steps);
                CHECK(price(textbook(option, Binomial{steps, tree})).price ==
                      relative(plainTree(option, tree, steps), 1e-10));
            }
        }
    }
}

TEST_CASE("a tree whose outermost prices would overflow still converges to the formula") {
    Request request = textbook(Vanilla{.expiry = 30}, Binomial{.steps = 20'000});
    request.model = BlackScholes{.volatility = 1.5};
    const double onTree = price(request).price;
    request.method = Formula{};
    CHECK(onTree == relative(price(request).price, 1e-6));
}

TEST_CASE("Greeks from the nodes match Hull's five-step American put") {
    // Options, Futures, and Other Derivatives, the first two examples of "Basic Numerical Procedures".
    const Result result = price({.market = {.spot = 50, .rate = 0.1},
                                 .model = BlackScholes{.volatility = 0.4},
                                 .contract = Vanilla{Right::put, 50, 5.0 / 12, Exercise::american},
                                 .method = Binomial{.steps = 5},
                                 .greeks = true});
    CHECK(result.price == Near{4.49, 0.005});
    CHECK(result.greeks->delta.at(0) == Near{-0.41, 0.005});
    CHECK(result.greeks->gamma.at(0) == Near{0.03, 0.005});
    CHECK(result.greeks->theta.value() == Near{-4.3, 0.05});
}

TEST_CASE("every tree's Greeks approach the formula's") {
    const Greeks exact = price(textbook(Vanilla{.strike = 110}, Formula{}, true)).greeks.value();
    for (const Tree tree : {Tree::crr, Tree::forward, Tree::jarrowRudd, Tree::leisenReimer}) {
        const Greeks greeks = price(textbook(Vanilla{.strike = 110}, Binomial{2001, tree}, true)).greeks.value();
        for (const Greek greek : allGreeks) {
            CAPTURE(kindOf(tree).name);
            CAPTURE(kindOf(greek).name);
            // The rate slides these trees' nodes past the strike, which can move rho by gamma S² T σ sqrt(h): 2.5%.
            const bool nodesSlide = greek == Greek::rho && (tree == Tree::forward || tree == Tree::jarrowRudd);
            CHECK(greeks[greek].at(0) == relative(exact[greek].at(0), nodesSlide ? 0.025 : 0.01));
        }
    }
}

TEST_CASE("the Leisen-Reimer tree converges at second order, and extrapolation removes that term") {
    const auto error = [](int steps, Acceleration acceleration) {
        return price(textbook(Vanilla{}, Binomial{steps, Tree::leisenReimer, acceleration})).price - textbookCall;
    };
    CHECK(error(101, Acceleration::none) / error(201, Acceleration::none) == Near{4, 0.1});
    CHECK(std::abs(error(201, Acceleration::richardson)) < std::abs(error(201, Acceleration::none)) / 50);
}

TEST_CASE("a probability outside (0, 1) is refused with the fewest steps that work") {
    // CRR needs more than T (r - q)² / σ² = 90.25 steps.
    Request request{
        .market = {.rate = 0.19}, .model = BlackScholes{.volatility = 0.02}, .method = Binomial{.steps = 5}};
    CHECK(refusalOf(request) ==
          "invalid at method.steps: With 5 steps this tree's probability of an up move is not between 0 and 1. Use at "
          "least 91 steps, or the forward tree.");
    request.method = Binomial{.steps = 91};
    request.greeks = true;
    const Result barely = price(request);
    CHECK(warns(barely, WarningCode::greeksFromOtherTree));
    CHECK(barely.greeks->delta.at(0) == Near{1, 1e-6});
}

TEST_CASE("a one-step tree has a delta but no gamma") {
    const Result result = price(textbook(Vanilla{}, Binomial{.steps = 1}, true));
    CHECK(result.greeks->delta.at(0) == Near{(std::exp(0.2) - 1) / (2 * std::sinh(0.2)), 1e-12});
    CHECK(result.greeks->gamma.empty());
    CHECK(warns(result, WarningCode::greeksLeftOut));
}

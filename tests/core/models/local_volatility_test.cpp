#include <doctest/doctest.h>

#include "support.hpp"

namespace {

Request under(const Model& model, Contract contract, Method method = Auto{}) {
    Request request = textbook(std::move(contract), std::move(method));
    request.model = model;
    return request;
}

const Cev falling{.sigma = 2, .alpha = 0.5};

LocalVolatility impliedBy(const Model& model) {
    Surface surface{{0.125, 0.25, 0.5, 0.75, 1}, {60, 70, 80, 90, 100, 110, 120, 135, 150}, {}};
    for (const double expiry : surface.expiries) {
        std::vector<double>& row = surface.volatilities.emplace_back();
        for (const double strike : surface.strikes) {
            const Request request = under(model, Vanilla{strike < 100 ? Right::put : Right::call, strike, expiry});
            row.push_back(impliedVolatility({request.market, request.contract, price(request).price}));
        }
    }
    return {surface};
}

}  // namespace

TEST_CASE("the surface of a CEV model gives that model's exotic prices back") {
    const LocalVolatility local = impliedBy(falling);
    const Vanilla american{Right::put, 105, 1, Exercise::american};
    for (const Contract& contract : std::vector<Contract>{american, Barrier{.strike = 100, .expiry = 1, .lower = 90},
                                                          Digital{.strike = 110, .expiry = 0.6, .cash = 10}})
        CHECK(price(under(local, contract)).price == Near{price(under(falling, contract)).price, 4e-3});
    for (const auto construction : {ImpliedConstruction::dermanKani, ImpliedConstruction::rubinstein})
        CHECK(price(under(local, american, ImpliedTree{200, construction})).price ==
              Near{price(under(falling, american)).price, 0.03});
}

TEST_CASE("a surface with no skew is Black-Scholes with its forward variances") {
    const LocalVolatility local{{{0.5, 1}, {100}, {{0.3}, {0.25}}}};
    const BlackScholes stepped{Curve::stepwise({0.5, 1}, {0.3, std::sqrt((0.0625 - 0.045) / 0.5)})};
    const Vanilla option{Right::call, 110, 0.75};
    CHECK(price(under(local, option)).price == Near{price(under(stepped, option)).price, 2e-3});
}

TEST_CASE("arbitrage in a surface is reported with its strike and expiry") {
    const auto refusal = [](Matrix rows) {
        return refusalOf(under(LocalVolatility{{{0.5, 1}, {90, 100, 110}, std::move(rows)}}, Vanilla{}));
    };
    const std::string butterfly = refusal({{0.2, 0.2, 0.2}, {0.2, 0.3, 0.2}});
    CHECK(butterfly.starts_with("invalid at model.surface.volatilities.1.1"));
    CHECK(butterfly.find("strike 100 and expiry 1: a butterfly") != std::string::npos);
    CHECK(refusal({{0.3, 0.3, 0.3}, {0.15, 0.15, 0.15}}).find("expiry 1: a calendar") != std::string::npos);
    CHECK(refusal({{0.2, 0.2}, {0.2, 0.2, 0.2}}).starts_with("invalid at model.surface.volatilities.0"));
}

TEST_CASE("Rubinstein's tree declines tails that its nodes cannot hold") {
    const Request request{{100, 0},
                          LocalVolatility{{{1}, {90, 110}, {{1.47, 1.59}}}},
                          Vanilla{Right::put, 90, 1},
                          ImpliedTree{100, ImpliedConstruction::rubinstein}};
    CHECK(refusalOf(request).starts_with("unsupported at method.construction"));
}

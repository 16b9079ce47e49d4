#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/pricing/route.hpp"

namespace optionscope {
namespace {

/// Extrapolated Leisen-Reimer trees, doubling the steps.
class TreeRoute final : public Route {
public:
    explicit TreeRoute(const Problem& problem) : problem_(problem) {
        // Far from the money Leisen-Reimer's probabilities run to 0 or 1, and the strike no longer needs centring.
        const double score = strikeScore(problem);
        const bool centred = problem.spread() > 0 && std::abs(score) < 6 && std::abs(score + problem.spread()) < 6;
        method_ = {.steps = 65,
                   .tree = centred ? Tree::leisenReimer : Tree::forward,
                   .acceleration = Acceleration::richardson};
    }

    [[nodiscard]] Method method() const override { return method_; }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (earlier_.size() < 3) return std::nullopt;
        // The exercise boundary crosses the nodes irregularly, so one or two small changes between trees can be luck.
        const auto before = earlier_.rbegin();
        const double changes = std::max({std::abs(estimate.price - before[0]), std::abs(before[0] - before[1]) / 2,
                                         std::abs(before[1] - before[2]) / 4});
        return 2 * changes + unseenTimeValue(estimate.price) + 1e-15 * method_.steps * std::abs(estimate.price);
    }

    bool refine(const Estimate& estimate, double /*tolerance*/) override {
        if (method_.steps > 100'000) return false;
        earlier_.push_back(estimate.price);
        method_.steps = 2 * method_.steps - 1;
        return true;
    }

private:
    /// Within a node of the exercise boundary, trees of many sizes agree on "exercise now" and are all a little low.
    /// They miss at most about one step's interest on the strike less dividends on the asset.
    [[nodiscard]] double unseenTimeValue(double price) const {
        const Market& market = problem_.market;
        const double exercised = payoffOf(problem_.contract, market.spot[0]);
        if (exercised == 0) return 0;
        const double strike = levelsOf(problem_.contract).front().price;
        const double perStep =
            std::abs(market.rate.today() * strike - market.dividendYield[0].today() * market.spot[0]) *
            problem_.timeLeft() / method_.steps;
        return price - exercised < 8 * perStep ? perStep / 2 : 0;
    }

    Problem problem_;
    Binomial method_;
    std::vector<double> earlier_;
};

}  // namespace

std::unique_ptr<Route> treeRoute(const Problem& problem) { return std::make_unique<TreeRoute>(problem); }

}  // namespace optionscope

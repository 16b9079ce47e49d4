#include "optionscope/methods/laws/grid_law.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/methods/laws/forward_masses.hpp"

namespace optionscope {
namespace {

/// At every `stride`th price, the value of the put or the call, summed from the end where it is worthless.
std::vector<double> optionsOnNodes(const ForwardMasses& grid, Right right, std::size_t stride) {
    const std::size_t last = grid.prices.size() - 1;
    const auto nodeAt = [&](std::size_t count) { return right == Right::put ? count : last - count; };
    std::vector<double> values(last / stride + 1);
    double chance = 0;
    double value = 0;
    for (std::size_t count = 1; count <= last; ++count) {
        chance += grid.masses[nodeAt(count - 1)];
        value += chance * std::abs(grid.prices[nodeAt(count)] - grid.prices[nodeAt(count - 1)]);
        if (count % stride == 0) values[nodeAt(count) / stride] = value;
    }
    return values;
}

/// Options are interpolated between the nodes, and their slopes in the strike give the chances and the density.
class GridLaw final : public PriceLaw {
public:
    GridLaw(const ForwardMasses& coarse, const ForwardMasses& fine, double forward, bool reachesZero)
        : prices_(coarse.prices), errors_(prices_.size()), forward_(forward) {
        for (const double price : prices_) logPrices_.push_back(std::log(price));
        scale_ = logPrices_[prices_.size() * 5 / 8];
        for (const double logPrice : logPrices_) places_.push_back(std::asinh(logPrice / scale_));
        for (const Right right : {Right::put, Right::call}) {
            const std::vector<double> rough = optionsOnNodes(coarse, right, 1);
            std::vector<double>& values = right == Right::put ? puts_ : calls_;
            values = optionsOnNodes(fine, right, 2);
            for (std::size_t i = 0; i < values.size(); ++i) {
                const double change = (values[i] - rough[i]) / 3;
                if (right == outOfTheMoney(prices_[i])) errors_[i] = std::abs(change);
                values[i] = (values[i] + change) / (right == Right::put ? prices_[i] : 1);
            }
        }
        // What reaches the lowest node stays there, so the first cell's slope is its mass.
        if (reachesZero) {
            // That node stands for zero, where a put pays more by the node's price.
            chanceOfZero_ = std::clamp(puts_[1] * prices_[1] / (prices_[1] - prices_[0]), 0.0, 1.0);
            for (std::size_t i = 0; i < puts_.size(); ++i) puts_[i] += chanceOfZero_ * prices_[0] / prices_[i];
        }
        variance_ = (4 * varianceOf(fine) - varianceOf(coarse)) / 3;
    }

    [[nodiscard]] double mean() const override { return forward_; }
    [[nodiscard]] double variance() const override {
        return variance_ >= 0 ? forward_ * forward_ * variance_ : unbounded;
    }
    [[nodiscard]] double chanceOfZero() const override { return chanceOfZero_; }
    [[nodiscard]] double density(double price) const override {
        return std::max(timeValue(price / forward_).curvature, 0.0) / forward_;
    }
    /// The finer grid's own error, which extrapolation lessens. It may pass through zero, so the nodes around count.
    [[nodiscard]] double optionError(double strike) const override {
        const auto next =
            errors_.begin() + (std::lower_bound(prices_.begin(), prices_.end(), strike / forward_) - prices_.begin());
        const auto from = next - std::min<std::ptrdiff_t>(next - errors_.begin(), 2);
        const auto to = next + std::min<std::ptrdiff_t>(errors_.end() - next, 2);
        return forward_ * (*std::max_element(from, to) + 1e-6 * scale_);
    }
    [[nodiscard]] double leastTellingOption(double strike) const override { return 3 * optionError(strike); }
    [[nodiscard]] double chanceError(double level) const override {
        return std::min(optionError(level) / (std::max(level, 1e-300) * std::min(scale_, 1.0) / 8), 1.0);
    }
    /// As a share of the forward.
    [[nodiscard]] double largestError() const { return *std::max_element(errors_.begin(), errors_.end()); }

private:
    static Right outOfTheMoney(double strike) { return strike < 1 ? Right::put : Right::call; }

    /// It is infinite if the top of the grid holds much of it.
    static double varianceOf(const ForwardMasses& grid) {
        double sum = 0;
        for (std::size_t i = 0; i < grid.prices.size(); ++i) sum += grid.masses[i] * std::pow(grid.prices[i] - 1, 2);
        return grid.masses.back() * std::pow(grid.prices.back() - 1, 2) > sum / 100 ? unbounded : sum;
    }

    /// The option that is out of the money, with its slopes in the strike, all in units of the forward.
    [[nodiscard]] Local timeValue(double strike) const {
        if (strike <= prices_.front()) return {chanceOfZero_ * strike, chanceOfZero_};
        if (strike >= prices_.back()) return {};
        const double x = std::log(strike);
        const bool isPut = outOfTheMoney(strike) == Right::put;
        const Local inPlace = interpolate(places_, (isPut ? puts_ : calls_).data(), std::asinh(x / scale_), 6);
        const double stretch = std::hypot(x, scale_);
        const double slope = inPlace.slope / stretch;
        const double curvature = (inPlace.curvature - slope * x) / (stretch * stretch);
        if (isPut) return {strike * inPlace.value, inPlace.value + slope, (slope + curvature) / strike};
        return {inPlace.value, slope / strike, (curvature - slope) / (strike * strike)};
    }

    [[nodiscard]] double optionAt(Right right, double strike) const override {
        return forward_ * timeValue(strike / forward_).value + std::max(signOf(right) * (forward_ - strike), 0.0);
    }

    [[nodiscard]] Tail tailBeyond(Right side, double level) const override {
        const Local option = timeValue(level / forward_);
        const double sign = signOf(outOfTheMoney(level / forward_));
        const Tail beyond{-sign * option.slope, sign * (forward_ * option.value - level * option.slope)};
        return sign == signOf(side) ? beyond : Tail{1 - beyond.chance, forward_ - beyond.value};
    }

    std::vector<double> prices_;
    std::vector<double> logPrices_;
    /// The nodes are about evenly spaced in asinh(ln price / scale).
    std::vector<double> places_;
    double scale_ = 0;
    std::vector<double> puts_;  ///< over their strikes, so that they level off towards zero
    std::vector<double> calls_;
    std::vector<double> errors_;
    double forward_;
    double chanceOfZero_ = 0;
    double variance_ = 0;
};

}  // namespace

PriceLawPtr gridLawOf(const Problem& problem, double time) {
    if (problem.hasEscrow()) return problem.escrow(0, time) == 0 ? gridLawOf(problem.lessEscrow(), time) : nullptr;
    const std::optional<LognormalVolatility> process = lognormalVolatilityOf(problem.model, problem.market);
    // In a narrower law, rounding would blur the nodes.
    if (!process || !problem.market.dividendsBy(time).empty() ||
        logDeviationOf(problem.model, problem.market, 0, time) < 1e-8)
        return nullptr;
    const ForwardMasses coarse = forwardMassesOf(problem, time, 1);
    const bool reachesZero = process->beta < 1 && coarse.prices.front() < 1e-6;
    const ForwardMasses fine = forwardMassesOf(problem, time, 2);
    auto law = std::make_unique<GridLaw>(coarse, fine, problem.forward(0, time), reachesZero);
    // A strong correlation with a wide spread of volatilities needs finer grids, at eight times the work.
    if (law->largestError() < 1e-3) return law;
    return std::make_unique<GridLaw>(fine, forwardMassesOf(problem, time, 4), problem.forward(0, time), reachesZero);
}

}  // namespace optionscope

#include "optionscope/methods/laws/forward_masses.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/stencil.hpp"

namespace optionscope {
namespace {

// The steps at a split of 1. Each is even, so that today's price and volatility lie on nodes.
constexpr int forwardPriceSteps = 64;
constexpr int forwardVolatilitySteps = 16;
constexpr int forwardTimeSteps = 12;

/// One direction of a driftless diffusion, whose two end nodes absorb. Its lists have a spare place at each end.
struct MassAxis {
    /// `noise` gives the standard deviation of a year's move from a node.
    MassAxis(const std::vector<double>& nodes, const auto& noise) : flows(nodes.size() + 2), slopes(nodes.size() + 2) {
        for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
            const double move = noise(nodes[i]);
            flows[i + 1] = Stencil::of(nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i], move * move / 2, 0);
            slopes[i + 1] = move / (nodes[i + 1] - nodes[i - 1]);
        }
    }

    /// The rates at which a node's mass gains from its neighbours' and from its own.
    [[nodiscard]] Stencil into(std::size_t i) const {
        return {flows[i - 1].upper, flows[i].middle, flows[i + 1].lower};
    }
    [[nodiscard]] std::size_t size() const { return flows.size(); }

    std::vector<Stencil> flows;  ///< out of each node
    std::vector<double> slopes;  ///< the noise over the span of the node's secant
};

/// The transpose of the two-factor grid's equations, stepped by the same modified Craig-Sneyd scheme. A sheet goes by
/// price and then by volatility, which counts in multiples of today's.
class MassGrid {
public:
    MassGrid(const LognormalVolatility& process, const std::vector<double>& prices, const std::vector<double>& levels)
        : rho_(process.rho),
          prices_(prices, [&](double price) { return std::pow(price, process.beta); }),
          levels_(levels, [&](double level) { return process.nu * level; }),
          scales_(levels_.size()),
          width_(levels_.size()) {
        std::copy(levels.begin(), levels.end(), scales_.begin() + 1);
        for (std::vector<double>* sheet : {&masses_, &next_, &predicted_, &inPrice_, &inLevel_, &mixed_, &carried_})
            sheet->resize(prices_.size() * width_);
        masses_[(prices.size() / 2 + 1) * width_ + levels.size() / 2 + 1] = 1;
    }

    /// `variance` is that of the step's log return at the forward and today's volatility.
    void step(double length, double variance) {
        forEachNode(masses_, length, variance, [&](std::size_t at, double mixed, double inPrice, double inLevel) {
            inPrice_[at] = theta * inPrice;
            inLevel_[at] = theta * inLevel;
            const double all = mixed + inPrice + inLevel;
            next_[at] = masses_[at] + all;
            predicted_[at] = next_[at] - theta * mixed - (0.5 - theta) * all;
        });
        sweep(next_, length, variance);
        forEachNode(next_, length, variance, [&](std::size_t at, double mixed, double inPrice, double inLevel) {
            masses_[at] = predicted_[at] + theta * mixed + (0.5 - theta) * (mixed + inPrice + inLevel);
        });
        sweep(masses_, length, variance);
    }

    [[nodiscard]] std::vector<double> byPrice() const {
        std::vector<double> sums(prices_.size() - 2);
        for (std::size_t at = width_; at + width_ < masses_.size(); ++at) sums[at / width_ - 1] += masses_[at];
        return sums;
    }

private:
    static constexpr double theta = 1.0 / 3;

    /// Calls visit(place, mixed term, price terms, volatility terms), each over the whole step.
    void forEachNode(const std::vector<double>& masses, double length, double variance, auto visit) {
        const double covariance = rho_ * std::sqrt(length * variance);
        for (std::size_t i = 1; i + 1 < prices_.size(); ++i) {
            for (std::size_t j = 1, at = i * width_ + 1; j + 1 < width_; ++j, ++at)
                mixed_[at] = covariance * prices_.slopes[i] * levels_.slopes[j] * scales_[j] * masses[at];
        }
        const std::size_t row = width_;
        for (std::size_t i = 1; i + 1 < prices_.size(); ++i) {
            const Stencil inPrice = prices_.into(i);
            for (std::size_t j = 1, at = i * row + 1; j + 1 < row; ++j, ++at) {
                visit(at, mixed_[at - row - 1] - mixed_[at - row + 1] - mixed_[at + row - 1] + mixed_[at + row + 1],
                      variance * scales_[j] * scales_[j] * inPrice.on(&masses[at], static_cast<std::ptrdiff_t>(row)),
                      length * levels_.into(j).on(&masses[at]));
            }
        }
    }

    /// Swaps each direction's explicit terms for its implicit ones.
    void sweep(std::vector<double>& masses, double length, double variance) {
        for (std::size_t i = 1; i + 1 < prices_.size(); ++i) {
            const Stencil gains = prices_.into(i);
            for (std::size_t j = 1, at = i * width_ + 1; j + 1 < width_; ++j, ++at) {
                const double weight = theta * variance * scales_[j] * scales_[j];
                const double inverse = 1 / (1 - weight * (gains.middle + gains.lower * carried_[at - width_]));
                carried_[at] = weight * gains.upper * inverse;
                masses[at] = (masses[at] - inPrice_[at] + weight * gains.lower * masses[at - width_]) * inverse;
            }
        }
        for (std::size_t at = masses.size() - width_; at-- > width_;) masses[at] += carried_[at] * masses[at + width_];

        const double weight = theta * length;
        std::vector<double> carried(width_);
        for (std::size_t j = 1; j + 1 < width_; ++j) {
            const Stencil gains = levels_.into(j);
            const double inverse = 1 / (1 - weight * (gains.middle + gains.lower * carried[j - 1]));
            carried[j] = weight * gains.upper * inverse;
            for (std::size_t at = j; at < masses.size(); at += width_)
                masses[at] = (masses[at] - inLevel_[at] + weight * gains.lower * masses[at - 1]) * inverse;
        }
        for (std::size_t j = width_ - 2; j > 0; --j) {
            for (std::size_t at = j; at < masses.size(); at += width_) masses[at] += carried[j] * masses[at + 1];
        }
    }

    double rho_;
    MassAxis prices_;
    MassAxis levels_;
    std::vector<double> scales_;
    std::size_t width_;
    // Whole sheets.
    std::vector<double> masses_;
    std::vector<double> next_;
    std::vector<double> predicted_;
    std::vector<double> inPrice_;
    std::vector<double> inLevel_;
    std::vector<double> mixed_;
    std::vector<double> carried_;
};

}  // namespace

ForwardMasses forwardMassesOf(const Problem& problem, double time, int split) {
    LognormalVolatility process = lognormalVolatilityOf(problem.model, problem.market).value();
    process.today = 1;
    const auto varianceBy = [&](double end) {
        return std::pow(logDeviationOf(problem.model, problem.market, 0, end), 2);
    };
    const double logDeviation = std::sqrt(varianceBy(time));
    const double scale = std::min(logDeviation, 1.0);
    const double top = std::asinh(process.reach(time, logDeviation) / scale);
    const int priceSteps = forwardPriceSteps * split;
    std::vector<double> prices;
    for (int i = 0; i <= priceSteps; ++i)
        prices.push_back(std::exp(scale * std::sinh(top * (2.0 * i / priceSteps - 1))));

    MassGrid grid(process, prices, process.nodes(time, forwardVolatilitySteps * split));
    // All the mass starts on one node, so the first steps are short.
    const int timeSteps = forwardTimeSteps * split;
    const auto timeAt = [&](int step) { return time * step * step / (timeSteps * timeSteps); };
    for (int step = 0; step < timeSteps; ++step)
        grid.step(timeAt(step + 1) - timeAt(step), varianceBy(timeAt(step + 1)) - varianceBy(timeAt(step)));
    return {prices, grid.byPrice()};
}

}  // namespace optionscope

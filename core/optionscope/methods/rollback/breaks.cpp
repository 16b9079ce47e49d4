#include "optionscope/methods/rollback/breaks.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {

namespace {

/// Each round splits a cell's roughest piece again, so that a jump is placed to 1 part in 65,536.
void averageOverCells(const Layer& layer, std::span<const double> prices, double* values) {
    constexpr std::size_t pieces = 16;
    constexpr int rounds = 4;
    const std::size_t inner = prices.size() - 2;
    std::vector<double> from(inner);
    std::vector<double> whole(inner);
    for (std::size_t i = 0; i < inner; ++i) {
        // Centred on the node, so that a straight line keeps its value.
        whole[i] = (prices[i + 2] - prices[i]) / 2;
        from[i] = prices[i + 1] - whole[i] / 2;
        if (from[i] < prices[i]) whole[i] = 2 * (prices[i + 1] - (from[i] = prices[i]));
        values[i + 1] = 0;
    }
    std::vector<double> edges(inner * (pieces + 1));
    std::vector<double> amounts(edges.size());
    double share = 1;
    for (int round = 1; round <= rounds; ++round) {
        share /= pieces;
        for (std::size_t k = 0; k < edges.size(); ++k) {
            const std::size_t i = k / (pieces + 1);
            edges[k] = from[i] + static_cast<double>(k % (pieces + 1)) * share * whole[i];
        }
        payOn(layer.payoff.payout, layer.expiry, edges, amounts);
        for (std::size_t i = 0; i < inner; ++i) {
            const double* at = &amounts[i * (pieces + 1)];
            const auto rise = [at](std::size_t piece) { return std::abs(at[piece + 1] - at[piece]); };
            std::size_t roughest = 0;
            for (std::size_t piece = 1; piece < pieces; ++piece)
                roughest = rise(piece) > rise(roughest) ? piece : roughest;
            for (std::size_t piece = 0; piece < pieces; ++piece) {
                if (piece != roughest || round == rounds) values[i + 1] += share * (at[piece] + at[piece + 1]) / 2;
            }
            from[i] += static_cast<double>(roughest) * share * whole[i];
        }
    }
}

}  // namespace

void smoothBreak(std::span<const double> prices, double* values, const Break& at) {
    const std::size_t i = at.cell;
    if (i < 1 || i + 2 >= prices.size()) return;
    const double share = at.share;
    const double bend = at.atRight - at.atLeft;
    const double jump = at.atLeft + share * bend;
    const double bernoulli = (share * share - share + 1.0 / 6) / 2;
    const double mass = (0.5 - share) * jump + bernoulli * bend;
    const double twoCells = 2 * (prices[i + 1] - prices[i]);
    values[i] += (mass * (1 - share) - bernoulli * jump) * twoCells / (prices[i + 1] - prices[i - 1]);
    values[i + 1] += (mass * share + bernoulli * jump) * twoCells / (prices[i + 2] - prices[i]);
}

std::vector<Discontinuity> discontinuitiesAt(std::span<const double> levels, const Payout& payout, double time,
                                             std::span<const double> prices) {
    constexpr double hair = 1e-12;
    constexpr double stride = 1e-4;
    std::vector<Discontinuity> discontinuities;
    for (const double level : levels) {
        const std::size_t above = std::upper_bound(prices.begin(), prices.end(), level * (1 + hair)) - prices.begin();
        if (above == 0 || above == prices.size()) continue;
        const auto tangent = [&](double side) {
            const double near = payOn(payout, time, level * (1 + side * hair));
            const double slope =
                (payOn(payout, time, level * (1 + side * stride)) - near) / (side * level * (stride - hair));
            return std::array{near + slope * (prices[above - 1] - level), near + slope * (prices[above] - level)};
        };
        discontinuities.push_back(
            {above - 1, (level - prices[above - 1]) / (prices[above] - prices[above - 1]), tangent(-1), tangent(1)});
    }
    return discontinuities;
}

void takeLargerSmoothly(std::span<const double> prices, double* values, const double* floor,
                        std::span<const Discontinuity> discontinuities) {
    std::vector<Break> breaks;
    std::vector<double> leftValues;
    for (const Discontinuity& discontinuity : discontinuities) {
        const std::array held{values[discontinuity.cell], values[discontinuity.cell + 1]};
        const auto better = [&](const std::array<double, 2>& paid) {
            return std::lerp(paid[0] - held[0], paid[1] - held[1], discontinuity.share) > 0 ? paid : held;
        };
        const std::array left = better(discontinuity.left);
        const std::array right = better(discontinuity.right);
        breaks.push_back({discontinuity.cell, discontinuity.share, right[0] - left[0], right[1] - left[1]});
        leftValues.push_back(left[0]);
    }
    for (std::size_t i = 0; i + 1 < prices.size(); ++i) {
        const double left = floor[i] - values[i];
        const double right = floor[i + 1] - values[i + 1];
        // A node on a discontinuity's own level may have been paid as either side, so the cell before is passed over
        // too.
        const auto isAtDiscontinuity = [i](const Discontinuity& discontinuity) {
            return discontinuity.cell == i || (discontinuity.cell == i + 1 && discontinuity.share < 1e-6);
        };
        if ((left > 0) == (right > 0) || std::any_of(discontinuities.begin(), discontinuities.end(), isAtDiscontinuity))
            continue;
        const double sign = right > 0 ? 1 : -1;
        breaks.push_back({i, left / (left - right), sign * left, sign * right});
    }
    for (std::size_t i = 0; i < prices.size(); ++i) values[i] = std::max(values[i], floor[i]);
    for (std::size_t i = 0; i < discontinuities.size(); ++i) values[discontinuities[i].cell] = leftValues[i];
    for (const Break& at : breaks) smoothBreak(prices, values, at);
}

void paySmoothly(const Layer& layer, std::span<const double> prices, double* values) {
    payOn(layer.payoff.payout, layer.expiry, prices, {values, prices.size()});
    if (prices.size() < 4) return;
    if (!layer.payoff.breaks) return averageOverCells(layer, prices, values);
    for (const Discontinuity& discontinuity :
         discontinuitiesAt(*layer.payoff.breaks, layer.payoff.payout, layer.expiry, prices)) {
        values[discontinuity.cell] = discontinuity.left[0];
        smoothBreak(prices, values,
                    {discontinuity.cell, discontinuity.share, discontinuity.right[0] - discontinuity.left[0],
                     discontinuity.right[1] - discontinuity.left[1]});
    }
}

}  // namespace optionscope

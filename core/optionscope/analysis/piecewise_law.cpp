#include "optionscope/analysis/piecewise_law.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace optionscope {
namespace {

using Piece = PiecewiseLaw::Piece;

/// Amounts closer than this share of their size differ only by rounding, and a chance below it is not drawn.
constexpr double negligible = 1e-10;

double meanOf(const Piece& piece) { return std::lerp(piece.low, piece.high, 0.5 + piece.tilt / 6); }

/// The mean squared distance from `centre`.
double squareAbout(const Piece& piece, double centre) {
    return std::pow(meanOf(piece) - centre, 2) +
           std::pow(piece.high - piece.low, 2) * (3 - piece.tilt * piece.tilt) / 36;
}

/// Cuts a price's law into cells, each so narrow that the amount is straight over it and the density nearly so.
class Cutter {
public:
    Cutter(const RealFunction& amount, const PriceLaw& price, double logDeviation)
        : amount_(amount), price_(price), logDeviation_(std::max(logDeviation, 1e-6)) {}

    std::optional<PiecewiseLaw> cut(std::span<const double> levels) {
        std::vector<Knot> knots{knotAt(price_.mean())};
        for (const double side : {-1.0, 1.0}) addKnots(knots, side);
        for (const double level : levels) {
            if (level > 0) knots.insert(knots.end(), {knotAt(level * (1 - 1e-13)), knotAt(level * (1 + 1e-13))});
        }
        std::sort(knots.begin(), knots.end(), [](const Knot& a, const Knot& b) { return a.price < b.price; });
        for (std::size_t i = 1; i < knots.size(); ++i)
            size_ += std::abs(knots[i].amount) * std::abs(knots[i - 1].above.chance - knots[i].above.chance);

        if (price_.chanceOfZero() > 0) pieces_.push_back({amount_(0), amount_(0), price_.chanceOfZero()});
        const Knot& first = knots.front();
        pieces_.push_back({first.amount, first.amount, 1 - price_.chanceOfZero() - first.above.chance});
        for (std::size_t i = 1; i < knots.size(); ++i) split(knots[i - 1], knots[i]);
        if (pieces_.size() > mostPieces) return std::nullopt;
        const double tailVariance = addTail(knots.back());
        return PiecewiseLaw(std::move(pieces_), tailVariance);
    }

private:
    /// A smooth payoff takes a few thousand.
    static constexpr std::size_t mostPieces = 20'000;

    struct Knot {
        double price;
        double amount;
        Tail above;
    };

    [[nodiscard]] Knot knotAt(double price) const { return {price, amount_(price), price_.tail(Right::call, price)}; }

    /// From the mean out to a negligible tail, in strides that lengthen beyond six standard deviations.
    void addKnots(std::vector<Knot>& knots, double side) const {
        const auto strideAt = [&](double x) {
            return x < 6 * logDeviation_ ? std::min(logDeviation_, 2.0) / 24 : x / 48;
        };
        for (double x = strideAt(0); x < 200; x += strideAt(x)) {
            const double above = knots.emplace_back(knotAt(price_.mean() * std::exp(side * x))).above.chance;
            if ((side > 0 ? above : 1 - price_.chanceOfZero() - above) < 10 * negligible) return;
        }
    }

    void split(const Knot& left, const Knot& right) {
        const double chance = left.above.chance - right.above.chance;
        if (chance <= 0 || pieces_.size() > mostPieces) return;
        const double width = right.price - left.price;
        const double middle = left.price + width / 2;
        // Two points off the centre, so that no symmetry hides a bend.
        const auto strays = [&](double share) {
            const double straight = std::lerp(left.amount, right.amount, share);
            return std::abs(amount_(left.price + share * width) - straight) > 1e-7 * (size_ + std::abs(straight));
        };
        if (width > 1e-12 * middle && (chance > 1.0 / 256 || strays(0.3) || strays(0.8))) {
            const Knot between = knotAt(middle);
            split(left, between);
            return split(between, right);
        }
        const double meanShare = ((left.above.value - right.above.value) / chance - left.price) / width;
        const double tilt = std::clamp(6 * meanShare - 3, -1.0, 1.0);
        const auto [low, high] = std::minmax(left.amount, right.amount);
        // A cell this narrow holds either an atom of the price or a jump of the amount.
        const bool isFlat = width <= 1e-12 * middle || high - low <= 1e-14 * (middle + std::abs(high));
        pieces_.push_back({low, isFlat ? low : high, chance, left.amount < right.amount ? tilt : -tilt});
        priceSquares_ += squareAbout({left.price, right.price, chance, tilt}, price_.mean()) * chance;
    }

    /// The prices beyond the last knot, which can hold much of a wide law's mean and all of a heavy tail's variance.
    /// Gives the amount's variance that the pieces then lack.
    double addTail(const Knot& last) {
        if (last.above.chance <= 0) return 0;
        const double mean = std::max(last.above.value / last.above.chance, last.price * 1.001);
        const double slope = (amount_(mean) - last.amount) / (mean - last.price);
        pieces_.push_back({amount_(mean), amount_(mean), last.above.chance});
        const double held = priceSquares_ + std::pow(mean - price_.mean(), 2) * last.above.chance +
                            std::pow(price_.mean(), 2) * price_.chanceOfZero();
        const double lacking = price_.variance() - held;
        // A smaller difference may be the error of the cells.
        return std::abs(slope) > negligible && lacking > 1e-4 * held ? slope * slope * lacking : 0;
    }

    const RealFunction& amount_;
    const PriceLaw& price_;
    double logDeviation_;
    double size_ = 0;          ///< the mean size of the amount
    double priceSquares_ = 0;  ///< the cells' part of the price's variance
    std::vector<Piece> pieces_;
};

}  // namespace

PiecewiseLaw::PiecewiseLaw(std::vector<Piece> pieces, double tailVariance) : tailVariance_(tailVariance) {
    std::erase_if(pieces, [](const Piece& piece) { return piece.chance <= 0; });
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) { return a.low < b.low; });
    double size = 0;
    for (const Piece& piece : pieces) size += piece.chance * std::abs(meanOf(piece));
    for (const Piece& piece : pieces) {
        lowest_ = std::min(lowest_, piece.low);
        highest_ = std::max(highest_, piece.high);
        // Legs that cancel leave their rounding, which is neither a gain nor a loss.
        const double value = std::abs(piece.low) < negligible * size ? 0 : piece.low;
        if (piece.high > piece.low) {
            pieces_.push_back(piece);
        } else if (!atoms_.empty() && value - atoms_.back().value <= negligible * (size + std::abs(value))) {
            atoms_.back().probability += piece.chance;
        } else {
            atoms_.push_back({value, piece.chance});
        }
    }
}

std::optional<PiecewiseLaw> PiecewiseLaw::of(const RealFunction& amount, const PriceLaw& price, double logDeviation,
                                             std::span<const double> levels) {
    if (price.variance() == 0 || price.mean() == 0)
        return PiecewiseLaw({{amount(price.mean()), amount(price.mean()), 1}});
    return Cutter(amount, price, logDeviation).cut(levels);
}

Tail PiecewiseLaw::upTo(double level, bool includesLevel) const {
    Tail sum;
    for (const Atom& atom : atoms_) {
        if (atom.value > level || (atom.value == level && !includesLevel)) break;
        sum.chance += atom.probability;
        sum.value += atom.probability * atom.value;
    }
    for (const Piece& piece : pieces_) {
        if (piece.low >= level) break;
        const double width = piece.high - piece.low;
        const double u = std::min((level - piece.low) / width, 1.0);
        const double chance = piece.chance * u * (1 + piece.tilt * (u - 1));
        sum.chance += chance;
        sum.value += chance * piece.low + piece.chance * width * u * u * (0.5 + piece.tilt * (2 * u / 3 - 0.5));
    }
    return {std::min(sum.chance, 1.0), sum.value};
}

double PiecewiseLaw::quantile(double probability) const {
    double low = lowest_;
    double high = highest_;
    // Halving in asinh finds a small quantile quickly even where the highest amount is astronomical.
    for (int round = 0; round < 64; ++round) {
        const double middle = round < 16 ? std::sinh((std::asinh(low) + std::asinh(high)) / 2) : (low + high) / 2;
        (upTo(middle, true).chance < probability ? low : high) = middle;
    }
    const auto atom = std::find_if(atoms_.begin(), atoms_.end(), [&](const Atom& each) {
        return std::abs(each.value - high) <= negligible * std::abs(high) + 2 * std::abs(high - low) + 1e-18;
    });
    return atom == atoms_.end() ? high : atom->value;
}

double PiecewiseLaw::meanOfLowest(double probability) const {
    const double edge = quantile(probability);
    const Tail below = upTo(edge, false);
    return (below.value + (probability - below.chance) * edge) / probability;
}

Density PiecewiseLaw::density(std::string label, std::vector<double> breaks) const {
    Density result{std::move(label), upTo(unbounded, true).value};
    double variance = tailVariance_;
    double continuousChance = 0;
    for (const Piece& piece : pieces_) {
        variance += piece.chance * squareAbout(piece, result.mean);
        continuousChance += piece.chance;
    }
    for (const Atom& atom : atoms_) {
        variance += atom.probability * std::pow(atom.value - result.mean, 2);
        if (atom.probability > 1e-8) result.atoms.push_back(atom);
    }
    if (result.atoms.size() == 1 && continuousChance < negligible) result.atoms.front().probability = 1;
    result.standardDeviation = std::sqrt(variance);
    for (const double level : quantileLevels) result.quantiles.push_back(quantile(level));
    if (continuousChance < 1e-8) return result;

    // Between breaks and quantiles of the part that is not atoms, a line joins the middles of equal bins.
    const PiecewiseLaw smooth(pieces_);
    const double least = smooth.quantile(1e-7 * continuousChance);
    const double most = smooth.quantile((1 - 1e-7) * continuousChance);
    breaks.push_back(0);
    for (const Atom& atom : result.atoms) breaks.push_back(atom.value);
    for (const double share : {1e-4, 0.01, 0.25, 0.75, 0.99, 1 - 1e-4})
        breaks.push_back(smooth.quantile(share * continuousChance));
    std::erase_if(breaks, [&](double x) { return x <= least || x >= most; });
    breaks.insert(breaks.end(), {least, most});
    std::sort(breaks.begin(), breaks.end());
    const auto add = [&](double x, double height) {
        result.x.push_back(x);
        result.density.push_back(height);
    };
    add(least, 0);
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        if (breaks[i] - breaks[i - 1] <= 1e-6 * std::min(most - least, std::abs(breaks[i]))) continue;
        const std::vector<double> edges = evenGrid(breaks[i - 1], breaks[i], 48);
        double below = smooth.chanceBelow(edges.front());
        for (std::size_t bin = 1; bin < edges.size(); ++bin) {
            const double before = std::exchange(below, smooth.chanceBelow(edges[bin]));
            const double height = std::max(below - before, 0.0) / (edges[bin] - edges[bin - 1]);
            if (bin == 1) add(breaks[i - 1], height);
            add((edges[bin - 1] + edges[bin]) / 2, height);
        }
        add(breaks[i], result.density.back());
    }
    add(most, 0);
    return result;
}

}  // namespace optionscope

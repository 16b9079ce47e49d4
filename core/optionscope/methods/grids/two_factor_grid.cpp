#include <algorithm>
#include <map>

#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/grids/second_factor.hpp"
#include "optionscope/methods/grids/stencil.hpp"

namespace optionscope {

namespace {

/// Alternating directions: the modified Craig-Sneyd scheme with θ = 1/3 (in 't Hout and Foulon 2010), and Douglas's
/// with θ = 1 for implicit steps. Early exercise is by Ikonen and Toivanen's (2004) splitting.
class TwoFactorGrid final : public Lattice {
public:
    TwoFactorGrid(const Problem& leg, const Problem& frame, const GridSize& size)
        : leg_(leg), factor_(SecondFactor::of(leg, size)), times_(GridTimes::of(frame, size)) {
        SecondFactor framing = SecondFactor::of(frame, size);
        factor_.nodes = std::move(framing.nodes);
        prices_ = GridPrices::of(frame, size, framing.logDeviation, framing.sharpness).nodes;
        width_ = prices_.size() + laneCount;
        layOutPrices();
        layOutVariances();
        for (std::vector<double>* sheet :
             {&start_, &inPrice_, &inVariance_, &predicted_, &work_, &deltas_, &fromLast_, &fromNext_, &inversePivots_})
            sheet->resize(width_ * variances_.size());
    }

    [[nodiscard]] int steps() const override { return times_.steps(); }
    [[nodiscard]] double time(int step) const override { return times_.times[step]; }
    [[nodiscard]] std::size_t width() const override { return width_; }
    [[nodiscard]] std::span<const double> states() const override { return variances_; }
    [[nodiscard]] double stateToday() const override { return factor_.at(factor_.today).variance; }
    [[nodiscard]] double cost() const override { return 80; }
    Slice slice(int /*step*/) override { return {prices_, 0, 0, prices_.size()}; }

    void stepBack(int step, Sheet sheet, const Constraints& constraints) override {
        const double from = time(step);
        const double length = time(step + 1) - from;
        const bool isImplicit = times_.implicitness[step] == 1;
        const double theta = isImplicit ? 1 : 1.0 / 3;
        const double discount = std::exp(-leg_.market.rate.integral(from, from + length));
        ends_ = GridEnds::of(constraints, prices_.size());
        factor(leg_.market.growth(0, from, from + length) / length, theta * length);
        double* values = sheet.data;
        lanes::transform({values, start_.size()}, start_, [discount](Lanes value) { return discount * value; });

        std::vector<double>& pushes = pushes_[constraints.layer];
        pushes.resize(start_.size());
        if (isImplicit && (step + 1 == steps() || times_.implicitness[step + 1] != 1) &&
            step >= 2 * GridTimes::mostDampedToday)
            std::fill(pushes.begin(), pushes.end(), 0);
        // `predicted_` gathers the explicit terms, and each sweep then swaps one direction's for its implicit one.
        forEachNode(start_.data(), [&](std::size_t at, double mixed, double inPrice, double inVariance) {
            inPrice_[at] = weight_ * inPrice;
            inVariance_[at] = weight_ * inVariance;
            const double all = mixed + inPrice + inVariance;
            values[at] = start_[at] + length * (all + pushes[at]);
            predicted_[at] = values[at] - length * (theta * mixed + (0.5 - theta) * all);
        });
        for (std::size_t level = 0; level < variances_.size(); ++level) {
            const std::array given =
                ends_.valuesBefore(prices_, &start_[level * width_], std::expm1(drift_ * length), constraints, level);
            sheet[level][ends_.low] = given[0];
            sheet[level][ends_.high] = given[1];
        }
        sweep(values);
        if (!isImplicit) {
            std::copy_n(values, work_.size(), work_.begin());
            forEachNode(work_.data(), [&](std::size_t at, double mixed, double inPrice, double inVariance) {
                values[at] = predicted_[at] + length * (theta * mixed + (0.5 - theta) * (mixed + inPrice + inVariance));
            });
            sweep(values);
        }
        for (std::size_t level = 0; constraints.floor && level < variances_.size(); ++level) {
            for (std::size_t i = ends_.low + 1; i < ends_.high; ++i) {
                double& push = pushes[level * width_ + i];
                const double free = sheet[level][i] - length * push;
                sheet[level][i] = std::max(free, constraints.floor[level][i]);
                push = (sheet[level][i] - free) / length;
            }
        }
    }

    Reading read(Sheet sheet, std::size_t first, std::size_t end) override {
        const double spot = leg_.market.spot[0];
        std::array<std::vector<double>, 3> byLevel;
        for (std::size_t level = 0; level < variances_.size(); ++level) {
            const Local local =
                interpolate(std::span(prices_).subspan(first, end - first), sheet[level] + first, spot, 5);
            byLevel[0].push_back(local.value);
            byLevel[1].push_back(local.slope);
            byLevel[2].push_back(local.curvature);
        }
        const Local value = interpolate(factor_.nodes, byLevel[0].data(), factor_.today, 5);
        const Local delta = interpolate(factor_.nodes, byLevel[1].data(), factor_.today, 5);
        const double gamma = interpolate(factor_.nodes, byLevel[2].data(), factor_.today, 5).value;
        const double rate = leg_.market.rate.today();
        const auto [variance, drift, noise, covariance] = factor_.at(factor_.today);
        const double expectedGain = (rate - leg_.market.dividendYield[0].today()) * spot * delta.value +
                                    drift * value.slope + variance * spot * spot * gamma / 2 +
                                    covariance * spot * delta.slope + noise * value.curvature / 2;
        return {value.value, delta.value, gamma, rate * value.value - expectedGain};
    }

private:
    [[nodiscard]] Stencil slopeOf(double gapBelow, double gapAbove, double weight) const {
        const double secant = weight / (gapBelow + gapAbove);
        return factor_.needsSecants ? Stencil{-secant, 0, secant} : Stencil::of(gapBelow, gapAbove, 0, weight);
    }

    void layOutPrices() {
        slopes_.resize(width_);
        bends_.resize(width_);
        leverages_.resize(width_);
        for (std::size_t i = 1; i + 1 < prices_.size(); ++i) {
            const double price = prices_[i];
            leverages_[i] = std::min(std::pow(price / leg_.market.spot[0], factor_.elasticity - 1), 1e6);
            const double move = price * leverages_[i];
            slopes_[i] = slopeOf(price - prices_[i - 1], prices_[i + 1] - price, price);
            bends_[i] = Stencil::of(price - prices_[i - 1], prices_[i + 1] - price, move * move / 2, 0);
        }
    }

    /// At both ends the factor drifts inwards or stands still, so a one-sided difference needs no boundary value.
    void layOutVariances() {
        const std::vector<double>& nodes = factor_.nodes;
        for (std::size_t j = 0; j < nodes.size(); ++j) {
            const auto [variance, drift, noise, covariance] = factor_.at(nodes[j]);
            variances_.push_back(variance);
            if (j == 0 || j + 1 == nodes.size()) {
                const double pull = std::max(j == 0 ? drift / nodes[1] : drift / (nodes[j - 1] - nodes[j]), 0.0);
                alongVariance_.push_back(j == 0 ? Stencil{0, -pull, pull} : Stencil{pull, -pull, 0});
                across_.emplace_back();
                continue;
            }
            const double below = nodes[j] - nodes[j - 1];
            const double above = nodes[j + 1] - nodes[j];
            alongVariance_.push_back(Stencil::of(below, above, noise / 2, drift));
            across_.push_back(slopeOf(below, above, covariance));
        }
    }

    /// Calls visit(place, mixed term, price terms, variance terms) for each node between the ends.
    void forEachNode(const double* values, auto visit) {
        for (std::size_t level = 0; level < variances_.size(); ++level) {
            for (std::size_t i = ends_.low + 1, at = level * width_ + i; i < ends_.high; ++i, ++at)
                deltas_[at] = slopes_[i].on(values + at);
        }
        for (std::size_t level = 0; level < variances_.size(); ++level) {
            const std::size_t below = level > 0 ? width_ : 0;
            const std::size_t above = level + 1 < variances_.size() ? width_ : 0;
            const Stencil along = alongVariance_[level];
            const Stencil across = across_[level];
            const double variance = variances_[level];
            const double drift = drift_;
            const double* deltas = deltas_.data();
            for (std::size_t i = ends_.low + 1, at = level * width_ + i; i < ends_.high; ++i, ++at) {
                visit(at,
                      leverages_[i] * (across.lower * deltas[at - below] + across.middle * deltas[at] +
                                       across.upper * deltas[at + above]),
                      variance * bends_[i].on(values + at) + drift * deltas[at],
                      along.lower * values[at - below] + along.middle * values[at] + along.upper * values[at + above]);
            }
        }
    }

    void factor(double drift, double weight) {
        if (std::abs(drift - drift_) <= 1e-12 && std::abs(weight - weight_) <= 1e-11 * weight &&
            ends_.low == factored_.low && ends_.high == factored_.high)
            return;
        drift_ = drift;
        weight_ = weight;
        factored_ = ends_;
        // Across the levels first, so that each division has others to overlap with.
        for (std::size_t i = ends_.low + 1; i < ends_.high; ++i) {
            for (std::size_t level = 0, at = i; level < variances_.size(); ++level, at += width_) {
                const auto term = [&](double Stencil::*part) {
                    return weight * (variances_[level] * bends_[i].*part + drift * slopes_[i].*part);
                };
                const double inverse = 1 / (1 - term(&Stencil::middle) -
                                            (i > ends_.low + 1 ? term(&Stencil::lower) * fromNext_[at - 1] : 0));
                inversePivots_[at] = inverse;
                fromLast_[at] = term(&Stencil::lower) * inverse;
                fromNext_[at] = term(&Stencil::upper) * inverse;
            }
        }
        variancePivots_.clear();
        double carried = 0;
        for (const Stencil& along : alongVariance_) {
            const double inverse = 1 / (1 - weight * (along.middle + along.lower * carried));
            carried = weight * along.upper * inverse;
            variancePivots_.push_back({weight * along.lower * inverse, inverse, carried});
        }
    }

    void sweep(double* values) const {
        const std::size_t first = ends_.low + 1;
        const std::size_t size = start_.size();
        // Four levels at a time keep the processor busy and the cache warm.
        for (std::size_t group = 0; group < size; group += 4 * width_) {
            const std::size_t end = std::min(group + 4 * width_, size);
            for (std::size_t i = first; i < ends_.high; ++i) {
                for (std::size_t at = group + i; at < end; at += width_)
                    values[at] = (values[at] - inPrice_[at]) * inversePivots_[at] + fromLast_[at] * values[at - 1];
            }
            for (std::size_t i = ends_.high; i-- > first;) {
                for (std::size_t at = group + i; at < end; at += width_) values[at] += fromNext_[at] * values[at + 1];
            }
        }
        const std::size_t count = ends_.high - first;
        for (std::size_t level = 0; level < variances_.size(); ++level) {
            const std::span<double> row(values + level * width_ + first, count);
            const Stencil pivot = variancePivots_[level];
            lanes::transform(row, {&inVariance_[level * width_ + first], count}, row,
                             [pivot](Lanes value, Lanes term) { return (value - term) * pivot.middle; });
            if (level > 0)
                lanes::transform(row, {row.data() - width_, count}, row,
                                 [pivot](Lanes value, Lanes last) { return value + pivot.lower * last; });
        }
        for (std::size_t level = variances_.size() - 1; level-- > 0;) {
            const std::span<double> row(values + level * width_ + first, count);
            lanes::transform(
                row, {row.data() + width_, count}, row,
                [share = variancePivots_[level].upper](Lanes value, Lanes next) { return value + share * next; });
        }
    }

    Problem leg_;
    SecondFactor factor_;
    GridTimes times_;
    std::vector<double> variances_;
    std::vector<double> prices_;
    std::size_t width_ = 0;
    std::vector<Stencil> slopes_;    ///< S ∂/∂S
    std::vector<Stencil> bends_;     ///< ½ (leverage × S)² ∂²/∂S²
    std::vector<double> leverages_;  ///< the volatility at each price over that at the spot
    std::vector<Stencil> alongVariance_;
    std::vector<Stencil> across_;  ///< covariance × ∂/∂y

    GridEnds ends_;
    GridEnds factored_;
    double drift_ = 0;
    double weight_ = 0;
    std::vector<Stencil> variancePivots_;
    // Whole sheets.
    std::vector<double> start_;
    std::vector<double> inPrice_;
    std::vector<double> inVariance_;
    std::vector<double> predicted_;
    std::vector<double> work_;
    std::vector<double> deltas_;
    std::vector<double> fromLast_;
    std::vector<double> fromNext_;
    std::vector<double> inversePivots_;
    std::map<std::size_t, std::vector<double>> pushes_;  ///< by layer: how fast exercise lifts the value
};

}  // namespace

std::unique_ptr<Lattice> twoFactorGrid(const Problem& leg, const Problem& frame, const GridSize& size) {
    return std::make_unique<TwoFactorGrid>(leg, frame, size);
}

}  // namespace optionscope

#include "optionscope/models/dupire_grid.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/black.hpp"
#include "optionscope/math/interpolation.hpp"

namespace optionscope {

double reachingWings(double usual, const std::function<double(double, double)>& volatility, double spot, double time) {
    double widest = usual;
    for (const double side : {-1, 1})
        widest = std::max(widest, 0.7 * volatility(spot * std::exp(4 * side * usual), time) * std::sqrt(time));
    return std::min(widest, 5 * usual);
}

DupireGrid::DupireGrid(const Market& market, double firstLogDeviation, double widestLogDeviation, int cells)
    : market_(market), below_(cells + 1), above_(cells + 1) {
    double dividends = 0;
    for (const Dividend& dividend : market.dividends) dividends += dividend.amount / market.spot[0];
    // Dividends carry the middle away from the finest cells.
    const double scale = std::clamp(std::max(firstLogDeviation, dividends), 1e-6, 0.5);
    const double reach = std::asinh(
        std::min(8 * widestLogDeviation + widestLogDeviation * widestLogDeviation / 2 + 2 * dividends + scale, 40.0) /
        scale);
    for (int node = 0; node <= cells; ++node) {
        strikes_.push_back(std::exp(logs_.emplace_back(scale * std::sinh(reach * (2.0 * node / cells - 1)))));
        calls_.push_back(std::max(1 - strikes_.back(), 0.0));
    }
    for (int node = 1; node < cells; ++node) {
        const double weight = strikes_[node] * strikes_[node] / (strikes_[node + 1] - strikes_[node - 1]);
        below_[node] = weight / (strikes_[node] - strikes_[node - 1]);
        above_[node] = weight / (strikes_[node + 1] - strikes_[node]);
    }
}

double DupireGrid::unitAt(double time) const { return market_.spot[0] * std::exp(market_.growth(0, 0, time)); }

void DupireGrid::step(double length, double implicitness, std::span<const double> variances, Tangents* tangents) {
    const std::size_t last = calls_.size() - 1;
    // The system is solved by Thomas's elimination, whose factors the tangents share.
    std::vector<double> inverses(last);
    std::vector<double> carried(last);
    const auto change = [&](const double* at, std::size_t node, std::ptrdiff_t stride) {
        return length * variances[node] * (below_[node] * (at[-stride] - at[0]) + above_[node] * (at[stride] - at[0]));
    };
    const auto lower = [&](std::size_t node) { return implicitness * length * variances[node] * below_[node]; };
    const std::vector<double> before = calls_;
    for (std::size_t node = 1; node < last; ++node) {
        const double upper = implicitness * length * variances[node] * above_[node];
        inverses[node] = 1 / (1 + lower(node) + upper - lower(node) * carried[node - 1]);
        carried[node] = upper * inverses[node];
        calls_[node] =
            (before[node] + (1 - implicitness) * change(&before[node], node, 1) + lower(node) * calls_[node - 1]) *
            inverses[node];
    }
    for (std::size_t node = last - 1; node > 0; --node) calls_[node] += carried[node] * calls_[node + 1];
    if (tangents == nullptr) return;

    const std::size_t count = tangents->count;
    const std::vector<double> earlier = tangents->values;
    for (std::size_t node = 1; node < last; ++node) {
        double* row = &tangents->values[node * count];
        const double* old = &earlier[node * count];
        const double weight = (1 - implicitness) * length * variances[node] * inverses[node];
        const std::array factors{weight * below_[node], inverses[node] - weight * (below_[node] + above_[node]),
                                 weight * above_[node], lower(node) * inverses[node]};
        const double* oldBelow = old - count;
        const double* newBelow = row - count;
        for (std::size_t knot = 0; knot < count; ++knot)
            row[knot] = factors[0] * oldBelow[knot] + factors[1] * old[knot] + factors[2] * old[knot + count] +
                        factors[3] * newBelow[knot];
        // The variance is in proportion to the whole change, and moves twice as much as the volatility.
        const double source = 2 * (calls_[node] - before[node]) * inverses[node];
        row[tangents->knots[node]] += source * (1 - tangents->shares[node]);
        row[tangents->knots[node] + 1] += source * tangents->shares[node];
    }
    for (std::size_t node = last - 1; node > 0; --node) {
        double* row = &tangents->values[node * count];
        for (std::size_t knot = 0; knot < count; ++knot) row[knot] += carried[node] * row[knot + count];
    }
}

void DupireGrid::advance(double to, std::span<const double> variances, Tangents* tangents) {
    const auto reach = [&](double end) {
        if (end <= time_) return;
        // The payoff's kink needs short, damped steps at first. Later the calls change on the scale of their own
        // expiry.
        const int count = time_ == 0 ? 32 : 2 + static_cast<int>(20 * std::log(end / time_));
        const auto timeAt = [&](double share) {
            return time_ == 0 ? end * share * share : time_ * std::pow(end / time_, share);
        };
        for (int i = 0; i < count; ++i)
            step(timeAt((i + 1.0) / count) - timeAt(static_cast<double>(i) / count), time_ == 0 && i < 3 ? 1 : 0.5,
                 variances, tangents);
        time_ = end;
    };
    const double from = time_;
    for (const Dividend& dividend : market_.dividendsBy(to)) {
        if (dividend.time <= from * (1 + 1e-12)) continue;
        reach(std::min(dividend.time, to));
        payDividend(dividend.amount, tangents);
    }
    reach(to);
}

void DupireGrid::follow(double to, const std::function<double(double, double)>& volatility,
                        std::span<const double> changes) {
    std::vector<double> variances(strikes_.size());
    while (time_ < to) {
        const auto change = std::upper_bound(changes.begin(), changes.end(), time_ * (1 + 1e-12));
        const double end = std::min({to, change == changes.end() ? to : *change, time_ == 0 ? to / 8 : 1.5 * time_});
        const double middle = (time_ + end) / 2;
        const double unit = unitAt(middle);
        for (std::size_t node = 0; node < strikes_.size(); ++node)
            variances[node] = std::pow(std::min(volatility(unit * strikes_[node], middle), 1e3), 2);
        advance(end, variances);
    }
}

void DupireGrid::payDividend(double amount, Tangents* tangents) {
    const double unit = unitAt(time_);
    std::vector<double> after;
    std::vector<double> tangentsAfter(tangents != nullptr ? tangents->values.size() : 0);
    for (std::size_t node = 0; node < strikes_.size(); ++node) {
        after.push_back(call(unit * strikes_[node] + amount) / unit);
        if (tangents != nullptr)
            addTangentsAt(unit * strikes_[node] + amount, *tangents,
                          {&tangentsAfter[node * tangents->count], tangents->count});
    }
    calls_ = std::move(after);
    for (std::size_t i = 0; i < tangentsAfter.size(); ++i) tangents->values[i] = tangentsAfter[i] / unit;
}

std::pair<std::size_t, double> DupireGrid::cellOf(double strike) const {
    const double scaled = std::clamp(strike / unitAt(time_), strikes_.front(), strikes_.back());
    const std::size_t cell = std::upper_bound(strikes_.begin(), strikes_.end() - 1, scaled) - strikes_.begin() - 1;
    return {cell, (scaled - strikes_[cell]) / (strikes_[cell + 1] - strikes_[cell])};
}

double DupireGrid::call(double strike) const {
    const double unit = unitAt(time_);
    if (strike >= unit * strikes_.back()) return 0;
    return strike <= unit * strikes_.front() ? forward() - strike
                                             : unit * interpolate(strikes_, calls_.data(), strike / unit, 4).value;
}

double DupireGrid::density(double price) const {
    const double unit = unitAt(time_);
    const bool isInside = price > unit * strikes_.front() && price < unit * strikes_.back();
    return isInside ? std::max(interpolate(strikes_, calls_.data(), price / unit, 4).curvature / unit, 0.0) : 0;
}

void DupireGrid::addTangentsAt(double strike, const Tangents& tangents, std::span<double> sums) const {
    const auto [cell, share] = cellOf(strike);
    const double unit = unitAt(time_);
    const double* row = &tangents.values[cell * tangents.count];
    for (std::size_t knot = 0; knot < tangents.count; ++knot)
        sums[knot] += unit * std::lerp(row[knot], row[knot + tangents.count], share);
}

std::optional<double> DupireGrid::impliedVolatility(double strike) const {
    const double mean = forward();
    const double x = -std::abs(std::log(mean / strike));
    const double scaled = (call(strike) - std::max(mean - strike, 0.0)) / std::sqrt(mean * strike);
    if (!(scaled > 1e-9 && scaled < std::exp(x / 2))) return std::nullopt;
    return normalisedBlackInverse(x, scaled) / std::sqrt(time_);
}

}  // namespace optionscope

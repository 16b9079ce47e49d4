#include "optionscope/models/surface_fit.hpp"

#include <cmath>
#include <numeric>

#include "optionscope/math/black.hpp"
#include "optionscope/math/matrix.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/models/dupire_grid.hpp"

namespace optionscope {
namespace {

constexpr std::size_t mostKnots = 25;
/// In the logarithm of a volatility, so about a doubling.
constexpr double longestStep = 0.7;
constexpr double leastDamping = 1e-3;

double longestOf(const std::vector<double>& step) {
    double longest = 0;
    for (const double each : step) longest = std::max(longest, std::abs(each));
    return longest;
}

double volatilityNearest(const SmileRow& row, double price) {
    return std::min_element(row.points.begin(), row.points.end(),
                            [price](const auto& a, const auto& b) {
                                return std::abs(std::log(a.strike / price)) < std::abs(std::log(b.strike / price));
                            })
        ->volatility;
}

/// One stretch's fit. The unknowns are the logarithms of the volatility at its knots.
class StretchFit {
public:
    StretchFit(const DupireGrid& start, const Market& market, const SmileRow& row)
        : start_(start), expiry_(row.expiry), forward_(quotedForward(market, row.expiry)) {
        const double root = std::sqrt(expiry_);
        deviation_ = volatilityNearest(row, forward_) * root;
        const double unit = start.unitAt(expiry_);
        double highest = 0;
        for (const SmileRow::Point& point : row.points) {
            const double x = -std::abs(std::log(point.strike / forward_));
            const double logDeviation = point.volatility * root;
            const double scale = std::sqrt(forward_ * point.strike);
            const double vega = scale * root * normalDensity(std::hypot(x / logDeviation, logDeviation / 2));
            targets_.push_back(
                {point, scale * normalisedBlack(x, logDeviation), std::max(vega, 1e-3 * forward_ * root)});
            highest = std::max(highest, point.volatility);
            bounds_.least = std::min(bounds_.least, std::log(point.volatility / 8));
            const double place = std::log(point.strike / unit);
            if (-x < 5 * logDeviation && (knots_.empty() || place > knots_.back() + 0.02 * deviation_))
                knots_.push_back(place);
        }
        bounds_.most = std::log(6 * highest);
        if (knots_.empty()) knots_ = {std::log(forward_ / unit)};
        thinKnots();
        knots_.insert(knots_.begin(), knots_.front() - deviation_);
        knots_.push_back(knots_.back() + deviation_);
        for (const double knot : knots_) logs_.push_back(std::log(volatilityNearest(row, unit * std::exp(knot))));
        tangents_.count = knots_.size();
        for (const double x : start.logStrikes()) {
            const auto [knot, share] = locate(x);
            tangents_.knots.push_back(knot);
            tangents_.shares.push_back(share);
        }
    }

    /// Takes Gauss-Newton steps. Where one is too long or overshoots, it is damped as Levenberg's is. Shortening it
    /// alone would let one wild knot in a steep wing hold all the others still.
    DupireGrid solve() {
        Trial best = attempt(logs_);
        double damping = leastDamping;
        for (int round = 0, failures = 0; round < 60 && failures < 6; ++round) {
            std::vector<double> step = stepFrom(best, damping);
            while (longestOf(step) > longestStep) step = stepFrom(best, damping *= 3);
            if (!(longestOf(step) > 1e-3)) break;
            std::vector<double> next = logs_;
            for (std::size_t knot = 0; knot < next.size(); ++knot)
                next[knot] = std::clamp(next[knot] + step[knot], bounds_.least, bounds_.most);
            Trial trial = attempt(next);
            if (!(trial.cost < best.cost)) {
                ++failures;
                while (longestOf(stepFrom(best, damping)) > longestOf(step) / 3) damping *= 3;
                continue;
            }
            const bool hasSettled = trial.cost > 0.999 * best.cost;
            best = std::move(trial);
            logs_ = std::move(next);
            failures = 0;
            damping = std::max(damping / 100, leastDamping);
            if (hasSettled) break;
        }
        return best.grid;
    }

    [[nodiscard]] SurfaceFit::Slice slice() const {
        constexpr int cells = 1024;
        SurfaceFit::Slice table{expiry_, knots_.front(), cells / (knots_.back() - knots_.front())};
        for (int i = 0; i <= cells; ++i) {
            const auto [knot, share] = locate(table.first + i / table.perCell);
            table.volatilities.push_back(std::exp(std::lerp(logs_[knot], logs_[knot + 1], share)));
        }
        return table;
    }

    void noteMisses(const DupireGrid& grid, SurfaceFit::Miss& worst) const {
        for (const Target& target : targets_) {
            const double size = std::abs(timeValueOn(grid, target) - target.timeValue) / target.vega;
            if (size > worst.size) worst = {expiry_, target.point.strike, size};
        }
    }

private:
    struct Target {
        SmileRow::Point point;
        double timeValue;
        double vega;  ///< It has a floor, so that an option that is worth next to nothing counts for little.
    };

    /// The residuals, penalties included, with their slopes in the unknowns.
    struct Trial {
        DupireGrid grid;
        std::vector<double> residuals{};
        Matrix slopes{};
        double cost = 0;
    };

    /// Drops the knot with the nearest neighbours until few enough are left.
    void thinKnots() {
        while (knots_.size() > mostKnots) {
            std::size_t crowded = 1;
            const auto room = [&](std::size_t i) {
                return (knots_[i + 1] - knots_[i - 1]) / (deviation_ + std::abs(knots_[i]) / 2);
            };
            for (std::size_t i = 2; i + 1 < knots_.size(); ++i) crowded = room(i) < room(crowded) ? i : crowded;
            knots_.erase(knots_.begin() + crowded);
        }
    }

    [[nodiscard]] std::pair<std::size_t, double> locate(double x) const {
        const std::size_t knot = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, x) - knots_.begin() - 1;
        return {knot, std::clamp((x - knots_[knot]) / (knots_[knot + 1] - knots_[knot]), 0.0, 1.0)};
    }

    [[nodiscard]] double timeValueOn(const DupireGrid& grid, const Target& target) const {
        return grid.call(target.point.strike) - std::max(forward_ - target.point.strike, 0.0);
    }

    Trial attempt(const std::vector<double>& logs) {
        Trial trial{start_};
        std::vector<double> variances;
        for (std::size_t node = 0; node < tangents_.knots.size(); ++node)
            variances.push_back(std::exp(
                2 * std::lerp(logs[tangents_.knots[node]], logs[tangents_.knots[node] + 1], tangents_.shares[node])));
        tangents_.values.assign(variances.size() * logs.size(), 0);
        trial.grid.advance(expiry_, variances, &tangents_);

        for (const Target& target : targets_) {
            // In the logarithm of the price, but for the very smallest, a far option moves evenly with the volatility.
            const double tiny = 1e-4 * forward_ * deviation_;
            const double weight = std::hypot(target.timeValue, tiny) / target.vega / target.point.noise;
            const double value = timeValueOn(trial.grid, target);
            trial.residuals.push_back(weight * (std::asinh(value / tiny) - std::asinh(target.timeValue / tiny)));
            trial.grid.addTangentsAt(target.point.strike, tangents_, trial.slopes.emplace_back(logs.size()));
            for (double& slope : trial.slopes.back()) slope *= weight / std::hypot(value, tiny);
        }
        const auto penalise = [&](std::size_t first, std::initializer_list<double> weights) {
            std::vector<double>& row = trial.slopes.emplace_back(logs.size());
            std::copy(weights.begin(), weights.end(), &row[first]);
            trial.residuals.push_back(std::inner_product(row.begin(), row.end(), logs.begin(), 0.0));
        };
        // The penalties are the integrals of the squared bend and, lightly, of the squared slope, over deviations.
        for (std::size_t i = 0; i + 1 < logs.size(); ++i) {
            const double gap = (knots_[i + 1] - knots_[i]) / deviation_;
            penalise(i, {-0.5 / std::sqrt(gap), 0.5 / std::sqrt(gap)});
            if (i == 0) continue;
            const double before = (knots_[i] - knots_[i - 1]) / deviation_;
            const double weight = 2 / std::sqrt((before + gap) / 2);
            penalise(i - 1, {weight / before, -weight / before - weight / gap, weight / gap});
        }
        trial.cost = std::inner_product(trial.residuals.begin(), trial.residuals.end(), trial.residuals.begin(), 0.0);
        return trial;
    }

    [[nodiscard]] std::vector<double> stepFrom(const Trial& trial, double damping) const {
        Matrix normal = gramOf(trial.slopes);
        std::vector<double> step(logs_.size());
        for (std::size_t row = 0; row < trial.slopes.size(); ++row) {
            for (std::size_t knot = 0; knot < step.size(); ++knot)
                step[knot] -= trial.slopes[row][knot] * trial.residuals[row];
        }
        for (std::size_t knot = 0; knot < step.size(); ++knot) {
            const bool isPinned = step[knot] > 0 ? logs_[knot] >= bounds_.most : logs_[knot] <= bounds_.least;
            normal[knot][knot] += isPinned ? 1e18 + damping : damping;
        }
        solveInPlace(normal, step);
        return step;
    }

    const DupireGrid& start_;
    double expiry_;
    double forward_;
    double deviation_ = 0;
    Range bounds_{unbounded, 0};
    std::vector<Target> targets_;
    std::vector<double> knots_;
    std::vector<double> logs_;
    DupireGrid::Tangents tangents_;
};

}  // namespace

double quotedForward(const Market& market, double time) {
    if (market.isEscrowed()) return (market.spot[0] - market.escrow(0, 0, time)) * std::exp(market.growth(0, 0, time));
    double forward = market.spot[0] * std::exp(market.growth(0, 0, time));
    for (const Dividend& dividend : market.dividendsBy(time))
        forward -= dividend.amount * std::exp(market.growth(0, dividend.time, time));
    return forward;
}

SurfaceFit::SurfaceFit(const Market& market, const std::vector<SmileRow>& rows)
    : market_(market), logSpot_(std::log(market.spot[0])) {
    double widest = 0;
    for (const SmileRow& row : rows) {
        for (const SmileRow::Point& point : row.points)
            widest = std::max(widest, point.volatility * std::sqrt(row.expiry));
    }
    DupireGrid grid(market, volatilityNearest(rows.front(), market.spot[0]) * std::sqrt(rows.front().expiry),
                    1.3 * widest);
    for (const SmileRow& row : rows) {
        StretchFit stretch(grid, market, row);
        DupireGrid solved = stretch.solve();
        stretch.noteMisses(solved, worst_);
        slices_.push_back(stretch.slice());
        grid = std::move(solved);
    }
}

const SurfaceFit::Slice& SurfaceFit::sliceAfter(double time) const {
    return *std::upper_bound(slices_.begin(), slices_.end() - 1, time,
                             [](double when, const Slice& slice) { return when < slice.end; });
}

}  // namespace optionscope

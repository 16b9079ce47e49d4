#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/math/decay.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/models/variance_process.hpp"

namespace optionscope {

namespace {

/// One asset's coefficients for one step. The next variance has the mean `floor + kept V` and, for an exponent of ½,
/// the variance xi² (`noiseFloor + noiseKept V`).
struct VarianceStep {
    double length;
    double growth;
    double kept;
    double floor;
    double noiseKept;
    double noiseFloor;
    /// The log return moves by this much for each xi by which the variance beats its mean.
    double leverage;

    static VarianceStep of(const VarianceProcess& process, double length, double growth) {
        const auto [v0, kappa, theta, xi, rho, exponent] = process;
        const double span = decayIntegral(kappa, length);
        const double kept = std::exp(-kappa * length);
        const double floor = theta * kappa * span;
        return {length,
                growth,
                kept,
                floor,
                span * kept,
                span * floor / 2,
                rho * (1 + kappa * length / 2) - xi * rho * rho * length / 4};
    }
};

/// Keeps quotients defined where the variance is certain to be zero.
constexpr double tinyVariance = 1e-150;

/// ln(share / P(Z > z)) where that is positive, by way of the tail over the density, which is quicker than the tail
/// itself.
double logOverTail(double share, double z) {
    constexpr double sqrtTwoPi = std::numbers::sqrt2 / std::numbers::inv_sqrtpi;
    if (z > 0) return z * z / 2 + std::log(sqrtTwoPi * share / cdfOverDensity(-z));
    return share > 0.5 ? std::log(share / (1 - normalDensity(z) * cdfOverDensity(z))) : 0;
}

class VarianceStepper final : public PathStepper {
public:
    VarianceStepper(std::vector<VarianceProcess> processes, const StepSetting& setting)
        : processes_(std::move(processes)), euler_(setting.scheme == VarianceScheme::euler), mixing_(setting.mixing) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            for (std::size_t asset = 0; asset < processes_.size(); ++asset)
                steps_.push_back(
                    VarianceStep::of(processes_[asset], setting.length(step), setting.growth(step, asset)));
        }
    }

    void start(PathBlock& paths) override {
        for (std::size_t asset = 0; asset < processes_.size(); ++asset)
            paths.nextState(asset).fill(processes_[asset].v0);
        undrawn_.fill(0);
    }

    [[nodiscard]] const Column* undrawnVariance() const override { return &undrawn_; }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const std::size_t count = processes_.size();
        for (std::size_t asset = 0; asset < count; ++asset) {
            const VarianceProcess& process = processes_[asset];
            const VarianceStep& step = steps_[index * count + asset];
            const Column& normal = normals[count + asset];
            (this->*(euler_ ? &VarianceStepper::stepByEuler : &VarianceStepper::stepByMoments))(
                process, step, normal, paths.nextState(asset), paths.nextExpectedState(asset));
            moveAsset(process.rho, step.growth, normals[asset], normal, paths.nextLogReturn(asset));
            if (asset == 0 && paths.isWatched()) copy(paths.nextVariance(), integrated_);
        }
    }

private:
    /// Given the variance's path, the rest of the move is lognormal with a mean of 1.
    void moveAsset(double rho, double growth, const Column& own, const Column& ofVariance, Column& logReturn) {
        const double independent = (1 - rho) * (1 + rho);
        if (mixing_) {
            compute(
                logReturn, [growth](Lanes x, Lanes shared) { return x + (growth + shared); }, logReturn, shared_);
            return addScaled(undrawn_, independent, integrated_);
        }
        const auto advance = [=, half = independent / 2](Lanes x, Lanes shared, Lanes integrated, Lanes z, Lanes zv) {
            return (x + growth) + (shared - half * integrated) + lanes::sqrt(integrated) * (z - rho * zv);
        };
        compute(logReturn, advance, logReturn, shared_, integrated_, own, ofVariance);
    }

    /// The part of the asset's move that goes with its variance, at the variance with which the step began.
    void shareByEuler(double rho, double length, const Column& variance, const Column& normal) {
        const auto share = [=](Lanes v, Lanes z) {
            const Lanes deviation = rho * lanes::sqrt(length * lanes::positivePart(v));
            return deviation * (z - 0.5 * deviation);
        };
        compute(shared_, share, variance, normal);
    }

    /// values^power, with a base below tinyVariance taken as that, and the result kept finite.
    static void raise(Column& values, double power) {
        compute(
            values, [](Lanes v) { return lanes::max(v, lanes::all(tinyVariance)); }, values);
        logarithms(values, values);
        compute(
            values, [power](Lanes logarithm) { return lanes::min(power * logarithm, lanes::all(200)); }, values);
        exponentials(values, values);
    }

    /// Full truncation (Lord, Koekkoek and van Dijk 2010): the variance may go negative, and then counts as zero.
    void stepByEuler(const VarianceProcess& process, const VarianceStep& step, const Column& normal, Column& variance,
                     Column& mean) {
        shareByEuler(process.rho, step.length, variance, normal);
        compute(
            noise_, [](Lanes v) { return lanes::positivePart(v); }, variance);
        compute(
            integrated_, [length = step.length](Lanes v) { return length * v; }, noise_);
        compute(
            mean,
            [pull = process.kappa * step.length, theta = process.theta](Lanes v, Lanes counted) {
                return v + pull * (theta - counted);
            },
            variance, noise_);
        if (process.exponent != 0.5) raise(noise_, 2 * process.exponent);
        const auto advance = [size = process.xi * std::sqrt(step.length)](Lanes m, Lanes noise, Lanes z) {
            return m + size * lanes::sqrt(noise) * z;
        };
        compute(variance, advance, mean, noise_, normal);
    }

    /// The quadratic-exponential scheme of Andersen (2008), written so that nothing is divided by xi.
    void stepByMoments(const VarianceProcess& process, const VarianceStep& step, const Column& normal, Column& variance,
                       Column& mean) {
        const bool isHeston = process.exponent == 0.5;
        if (isHeston) {
            matchMoments(process.xi, step, mean, variance);
        } else {
            const auto halfway = [step](Lanes v) { return 0.5 * (v + (step.floor + step.kept * v)); };
            compute(shared_, halfway, variance);
            raise(shared_, 2 * process.exponent - 1);
            matchMoments(process.xi, step, mean, variance, shared_);
        }
        drawQuadratic(process.xi, step, normal, variance, isHeston);
        drawExponential(process.xi, step.leverage, normal, mean, variance);
        if (!isHeston) shareByEuler(process.rho, step.length, before_, normal);
        compute(
            integrated_, [half = step.length / 2](Lanes from, Lanes to) { return half * (from + to); }, before_,
            variance);
    }

    /// Finds the centre and width with which (√centre + xi √width z)² has the next variance's mean and noise, the noise
    /// multiplied by any `factor`. Leaves the centre in `variance`.
    void matchMoments(double xi, const VarianceStep& step, Column& mean, Column& variance, const auto&... factor) {
        const auto match = [step, half = xi * xi / 2, tiny = tiny_](double* centre, double* width, double* before,
                                                                    double* means, double* noises, auto... factors) {
            const Lanes v = lanes::load(centre);
            const Lanes m = step.floor + step.kept * v;
            const Lanes noise = ((step.noiseFloor + step.noiseKept * v) * ... * lanes::load(factors));
            const Lanes c = lanes::sqrt(lanes::abs(m * m - half * noise));
            const Lanes sum = m + c + tiny;
            lanes::store(before, v);
            lanes::store(means, m);
            lanes::store(noises, noise);
            lanes::store(centre, c);
            lanes::store(width, noise / (sum + sum));
        };
        forEachVector(blockSize, match, variance.data(), width_.data(), before_.data(), mean.data(), noise_.data(),
                      factor.data()...);
    }

    /// Turns the centre into that square. The martingale correction is, with e = 2 leverage xi width,
    /// ½ ln(1 − e) − 2 leverage² centre width / (1 − e).
    void drawQuadratic(double xi, const VarianceStep& step, const Column& normal, Column& variance, bool isCorrected) {
        const auto drawWith = [&](auto lessCorrection) {
            const auto draw = [xi, leverage = step.leverage, lessCorrection](
                                  double* next, double* shared, const double* widths, const double* normals) {
                const Lanes c = lanes::load(next);
                const Lanes width = lanes::load(widths);
                const Lanes z = lanes::load(normals);
                const Lanes root = lanes::sqrt(c * width);
                const Lanes surprise = z * (root + root + xi * width * z);
                lanes::store(next, lanes::abs(c + xi * surprise));
                lanes::store(shared, lessCorrection(leverage * surprise, c * width, width));
            };
            forEachVector(blockSize, draw, variance.data(), shared_.data(), width_.data(), normal.data());
        };
        if (!isCorrected) return drawWith([](Lanes shared, Lanes /*product*/, Lanes /*width*/) { return shared; });
        const double weight = 2 * step.leverage * step.leverage;
        const double perWidth = 2 * step.leverage * xi;
        // The width is at most half the step, so with usual steps four terms of each series leave under 1e-11.
        if (std::abs(perWidth) * step.length / 2 < 0.008) {
            return drawWith([weight, perWidth, terms = seriesTerms_](Lanes shared, Lanes product, Lanes width) {
                const Lanes e = perWidth * width;
                const Lanes squared = e * e;
                const Lanes weighted = weight * product;
                const Lanes twoTerms = weighted + weighted * e;
                const auto& [half, quarter, sixth, eighth] = terms;
                return shared -
                       (twoTerms + twoTerms * squared + e * ((half + quarter * e) + squared * (sixth + eighth * e)));
            });
        }
        drawWith([weight, perWidth](Lanes shared, Lanes product, Lanes width) {
            return shared - weight * product / (1 - perWidth * width);
        });
        compute(
            width_, [perWidth](Lanes width) { return 1 - perWidth * width; }, width_);
        logarithms(width_, width_);
        addScaled(shared_, 0.5, width_);
    }

    /// Near zero, the variance is zero or else exponential. Few paths are, so they are marked first, without branches.
    void drawExponential(double xi, double leverage, const Column& normal, const Column& mean, Column& variance) {
        const double weight = leverage / xi;
        for (std::size_t first = 0; first < blockSize; first += 64) {
            std::uint64_t near = 0;
            const auto mark = [&near, ratio = xi * xi / 1.5](const double* means, const double* noises) {
                const Lanes m = lanes::load(means);
                near = near >> laneCount | lanes::bitmask(ratio * lanes::load(noises) > m * m) << (64 - laneCount);
            };
            forEachVector(64, mark, &mean[first], &noise_[first]);
            for (; near != 0; near &= near - 1) {
                const std::size_t path = first + std::countr_zero(near);
                const double m = mean[path];
                const double size = (xi * xi * noise_[path] / std::max(m, tinyVariance) + m) / 2;
                variance[path] = size * std::max(logOverTail(m / std::max(size, 1e-300), normal[path]), 0.0);
                shared_[path] = weight * variance[path] - std::log(1 + weight * m / (1 - weight * size));
            }
        }
    }

    // V8 would rebuild a literal on every turn of a loop.
    Lanes tiny_ = lanes::all(tinyVariance);
    std::array<Lanes, 4> seriesTerms_{lanes::all(1.0 / 2), lanes::all(1.0 / 4), lanes::all(1.0 / 6),
                                      lanes::all(1.0 / 8)};
    Column before_{};
    Column noise_{};       ///< The variance of the next variance, over xi².
    Column integrated_{};  ///< The variance's integral over the step.
    /// The part of the log return that the variance's normal drives. Its exponential has a mean of 1.
    Column shared_{};
    Column width_{};
    Column undrawn_{};
    std::vector<VarianceProcess> processes_;
    std::vector<VarianceStep> steps_;  ///< They go by step, then asset.
    bool euler_;
    bool mixing_;
};

}  // namespace

std::unique_ptr<PathStepper> varianceStepper(const std::vector<VarianceProcess>& processes,
                                             const StepSetting& setting) {
    return std::make_unique<VarianceStepper>(processes, setting);
}

}  // namespace optionscope

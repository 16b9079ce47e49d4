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
        const auto moments = [step](double* before, double* means, double* noises, const double* variances) {
            const Lanes v = lanes::load(variances);
            lanes::store(before, v);
            lanes::store(means, step.floor + step.kept * v);
            lanes::store(noises, step.noiseFloor + step.noiseKept * v);
        };
        forEachVector(blockSize, moments, before_.data(), mean.data(), noise_.data(), variance.data());
        if (!isHeston) {
            compute(
                shared_, [](Lanes v, Lanes m) { return 0.5 * (v + m); }, variance, mean);
            raise(shared_, 2 * process.exponent - 1);
            multiply(noise_, shared_);
        }

        drawQuadratic(process.xi, step.leverage, normal, mean, variance);
        if (isHeston) correctMean(process.xi, step);
        drawExponential(process.xi, step.leverage, normal, mean, variance);
        if (!isHeston) shareByEuler(process.rho, step.length, before_, normal);
        compute(
            integrated_, [half = step.length / 2](Lanes from, Lanes to) { return half * (from + to); }, before_,
            variance);
    }

    /// The variance as (√centre + xi √width z)². In passes, because each root waits on the one before.
    void drawQuadratic(double xi, double leverage, const Column& normal, const Column& mean, Column& variance) {
        const auto centres = [half = xi * xi / 2, tiny = tiny_](double* centre, double* width, const double* means,
                                                                const double* noises) {
            const Lanes m = lanes::load(means);
            const Lanes noise = lanes::load(noises);
            const Lanes c = lanes::sqrt(lanes::abs(m * m - half * noise));
            const Lanes sum = m + c + tiny;
            lanes::store(centre, c);
            lanes::store(width, noise / (sum + sum));
        };
        forEachVector(blockSize, centres, variance.data(), width_.data(), mean.data(), noise_.data());
        const auto draw = [xi, leverage](double* next, double* shared, double* products, const double* widths,
                                         const double* normals) {
            const Lanes c = lanes::load(next);
            const Lanes width = lanes::load(widths);
            const Lanes z = lanes::load(normals);
            const Lanes root = lanes::sqrt(c * width);
            const Lanes surprise = z * (root + root + xi * width * z);
            lanes::store(products, c * width);
            lanes::store(next, lanes::abs(c + xi * surprise));
            lanes::store(shared, leverage * surprise);
        };
        forEachVector(blockSize, draw, variance.data(), shared_.data(), product_.data(), width_.data(), normal.data());
    }

    /// The martingale correction of that branch: with e = 2 leverage xi width, ½ ln(1 − e) − 2 leverage² centre width /
    /// (1 − e).
    void correctMean(double xi, const VarianceStep& step) {
        const double weight = 2 * step.leverage * step.leverage;
        const double perWidth = 2 * step.leverage * xi;
        // The width is at most half the step, so with usual steps four terms of each series leave under 1e-11.
        if (std::abs(perWidth) * step.length / 2 < 0.008) {
            const double square = perWidth * perWidth;
            const auto bySeries = [=, a = perWidth / 2, b = square / 4, c = square * perWidth / 6,
                                   d = square * square / 8](Lanes shared, Lanes product, Lanes w) {
                const Lanes squared = w * w;
                const Lanes inverse =
                    (weight + weight * perWidth * w) + squared * (weight * square + weight * square * perWidth * w);
                return shared - product * inverse - w * ((a + b * w) + squared * (c + d * w));
            };
            return compute(shared_, bySeries, shared_, product_, width_);
        }
        compute(
            width_, [perWidth](Lanes width) { return 1 - perWidth * width; }, width_);
        compute(
            shared_, [weight](Lanes shared, Lanes product, Lanes left) { return shared - weight * product / left; },
            shared_, product_, width_);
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

    Lanes tiny_ = lanes::all(tinyVariance);  ///< V8 would rebuild a literal on every turn of a loop
    Column before_{};
    Column noise_{};       ///< the variance of the next variance, over xi²
    Column integrated_{};  ///< the variance's integral over the step
    Column
        shared_{};  ///< the part of the log return that the variance's normal drives; its exponential has a mean of 1
    Column width_{};
    Column product_{};  ///< centre × width
    Column undrawn_{};
    std::vector<VarianceProcess> processes_;
    std::vector<VarianceStep> steps_;  ///< by step, then asset
    bool euler_;
    bool mixing_;
};

}  // namespace

std::unique_ptr<PathStepper> varianceStepper(const std::vector<VarianceProcess>& processes,
                                             const StepSetting& setting) {
    return std::make_unique<VarianceStepper>(processes, setting);
}

}  // namespace optionscope

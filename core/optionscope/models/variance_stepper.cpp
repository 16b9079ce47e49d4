#include <algorithm>
#include <cmath>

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
        compute(
            mean, [step](Lanes v) { return step.floor + step.kept * v; }, variance);
        compute(
            noise_, [step](Lanes v) { return step.noiseFloor + step.noiseKept * v; }, variance);
        if (!isHeston) {
            compute(
                shared_, [](Lanes v, Lanes m) { return 0.5 * (v + m); }, variance, mean);
            raise(shared_, 2 * process.exponent - 1);
            multiply(noise_, shared_);
        }
        copy(before_, variance);
        const bool anyNearZero = drawQuadratic(process.xi, step.leverage, normal, mean, variance);
        if (anyNearZero) drawExponential(process.xi, step.leverage, normal, mean, variance);
        if (isHeston) {
            logarithms(norm_, norm_);
            addScaled(shared_, 0.5, norm_);
        } else {
            shareByEuler(process.rho, step.length, before_, normal);
        }
        compute(
            integrated_, [half = step.length / 2](Lanes from, Lanes to) { return half * (from + to); }, before_,
            variance);
    }

    static LaneMask isNearZero(double xi, Lanes mean, Lanes noise) { return xi * xi * noise > 1.5 * mean * mean; }

    /// The variance as (√centre + xi √width z)². With its martingale correction, the asset's share of the move is
    /// `shared_` + ½ ln `norm_`. Returns whether any path needs the other branch.
    bool drawQuadratic(double xi, double leverage, const Column& normal, const Column& mean, Column& variance) {
        LaneMask nearZero{};
        const auto draw = [&nearZero, xi, leverage, tiny = lanes::all(tinyVariance)](
                              double* next, double* shared, double* norm, const double* means, const double* noises,
                              const double* normals) {
            const Lanes m = lanes::load(means);
            const Lanes noise = lanes::load(noises);
            const Lanes z = lanes::load(normals);
            nearZero |= isNearZero(xi, m, noise);
            const Lanes centre = lanes::sqrt(lanes::abs(m * m - (xi * xi / 2) * noise));
            const Lanes width = noise / lanes::max(2 * (m + centre), tiny);
            const Lanes linear = 2 * lanes::sqrt(centre * width);
            const Lanes surprise = z * (linear + xi * width * z);
            const Lanes left = 1 - (2 * leverage * xi) * width;
            lanes::store(next, lanes::abs(centre + xi * surprise));
            lanes::store(shared, leverage * surprise - (leverage * leverage / 2) * linear * linear / left);
            lanes::store(norm, left);
        };
        forEachVector(blockSize, draw, variance.data(), shared_.data(), norm_.data(), mean.data(), noise_.data(),
                      normal.data());
        return lanes::any(nearZero);
    }

    /// Near zero, the variance is zero or else exponential.
    void drawExponential(double xi, double leverage, const Column& normal, const Column& mean, Column& variance) {
        for (std::size_t path = 0; path < blockSize; ++path) {
            const double m = mean[path];
            const double spread = xi * xi * noise_[path];
            if (!(spread > 1.5 * m * m)) continue;
            const double size = (spread / std::max(m, tinyVariance) + m) / 2;
            const double alive = m / size;
            const double tail = normalCdf(-normal[path]);
            variance[path] = tail < alive ? size * std::log(alive / std::max(tail, 1e-300)) : 0;
            const double weight = leverage / xi;
            const double moment = 1 + weight * m / (1 - weight * size);
            shared_[path] = weight * variance[path];
            norm_[path] = 1 / (moment * moment);
        }
    }

    Column before_{};
    Column noise_{};       ///< the variance of the next variance, over xi²
    Column integrated_{};  ///< the variance's integral over the step
    Column
        shared_{};  ///< the part of the log return that the variance's normal drives; its exponential has a mean of 1
    Column norm_{};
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

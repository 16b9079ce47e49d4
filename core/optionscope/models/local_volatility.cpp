#include "optionscope/models/local_volatility.hpp"

#include <cmath>
#include <mutex>

#include "optionscope/models/fit_memo.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// Euler's step in the logarithm, which keeps the forward exact.
class LocalStepper final : public PathStepper {
public:
    LocalStepper(const LocalVolatility& model, const StepSetting& setting) : fit_(model.fit) {
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            const double from = setting.times[step] - model.delayed;
            steps_.push_back({&fit_->sliceAfter(from + setting.length(step) / 2),
                              std::log(setting.market.spot[0]) - fit_->logUnitAt(from), setting.growth(step),
                              std::sqrt(setting.length(step))});
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const Step step = steps_[index];
        for (std::size_t path = 0; path < blockSize; ++path)
            deviations_[path] = step.root * step.slice->at(step.offset + paths.logReturn()[path]);
        const auto advance = [growth = step.growth](Lanes x, Lanes deviation, Lanes z) {
            return x + (growth + deviation * (z - 0.5 * deviation));
        };
        compute(paths.nextLogReturn(), advance, paths.logReturn(), deviations_, normals[0]);
        if (paths.isWatched())
            compute(
                paths.nextVariance(), [](Lanes deviation) { return deviation * deviation; }, deviations_);
    }

private:
    struct Step {
        const SurfaceFit::Slice* slice;
        double offset;  ///< It is added to the log return to give the slice's own measure.
        double growth;
        double root;
    };

    Column deviations_{};
    std::shared_ptr<const SurfaceFit> fit_;
    std::vector<Step> steps_;
};

}  // namespace

std::shared_ptr<LocalVolatility::Memo> LocalVolatility::newMemo() { return std::make_shared<Memo>(); }

std::optional<LocalVolatility> LocalVolatility::equivalent(const Market& market) const {
    if (fit) return std::nullopt;
    const std::lock_guard guard(memo->lock);
    if (!memo->fit || !(memo->surface == surface && memo->market == market)) {
        memo->fit = std::make_shared<const SurfaceFit>(market, surface.rows(market));
        memo->surface = surface;
        memo->market = market;
        memo->priceMisses.clear();
    }
    return LocalVolatility{surface, memo, memo->fit};
}

void LocalVolatility::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    if (fit) return;
    surface.checkArbitrage(market, checker.at("surface"));
    const SurfaceFit::Miss miss = equivalent(market)->fit->worstMiss();
    if (miss.size > 0.002)
        checker.warn(WarningCode::surfaceMissed, "The local volatility misses the surface by up to " +
                                                     toText(100 * miss.size, 2) + " points of volatility, at strike " +
                                                     toText(miss.strike, 7) + " and expiry " + toText(miss.expiry, 5) +
                                                     '.');
    if (horizon > surface.expiries.back() * 1.001)
        checker.warn(WarningCode::surfaceExtended,
                     "The contract outlasts the surface, so the local volatility of its last stretch is carried on.");
}

double LocalVolatility::localVolatility(double price, double time) const {
    return fit->sliceAfter(time - delayed).at(std::log(price) - fit->logUnitAt(time - delayed));
}

void LocalVolatility::shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) {
    std::vector<SmileRow> rows = surface.rows(fit->market());
    for (SmileRow& row : rows) {
        for (SmileRow::Point& point : row.points)
            point.volatility = std::max(point.volatility + by, point.volatility / 2);
    }
    fit = std::make_shared<const SurfaceFit>(fit->market(), rows);
}

void LocalVolatility::scaleVolatility(double factor) {
    for (std::vector<double>& row : surface.volatilities) {
        for (double& volatility : row) volatility *= factor;
    }
    fit.reset();
}

double LocalVolatility::logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
    double variance = 0;
    double from = 0;
    for (const SurfaceFit::Slice& slice : fit->slices()) {
        const double to = &slice == &fit->slices().back() ? time : std::clamp(slice.end + delayed, 0.0, time);
        variance += std::pow(slice.at(0), 2) * (to - from);
        from = to;
    }
    return std::sqrt(variance);
}

Stepping LocalVolatility::stepping(double expiry) const {
    Stepping needs{.usualSteps = 100, .bridgesExactly = false};
    for (const double end : surface.expiries) {
        if (end + delayed > 0 && end + delayed < expiry) needs.dates.push_back(end + delayed);
    }
    return needs;
}

std::unique_ptr<PathStepper> LocalVolatility::stepper(const StepSetting& setting) const {
    return std::make_unique<LocalStepper>(*this, setting);
}

}  // namespace optionscope

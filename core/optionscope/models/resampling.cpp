#include "optionscope/models/resampling.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "optionscope/math/normal.hpp"

namespace optionscope {

namespace {

/// The log returns, less their mean.
std::vector<double> centredLogs(const std::vector<double>& returns) {
    std::vector<double> logs(returns.size());
    std::transform(returns.begin(), returns.end(), logs.begin(), [](double change) { return std::log1p(change); });
    const double mean = std::accumulate(logs.begin(), logs.end(), 0.0) / static_cast<double>(logs.size());
    for (double& value : logs) value -= mean;
    return logs;
}

/// A normal picks the return of the same rank, so that antithetic and evenly spread samples keep their effect. A step
/// that is a part of a period takes a return scaled by the root of that part.
class ResamplingStepper final : public PathStepper {
public:
    ResamplingStepper(const Resampling& model, const StepSetting& setting) : logs_(centredLogs(model.returns)) {
        std::sort(logs_.begin(), logs_.end());
        const auto count = static_cast<double>(logs_.size());
        for (std::size_t rank = 1; rank < logs_.size(); ++rank)
            borders_.push_back(normalQuantile(static_cast<double>(rank) / count));

        std::map<double, double> logMeans;  // by scale, because most steps are whole periods
        for (std::size_t step = 0; step < setting.steps(); ++step) {
            const double periods = setting.length(step) * model.periodsPerYear;
            const double scale = std::abs(periods - 1) < 1e-9 ? 1 : std::sqrt(periods);
            const auto [entry, isNew] = logMeans.try_emplace(scale);
            if (isNew) {
                double excess = 0;
                for (const double value : logs_) excess += std::expm1(scale * value) / count;
                entry->second = std::log1p(excess);
            }
            steps_.push_back({setting.growth(step) - entry->second, scale});
        }
    }

    void step(std::size_t index, std::span<const Column> normals, PathBlock& paths) override {
        const auto [drift, scale] = steps_[index];
        Column& logReturn = paths.nextLogReturn();
        for (std::size_t path = 0; path < blockSize; ++path)
            logReturn[path] += drift + scale * logs_[rankOf(normals[0][path])];
    }

private:
    /// A binary search without branches, which here would be mispredicted half the time.
    [[nodiscard]] std::size_t rankOf(double normal) const {
        std::size_t rank = 0;
        for (std::size_t left = logs_.size(); left > 1; left -= left / 2)
            rank += static_cast<std::size_t>(normal >= borders_[rank + left / 2 - 1]) * (left / 2);
        return rank;
    }

    struct Step {
        double drift;
        double scale;
    };

    std::vector<double> logs_;
    std::vector<double> borders_;  ///< The borders between the normals that pick each return.
    std::vector<Step> steps_;
};

}  // namespace

void Resampling::checkAgainst(const Market& market, double horizon, const Checker& checker) const {
    const auto [lowest, highest] = std::minmax_element(returns.begin(), returns.end());
    if (returns.size() < 2 || *lowest == *highest)
        checker.at("returns").refuse("Returns needs at least two different values.");
    checkPeriods(periodsPerYear, horizon, checker);
    if (*lowest > 0)
        checker.warn(WarningCode::positiveReturns,
                     "Every return is above zero. Check that they are changes, not prices or their ratios.");
    checkDerivedVolatility(volatilityToday(market, 0), "The returns' volatility, per year,", checker.at("returns"));
}

double Resampling::volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const {
    const std::vector<double> logs = centredLogs(returns);
    return std::sqrt(std::inner_product(logs.begin(), logs.end(), logs.begin(), 0.0) /
                     static_cast<double>(logs.size()) * periodsPerYear);
}

void Resampling::shiftVolatility(const Market& market, std::size_t asset, double by) {
    scaleVolatility(1 + by / volatilityToday(market, asset));
}

void Resampling::scaleVolatility(double factor) {
    for (double& change : returns) change = std::expm1(factor * std::log1p(change));
}

std::unique_ptr<PathStepper> Resampling::stepper(const StepSetting& setting) const {
    return std::make_unique<ResamplingStepper>(*this, setting);
}

}  // namespace optionscope

#include "optionscope/models/heston.hpp"

#include <algorithm>

namespace optionscope {

namespace {

bool holdsVariances(const std::optional<Correlation>& correlation, std::size_t assetCount) {
    return correlation && correlation->matrix(assetCount).size() > assetCount;
}

}  // namespace

void Heston::check(const Checker& checker) const {
    warnIfUncorrelated(correlation, checker);
    const bool isFull = holdsVariances(correlation, checker.assetCount());
    if (!rho && !isFull)
        checker.at("rho").refuse(
            "Correlation ρ is required, unless the correlation matrix has rows for the variances.");
    if (rho && isFull)
        checker.warn(WarningCode::unusedField,
                     "Correlation ρ is given but not used: the correlation matrix has rows for the variances.");
}

std::optional<Heston> Heston::equivalent(const Market& market) const {
    const std::size_t count = market.assetCount();
    if (!holdsVariances(correlation, count)) return std::nullopt;
    const Matrix matrix = correlation->matrix(count);
    std::vector<double> own;
    for (std::size_t asset = 0; asset < count; ++asset) own.push_back(matrix[count + asset][asset]);
    Heston filled = *this;
    filled.rho = own;
    return filled;
}

std::vector<VarianceProcess> Heston::processes(std::size_t assetCount) const {
    std::vector<VarianceProcess> all;
    for (std::size_t asset = 0; asset < assetCount; ++asset) all.push_back(process(asset));
    return all;
}

void Heston::scaleVolatility(double factor) {
    v0.update([factor](double variance) { return variance * factor * factor; });
    theta.update([factor](double variance) { return variance * factor * factor; });
    xi.update([factor](double noise) { return noise * factor; });
    scaleJumps(jumps, factor);
}

Matrix Heston::factorCorrelation(std::size_t assetCount) const {
    Matrix given = correlation.value_or(0.0).matrix(assetCount);
    if (given.size() > assetCount) return given;
    const auto loading = [&](std::size_t factor) { return factor < assetCount ? 1 : rho.value()[factor - assetCount]; };
    Matrix full = Correlation().matrix(2 * assetCount);
    for (std::size_t i = 0; i < full.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
            full[i][j] = full[j][i] = loading(i) * loading(j) * given[i % assetCount][j % assetCount];
    }
    return full;
}

Stepping Heston::stepping(double expiry) const {
    return withJumps(varianceStepping(processes(std::max({kappa.size(), xi.size(), rho.value().size()})), expiry),
                     sourcesOf(jumps), expiry);
}

}  // namespace optionscope

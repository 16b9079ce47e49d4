#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <variant>

#include "optionscope/models/black_scholes.hpp"

namespace optionscope {

/// The list of models.
using Model = std::variant<BlackScholes>;

// What methods ask of any model.

/// The volatility that vega moves. It also sets the scale of bumps and plots.
inline double volatilityOf(const Model& model, std::size_t asset = 0) {
    return std::visit([&](const auto& held) { return held.volatilityToday(asset); }, model);
}

inline void setVolatility(Model& model, std::size_t asset, std::size_t assetCount, double value) {
    std::visit([&](auto& held) { held.setVolatilityToday(asset, assetCount, value); }, model);
}

/// The risk-neutral law of an asset's price at a time.
inline Lognormal priceLawOf(const Model& model, const Market& market, std::size_t asset, double time) {
    return std::visit([&](const auto& held) { return held.priceLaw(market, asset, time); }, model);
}

/// The correlations of the normals that its stepper takes.
inline Matrix factorCorrelationOf(const Model& model, std::size_t assetCount) {
    return std::visit([&](const auto& held) { return held.factorCorrelation(assetCount); }, model);
}

inline std::unique_ptr<PathStepper> stepperOf(const Model& model, const Market& market, std::span<const double> times) {
    return std::visit([&](const auto& held) { return held.stepper(market, times); }, model);
}

}  // namespace optionscope

#pragma once

#include <memory>
#include <optional>

#include "optionscope/pricing/auto.hpp"

namespace optionscope {

/// The error that auto aims for in each Greek: a share of its size, or a floor on the scale of the spot.
class GreekTolerance {
public:
    /// A tolerance on the price that is looser than any default loosens the Greeks' in proportion.
    GreekTolerance(const Problem& problem, std::optional<double> priceTolerance);

    [[nodiscard]] double of(Greek greek, std::size_t asset, double value) const;
    /// Whether an estimate's `greekErrorEstimates` are within `slack` times it, for every asset.
    [[nodiscard]] bool isMet(Greek greek, const Estimate& estimate, double slack = 1) const;

private:
    PerAsset spots_;
    double quantity_ = 0;
    double looseness_ = 1;
};

/// Auto's way to the Greeks, once the price is settled: further runs, until each Greek's error is small enough.
class GreekRoute {
public:
    virtual ~GreekRoute() = default;

    /// Empty once the tolerance is met, or the limit of work is spent.
    [[nodiscard]] virtual std::optional<RunSettings> next(const GreekTolerance& tolerance) const = 0;
    /// Takes in the finished run that `next` gave.
    virtual void record(const RunSettings& run, const Estimate& estimate) = 0;
    /// The Greeks, their errors and any warnings; empty while an error is still unknown. The price means nothing.
    [[nodiscard]] virtual std::optional<Estimate> found() const = 0;
};

using GreekRoutePtr = std::unique_ptr<GreekRoute>;

/// The move of a Greek's input over which a price changes by about its own scale; for gamma, its square. An error in
/// the price that varies smoothly is divided by this in the Greek.
double naturalMoveOf(Greek greek, std::size_t asset, const Problem& problem);

/// For a method with nothing to refine. `first` is its run with Greeks, and a coarser one shows their errors.
GreekRoutePtr exactGreekRoute(Problem problem, Method method, Estimate first);

}  // namespace optionscope

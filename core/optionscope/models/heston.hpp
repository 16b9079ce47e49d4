#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/jumps.hpp"
#include "optionscope/models/terms.hpp"
#include "optionscope/models/variance_process.hpp"

namespace optionscope {

/// dV = kappa (theta - V) dt + xi √V dz, with V the asset's variance (Heston 1993); with jumps, Bates (1996).
struct Heston {
    PerAsset v0 = 0.04;
    PerAsset kappa = 2;
    PerAsset theta = 0.04;
    PerAsset xi = 0.5;
    std::optional<PerAsset> rho{};
    std::optional<Correlation> correlation{};
    std::vector<JumpKind> jumps{};

    static constexpr Kind kind{
        "heston", "Heston",
        "The variance wanders around a long-run level, and moves with the price. Jumps may be added."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ModelCapabilities capabilities{.hasCharacteristicFunction = true,
                                                    .boundsCharacteristicFunction = true,
                                                    .jumps = JumpTerms::list,
                                                    .state = StateVariable::variance,
                                                    .varianceDiffusion = VarianceDiffusion::squareRoot,
                                                    .resumes = true,
                                                    .hasSeveralFactors = true,
                                                    .checksMarket = true,
                                                    .hasEquivalent = true,
                                                    .fillsInForFit = true,
                                                    .termStructureField = kappaField.name};

    static void fields(auto& self, auto&& field) {
        field(self.v0, v0Field);
        field(self.kappa, kappaField);
        field(self.theta, longVarianceField);
        field(self.xi, xiField);
        field(self.rho,
              rhoField("Of the price and its variance. Needed unless the correlation matrix holds it.", false));
        field(self.correlation,
              {.name = "correlation",
               .label = "Correlation",
               .help = "For n assets: 2n × 2n, assets then variances, in place of ρ. Or one number or n × n for the "
                       "assets alone, each variance being tied to the rest only through its own asset. If left out: 0.",
               .range = {-1, 1},
               .usual = {-1, 1},
               .withVariances = true,
               .severalAssets = true});
        field(self.jumps, jumpsField(false));
    }
    static Heston example() { return {.rho = -0.7}; }
    void fillInForFit() {
        if (!rho) rho = example().rho;
    }

    void check(const Checker& checker) const;
    void checkAgainst(const Market& /*market*/, double horizon, const Checker& checker) const {
        checkJumps(jumps, horizon, checker);
    }
    /// The model with rho filled in from a full matrix. The members below rely on that.
    [[nodiscard]] std::optional<Heston> equivalent(const Market& market) const;

    [[nodiscard]] VarianceProcess process(std::size_t asset) const {
        return {v0[asset], kappa[asset], theta[asset], xi[asset], rho.value()[asset]};
    }
    [[nodiscard]] std::vector<VarianceProcess> processes(std::size_t assetCount) const;

    static constexpr std::string_view vegaHelp =
        "Vega moves only today's volatility, the root of today's variance. The long-run variance stays, so any "
        "reversion wears the move off.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t asset) const {
        return std::sqrt(v0[asset]);
    }
    void shiftVolatility(const Market& market, std::size_t asset, double by) {
        v0.set(asset, market.assetCount(), std::pow(std::sqrt(v0[asset]) + by, 2));
    }
    void scaleVolatility(double factor);
    void resume(Market& /*market*/, double variance) { v0 = variance; }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t asset, double time) const {
        return std::sqrt(process(asset).meanIntegral(time) + jumpVariance(jumps) * time);
    }

    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const {
        return process(asset).logMoment(power, time) + jumpLogMoment(jumps, power, time);
    }
    [[nodiscard]] double logMomentBound(Complex power, double time, std::size_t asset) const {
        return process(asset).logMoment(power, time).real() + jumpLogMomentBound(jumps, power, time);
    }

    [[nodiscard]] Matrix factorCorrelation(std::size_t assetCount) const;
    [[nodiscard]] Stepping stepping(double expiry) const;
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const {
        return withJumps(varianceStepper(processes(setting.market.assetCount()), setting), sourcesOf(jumps), setting);
    }
};

}  // namespace optionscope

#pragma once

#include <memory>
#include <optional>

#include "optionscope/market/path_block.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/surface.hpp"

namespace optionscope {

/// The implied volatility function model: dS = (r - q) S dt + σ(S, t) S dz, with the σ that prices a surface of
/// European options (Dupire 1994; Derman and Kani 1994; Rubinstein 1994).
struct LocalVolatility {
    Surface surface{};

    /// The last fit, which copies share because it takes some milliseconds.
    struct Memo;
    std::shared_ptr<Memo> memo = newMemo();
    /// `equivalent` sets the fit, and the members after it rely on that. It then stays put as the market shifts.
    std::shared_ptr<const SurfaceFit> fit{};
    double delayed = 0;

    static constexpr Kind kind{
        "local-volatility", "Local volatility",
        "The volatility is a function of the price and the time, chosen to match a surface of implied volatilities."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.localVolatility = LocalVolatilityForm::surface,
                                                    .dependsOnTime = true,
                                                    .checksMarket = true,
                                                    .hasEquivalent = true};

    static void fields(auto& self, auto&& field) {
        field(self.surface,
              {.name = "surface", .label = "Implied volatilities", .help = "Of European options.", .required = true});
    }
    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;

    [[nodiscard]] std::optional<LocalVolatility> equivalent(const Market& market) const;
    [[nodiscard]] double localVolatility(double price, double time) const;
    static constexpr std::string_view vegaHelp =
        "Vega moves every implied volatility in the table, and finds the local volatility again.";
    [[nodiscard]] double volatilityToday(const Market& market, std::size_t /*asset*/) const {
        return localVolatility(market.spot[0], 0);
    }
    /// Shifts the implied volatilities, and fits again.
    void shiftVolatility(const Market& market, std::size_t asset, double by);
    void scaleVolatility(double factor);
    void delay(double years) { delayed += years; }
    [[nodiscard]] double logDeviation(const Market& market, std::size_t asset, double time) const;
    [[nodiscard]] Stepping stepping(double expiry) const;
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;

private:
    static std::shared_ptr<Memo> newMemo();
};

}  // namespace optionscope

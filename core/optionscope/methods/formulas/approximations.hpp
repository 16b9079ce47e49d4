#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/refusal.hpp"

// Textbook approximations. Each warns that it is one, gives no error estimate, and is never chosen by auto.

namespace optionscope {

struct MomentMatching {
    static constexpr Kind kind{"moment-matching", "Moment matching (approximation)",
                               "Takes an arithmetic average to be lognormal, with its true mean and variance."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

struct Kirk {
    static constexpr Kind kind{"kirk", "Kirk (approximation)",
                               "Takes the second asset plus the strike of a spread option to be lognormal."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

struct BarrierShift {
    static constexpr Kind kind{
        "barrier-shift", "Barrier shift (approximation)",
        "Prices a barrier watched on evenly spaced dates as a continuous one, moved outwards by 0.5826 σ√Δt."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}

    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

struct HullWhiteSeries {
    static constexpr Kind kind{
        "hull-white-series", "Hull-White series (approximation)",
        "Black-Scholes at the mean variance, with corrections up to the square of the variance's volatility."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}
    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

struct Hagan {
    static constexpr Kind kind{"hagan", "Hagan (approximation)",
                               "Black's formula at the implied volatility that SABR gives over a short time."};
    static constexpr MethodCapabilities capabilities{};

    static void fields(auto& /*self*/, auto&& /*field*/) {}
    [[nodiscard]] static Refusal whyNot(const Problem& problem);
    [[nodiscard]] static JobPtr<Estimate> start(const Problem& problem, bool greeks);
};

}  // namespace optionscope

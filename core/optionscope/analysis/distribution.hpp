#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/analysis/path_sample.hpp"

namespace optionscope {

enum class Quantity { underlying, price, payoff, profit, returns, jumps };

constexpr auto choices(Quantity /*unused*/) {
    return std::array{Kind{"underlying"}, Kind{"price"},   Kind{"payoff"},
                      Kind{"profit"},     Kind{"returns"}, Kind{"jumps"}};
}

struct DistributionRequest : Request {
    Quantity of = Quantity::underlying;
    int asset = 0;
    std::optional<double> drift{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.of, {.name = "of", .label = "Quantity", .help = "What to give the distribution of."});
        field(self.asset, assetField);
        field(self.drift,
              {.name = "drift",
               .label = "Expected return",
               .help = "The assets' real-world expected return, dividends included. If left out: risk-neutral.",
               .unit = Unit::fraction,
               .limit = 100});
    }

    void check(const Checker& checker) const;
};

/// Losses are positive.
struct Risk {
    double confidence = 0;
    double valueAtRisk = 0;
    double expectedShortfall = 0;
};

/// How far returns are from normal.
struct Shape {
    double skewness = 0;
    double kurtosis = 0;  ///< 3 for a normal
    /// The normal probability plot: the sample's quantiles, and those of the normal with its mean and variance.
    std::vector<double> scores{};
    std::vector<double> observed{};
    std::vector<double> normal{};
};

/// The standard errors of whichever of a distribution's numbers come from a sample.
struct SamplingErrors {
    std::optional<double> mean{};
    std::optional<double> standardDeviation{};
    std::vector<double> quantiles{};
    std::optional<double> payingProbability{};
    std::vector<Risk> risks{};
    std::optional<double> skewness{};
    std::optional<double> kurtosis{};
};

/// The distribution of a quantity. A payoff or a profit follows early exercise; otherwise the contract is held to
/// expiry.
struct Distribution {
    Density subject;
    std::vector<Density> comparisons{};
    std::vector<Level> levels{};
    std::optional<double> payingProbability{};  ///< of a payoff, or a profit, above zero
    std::optional<double> owingProbability{};   ///< of one below zero
    std::string statisticName{};                ///< of what the contract settles on, unless that is the final price
    std::optional<double> cost{};               ///< for a profit: today's price, with interest to expiry
    std::vector<Risk> risks{};                  ///< for a profit
    std::optional<Shape> shape{};               ///< for returns
    std::optional<SamplingErrors> standardErrors{};
    std::size_t exerciseDates = 0;  ///< on which a simulated holder could exercise before expiry
};

std::vector<double> pricesOf(const std::vector<Level>& levels);

/// Exact where the quantity depends on the final price alone and the model has a law for it, and otherwise from
/// simulated paths.
JobPtr<Distribution> startDistribution(const DistributionRequest& request);

}  // namespace optionscope

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/analysis/positions/position.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

enum class Quantity { underlying, price, payoff, profit, returns, jumps, paid };

constexpr auto choices(Quantity /*unused*/) {
    return std::array{Kind{"underlying"}, Kind{"price"}, Kind{"payoff"}, Kind{"profit"},
                      Kind{"returns"},    Kind{"jumps"}, Kind{"paid"}};
}

inline constexpr Field driftField{
    .name = "drift",
    .label = "Expected return",
    .help = "The assets' real-world expected return, dividends included. If left out: risk-neutral.",
    .unit = Unit::fraction,
    .limit = 100};
/// Refuses one that would overflow by this time.
void checkDrift(std::optional<double> drift, double time, const Checker& request);

struct DistributionRequest : Request {
    Quantity of = Quantity::underlying;
    int asset = 0;
    std::optional<double> drift{};
    std::optional<double> horizon{};
    double volatilityShift = 0;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.of, {.name = "of", .label = "Quantity", .help = "What to give the distribution of."});
        field(self.asset, assetField);
        field(self.drift, driftField);
        field(self.horizon, laterDateField("horizon",
                                           "For a profit or a payoff: the date on which the position is valued, no "
                                           "later than its first expiry. If left out: it is held to its last."));
        field(self.volatilityShift, volatilityShiftField);
    }

    void check(const Checker& checker) const;
};

struct Risk {
    double confidence = 0;
    double valueAtRisk = 0;
    double expectedShortfall = 0;

    static constexpr AnswerKind answer{"Risk", "Losses are positive."};

    static void members(const auto& self, auto&& member) {
        member(self.confidence, {"confidence"});
        member(self.valueAtRisk, {"valueAtRisk"});
        member(self.expectedShortfall, {"expectedShortfall"});
    }
};

struct Shape {
    double skewness = 0;
    double kurtosis = 0;
    std::vector<double> scores{};
    std::vector<double> observed{};
    std::vector<double> normal{};

    static constexpr AnswerKind answer{"Shape", "How far returns are from normal."};

    static void members(const auto& self, auto&& member) {
        member(self.skewness, {"skewness"});
        member(self.kurtosis, {"kurtosis", "It is 3 for a normal."});
        member(self.scores, {"scores", "The normal scores of a probability plot."});
        member(self.observed, {"observed", "The sample's quantile at each score."});
        member(self.normal, {"normal", "That of the normal with the same mean and variance."});
    }
};

struct SamplingErrors {
    std::optional<double> mean{};
    std::optional<double> standardDeviation{};
    std::vector<double> quantiles{};
    std::optional<double> payingProbability{};
    std::vector<Risk> risks{};
    std::optional<double> skewness{};
    std::optional<double> kurtosis{};

    static constexpr AnswerKind answer{"SamplingErrors",
                                       "The standard errors of whichever of a distribution's numbers come from a "
                                       "sample. Those without one are exact."};

    static void members(const auto& self, auto&& member) {
        member(self.mean, {"mean"});
        member(self.standardDeviation, {"standardDeviation"});
        member(self.quantiles, {"quantiles"});
        member(self.payingProbability, {"payingProbability"});
        member(self.risks, {"risks"});
        member(self.skewness, {"skewness"});
        member(self.kurtosis, {"kurtosis"});
    }
};

struct Distribution {
    Density subject;
    std::vector<Density> comparisons{};
    std::vector<Level> levels{};
    std::optional<double> payingProbability{};
    std::optional<double> owingProbability{};
    std::string statisticName{};
    std::optional<double> cost{};
    std::vector<Risk> risks{};
    std::optional<Shape> shape{};
    std::optional<SamplingErrors> standardErrors{};
    std::size_t exerciseDates = 0;
    std::string act{};
    bool fitsChoices = false;
    std::vector<std::string> assumptions{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Distribution",
                                       "The distribution of a quantity. A payoff or a profit follows early exercise; "
                                       "otherwise the contract is held to expiry."};

    static void members(const auto& self, auto&& member) {
        member(self.subject, {"subject"});
        member(self.comparisons, {"comparisons"});
        member(self.levels, {"levels"});
        member(self.payingProbability, {"payingProbability", "Of a payoff, or a profit, above zero."});
        member(self.owingProbability, {"owingProbability", "Of one below zero."});
        member(self.statisticName,
               {"statisticName", "The name of what the contract settles on; empty if that is the final price."});
        member(self.cost,
               {"cost", "For a profit: the premiums, or today's price. Without a horizon it has interest to expiry."});
        member(self.risks, {"risks", "For a profit."});
        member(self.shape, {"shape", "For returns."});
        member(self.standardErrors, {"standardErrors"});
        member(self.exerciseDates,
               {"exerciseDates", "The number of dates on which a simulated holder could exercise before expiry."});
        member(self.act,
               {"act", "What a holder who may stop waiting does, such as `exercises` or `shouts`; otherwise empty."});
        member(self.fitsChoices, {"fitsChoices", "Whether a term sheet's choices were made by a fitted rule."});
        member(unlessEmpty(self.assumptions),
               {"assumptions", "Sentences on what values at a horizon take for granted."});
        warningMembers(self, member);
    }
};

std::vector<double> pricesOf(const std::vector<Level>& levels);

/// Exact where the quantity depends on the final price alone and the model has a law for it, and otherwise from
/// simulated paths.
JobPtr<Distribution> startDistribution(const DistributionRequest& given);

}  // namespace optionscope

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/models/model.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

struct HistoryRequest {
    std::vector<double> prices{};
    double periodsPerYear = 252;

    static void fields(auto& self, auto&& field) {
        field(self.prices, {.name = "prices",
                            .label = "Prices",
                            .help = "One close for each period, from the oldest.",
                            .required = true,
                            .unit = Unit::money,
                            .range = positive,
                            .limit = moneyLimit,
                            .longest = 100'001});
        Field periods = periodsField;
        periods.required = false;
        field(self.periodsPerYear, periods);
    }

    void check(const Checker& checker) const {
        if (prices.size() < 3) checker.at("prices").refuse("Prices needs at least three, which give two returns.");
    }
};

struct GarchFit {
    Model model{};
    double logLikelihood = 0;
    double persistence = 0;
    double longRunVolatility = 0;
    double nextVolatility = 0;

    static constexpr AnswerKind answer{"GarchFit", "The GARCH model under which a history is most likely."};

    static void members(const auto& self, auto&& member) {
        member(self.model, {.name = "model",
                            .help = "It starts from the variance that it expects next.",
                            .typeScript = "Extract<Model, { type: \"garch\" }>"});
        member(self.logLikelihood, {"logLikelihood", "Of the log returns."});
        member(self.persistence, {"persistence", "α(1 + λ²) + β."});
        member(self.longRunVolatility, {"longRunVolatility", "Per year."});
        member(self.nextVolatility, {"nextVolatility", "That of the next period, per year."});
    }
};

struct HistoryFit {
    std::vector<double> returns{};
    double volatility = 0;
    double volatilityStandardError = 0;
    Model resampling{};
    std::optional<GarchFit> garch{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"HistoryFit", "The models that a history of prices gives."};

    static void members(const auto& self, auto&& member) {
        member(self.returns.size(), {"count", "Of the returns."});
        member(self.returns, {"returns", "Each is the change over the price before."});
        member(self.volatility, {"volatility", "The sample standard deviation of the log returns, per year."});
        member(self.volatilityStandardError, {"volatilityStandardError", "If the returns are normal and independent."});
        member(self.resampling, {.name = "resampling", .typeScript = "Extract<Model, { type: \"resampling\" }>"});
        member(self.garch, {"garch", "Left out if there are fewer than 100 returns, or they are all the same."});
        warningMembers(self, member);
    }
};

JobPtr<HistoryFit> startHistoryFit(const HistoryRequest& request);

}  // namespace optionscope

#pragma once

#include "optionscope/fitting/quotes.hpp"
#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

enum class FitOn { volatility, price };

constexpr auto choices(FitOn /*unused*/) { return std::array{Kind{"volatility"}, Kind{"price"}}; }

struct CalibrationRequest {
    Market market{};
    Model model{};
    std::vector<std::string> fixed{};
    std::vector<Quote> quotes{};
    FitOn on = FitOn::volatility;

    static void fields(auto& self, auto&& field) {
        field(self.market, marketField);
        field(self.model, {.name = "model",
                           .label = "Model",
                           .help = "Its type, and any fields to start from.",
                           .required = true,
                           .isTemplate = true});
        field(self.fixed, {.name = "fixed", .label = "Fixed", .help = "The model's fields to hold."});
        field(self.quotes, quotesField);
        field(self.on, {.name = "on", .label = "Fit on", .help = "Whose squared errors are made least."});
    }
    void check(const Checker& checker) const;
};

struct FittedQuote {
    QuoteReading reading;
    std::optional<double> modelPrice{};
    std::optional<double> modelVolatility{};

    static constexpr AnswerKind answer{"FittedQuote"};

    static void members(const auto& self, auto&& member) {
        QuoteReading::middleMembers(self.reading, member);
        member(self.modelPrice, {"modelPrice", "Of the European option."});
        member(self.modelVolatility, {"modelVolatility"});
    }
};

struct FittedParameter {
    std::string name;
    double value = 0;
    std::optional<double> standardError{};

    static constexpr AnswerKind answer{"FittedParameter"};

    static void members(const auto& self, auto&& member) {
        member(self.name, {"name"});
        member(self.value, {"value"});
        member(self.standardError, {"standardError", "There is none if it is fixed, or the quotes do not tell it."});
    }
};

struct Calibration {
    Model model;
    std::vector<FittedParameter> parameters{};
    std::vector<FittedQuote> quotes{};
    double rmsVolatilityError = 0;
    double rmsPriceError = 0;
    double largestVolatilityError = 0;
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Calibration"};

    static void members(const auto& self, auto&& member) {
        member(self.model, {"model"});
        member(self.parameters, {"parameters"});
        member(self.quotes, {"quotes", "In the request's order."});
        member(self.rmsVolatilityError,
               {"rmsVolatilityError", "Over the quotes that were fitted, without their weights, as are the next two."});
        member(self.rmsPriceError, {"rmsPriceError"});
        member(self.largestVolatilityError, {"largestVolatilityError"});
        warningMembers(self, member);
    }
};

JobPtr<Calibration> startCalibration(const CalibrationRequest& request);
inline Calibration calibrate(const CalibrationRequest& request) { return startCalibration(request)->finish(); }

}  // namespace optionscope

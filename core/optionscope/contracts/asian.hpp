#pragma once

#include <optional>

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

enum class Average { arithmetic, geometric };

constexpr auto choices(Average /*unused*/) {
    return std::array{Kind{"arithmetic", "Arithmetic"}, Kind{"geometric", "Geometric"}};
}

enum class AsianStyle { price, strike };

constexpr auto choices(AsianStyle /*unused*/) {
    return std::array{Kind{"price", "Price", "The average is set against the strike."},
                      Kind{"strike", "Strike", "The final price is set against the average."}};
}

/// The part of a seasoned average that is already known.
struct PastFixings {
    std::optional<int> count{};
    std::optional<double> years{};
    double average = 100;

    static void fields(auto& self, auto&& field) {
        field(self.count, {.name = "count",
                           .label = "Fixings made",
                           .help = "For fixings on dates.",
                           .range = nonNegative,
                           .limit = dateLimit});
        field(self.years, {.name = "years",
                           .label = "Time so far",
                           .help = "For a continuous average.",
                           .unit = Unit::years,
                           .range = nonNegative,
                           .limit = 1000});
        field(self.average, {.name = "average",
                             .label = "Average so far",
                             .help = "Of the same kind as the contract's.",
                             .required = true,
                             .unit = Unit::money,
                             .range = positive,
                             .limit = moneyLimit});
    }
};

struct Asian {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Average average = Average::arithmetic;
    AsianStyle style = AsianStyle::price;
    Schedule fixings{};
    std::optional<PastFixings> past{};
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"asian", "Asian", "An option on the average of the asset's price."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.average, {.name = "average", .label = "Average", .help = "The kind of mean."});
        field(self.style, {.name = "style", .label = "Used as the", .help = "What the average stands in for."});
        field(self.strike, onlyWhen({"style", "price"}, strikeField));
        field(self.expiry, expiryField);
        field(self.fixings,
              {.name = "fixings", .label = "Fixings", .help = "When the price is still to be taken for the average."});
        field(self.past, {.name = "past", .label = "Averaging has begun", .help = "The fixings already made."});
        exerciseFields(self, field);
    }

    void check(const Checker& checker) const;

    /// The weight of the past in the average.
    [[nodiscard]] double pastShare() const;
    [[nodiscard]] double pastAverage() const { return past ? past->average : 1; }

    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope

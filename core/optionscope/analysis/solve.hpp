#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The price, and then each Greek in its own order.
enum class Objective { price, delta, gamma, vega, theta, rho, vanna, volga, charm, yieldRho };

constexpr auto choices(Objective /*unused*/) {
    constexpr auto greeks = choices(Greek{});
    std::array<Kind, greeks.size() + 1> all{Kind{"price", "Price"}};
    for (std::size_t i = 0; i < greeks.size(); ++i) all[i + 1] = greeks[i];
    return all;
}

struct SolveRequest : Request {
    std::string input{};
    double target = 0;
    Objective of = Objective::price;
    std::optional<int> asset{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.input, {.name = "input",
                           .label = "Input",
                           .help = R"(The path of the number to solve for, such as "model.volatility".)",
                           .required = true});
        field(self.target, {.name = "target", .label = "Target", .help = "The value to meet.", .required = true});
        field(self.of, {.name = "of", .label = "Quantity", .help = "What is to meet the target."});
        field(self.asset, {.name = "asset",
                           .label = "Asset",
                           .help = "Whose Greek it is, counted from 0. If left out: the input's asset, or the first.",
                           .range = nonNegative});
    }

    void check(const Checker& checker) const;
    /// Empty for the price.
    [[nodiscard]] std::optional<Greek> greek() const {
        return of == Objective::price ? std::nullopt : std::optional(static_cast<Greek>(static_cast<int>(of) - 1));
    }
};

struct Solutions {
    std::vector<double> values{};
    std::vector<std::optional<double>> errors{};
    std::vector<double> searched{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Solutions", "The values of an input at which a target is met."};

    static void members(const auto& self, auto&& member) {
        member(self.values, {"values", "At least one, in increasing order."});
        member(self.errors, {"errors",
                             "The method's error estimate, or else its standard error, in the input's unit. There is "
                             "none if it gives neither, or where the target is only touched."});
        member(self.searched, {"searched", "The least and the greatest value that could be priced."});
        warningMembers(self, member);
    }
};

/// Surveys the input's whole range with a draft of the method, and then follows each meeting with the method itself.
/// Refuses at "target" unless some single value meets it.
JobPtr<Solutions> startSolving(const SolveRequest& request);

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <optional>

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

struct Shout {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Schedule shoutDates{};

    static constexpr Kind kind{"shout", "Shout",
                               "Once, the holder may lock in what exercise would pay. That is paid at expiry, if it is "
                               "more than the payoff then."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::own};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.shoutDates, {.name = "shoutDates", .label = "May shout", .help = "When the holder may lock in."});
    }

    void check(const Checker& checker) const { shoutDates.checkAgainst(expiry, checker.at("shoutDates")); }
    /// A shout at expiry changes nothing.
    void exerciseOn(const std::optional<Schedule>& dates) { shoutDates = dates.value_or(Schedule(1)); }

    [[nodiscard]] Description describe() const {
        const LinearPayoff gain = LinearPayoff::option(right, strike);
        const Payout better = [gain](const Observed& seen, std::span<double> amounts) {
            for (std::size_t i = 0; i < seen.prices[0].size(); ++i)
                amounts[i] = std::max({gain.at(seen.prices[0][i]), gain.at(seen.variables[0][i]), 0.0});
        };
        Description description = Vanilla{right, strike, expiry}.describe();
        description.variables = {{"Price at the shout"}};
        description.act = {"shout", "shouts", "shouting", "shouted"};
        description.stages.back().rights = ExerciseRights::on(shoutDates, expiry);
        description.stages.back().onExercise = Outcome{.sets = {{0, firstPrice()}}, .enters = 0};
        description.stages.insert(description.stages.begin(),
                                  {.expiry = expiry, .payoff = {better}, .onEntry = AtTheMoneyOnEntry{right, gain}});
        return description;
    }
};

}  // namespace optionscope

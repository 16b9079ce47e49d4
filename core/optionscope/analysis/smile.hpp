#pragma once

#include <optional>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct Smile {
    std::vector<double> strikes{};
    std::vector<double> expiries{};
    std::vector<std::vector<std::optional<double>>> volatilities{};
    double spot = 0;
    double expiry = 0;
    std::size_t paths = 0;

    static constexpr AnswerKind answer{
        "Smile", "The Black-Scholes volatilities of the model's European options, each on its own forward."};

    static void members(const auto& self, auto&& member) {
        member(self.strikes, {"strikes"});
        member(self.expiries, {"expiries", "Around the contract's, which is one of them."});
        member(
            self.volatilities,
            {"volatilities", "By expiry, then strike. There is none where the option's price is lost in its error."});
        member(self.spot, {"spot"});
        member(self.expiry, {"expiry"});
        member(self.paths, {"paths", "It is 0 if the prices are exact."});
    }
};

JobPtr<Smile> startSmile(const AssetRequest& request);

struct MatchRequest : Request {
    Model to{};
    double slack = 0.01;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.to, {.name = "to", .label = "Other model", .help = "The model to rescale.", .required = true});
        field(self.slack, {.name = "slack",
                           .label = "Slack",
                           .help = "A model whose volatility is within this share of the target is left alone.",
                           .range = nonNegative});
    }
};

/// The other model, with its moves scaled until an at-the-money option to the contract's expiry is worth about the same
/// under both. Empty if it is within the slack already, or cannot be matched.
std::optional<Model> matchedModel(const MatchRequest& request);

}  // namespace optionscope

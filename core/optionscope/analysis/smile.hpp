#pragma once

#include <optional>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"

namespace optionscope {

/// The Black-Scholes volatilities of the model's European options, each on its own forward.
struct Smile {
    std::vector<double> strikes{};
    std::vector<double> expiries{};  ///< around the contract's, which is one of them
    /// By expiry, then strike. Empty where the option's price is lost in its error.
    std::vector<std::vector<std::optional<double>>> volatilities{};
    double spot = 0;
    double expiry = 0;
    std::size_t paths = 0;  ///< 0 if the prices are exact
};

JobPtr<Smile> startSmile(const AssetRequest& request);

struct MatchRequest : Request {
    Model to{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.to, {.name = "to", .label = "Other model", .help = "The model to rescale.", .required = true});
    }
};

/// The other model, with its moves scaled until an at-the-money option to the contract's expiry is worth about the same
/// under both. Empty if it already is, or cannot be.
std::optional<Model> matchedModel(const MatchRequest& request);

}  // namespace optionscope

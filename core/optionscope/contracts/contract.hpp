#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "optionscope/contracts/asian.hpp"
#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

/// The list of contracts.
using Contract = std::variant<Vanilla, Asian>;

// What methods ask of any contract.

double expiryOf(const Contract& contract);
Exercise exerciseOf(const Contract& contract);
Dates datesOf(const Contract& contract);
std::vector<Level> levelsOf(const Contract& contract);
void checkAssetCount(const Contract& contract, const Checker& checker);

/// The same contract with another expiry, and its listed dates moved in proportion.
Contract withExpiry(Contract contract, double expiry);

/// Whether the payoff depends on nothing but one asset's price at exercise.
bool isPathIndependent(const Contract& contract);
/// The payoffs of such a contract at the given prices.
void payoffOf(const Contract& contract, std::span<const double> prices, std::span<double> payoffs);

std::unique_ptr<PathPayoff> pathPayoffOf(const Contract& contract, const Timeline& timeline);
/// The name of PathPayoff::statistic; empty if there is none.
std::string_view statisticNameOf(const Contract& contract);

}  // namespace optionscope

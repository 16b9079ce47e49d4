#pragma once

#include <memory>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

// Payoffs that a simulation uses in place of a contract's own.

/// A call as the put plus parity, for a model under which the expected price falls short of the forward.
std::unique_ptr<PathPayoff> callByParity(const Vanilla& call, const Problem& problem, const Timeline& timeline);

/// A linear payoff's Black-Scholes value, given the variance's path (Hull and White 1987; with
/// correlation, Romano and Touzi 1997). The stepper is mixing, and must outlive it.
std::unique_ptr<PathPayoff> mixedPayoff(const SingleContract& contract, const PathStepper& stepper,
                                        const Timeline& timeline);

}  // namespace optionscope

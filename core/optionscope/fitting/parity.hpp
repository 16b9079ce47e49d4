#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "optionscope/fitting/quotes.hpp"
#include "optionscope/fitting/term_structure.hpp"

// Put-call parity: a call less a put is the discount factor times the forward less the strike.

namespace optionscope {

struct ParityPair {
    const Quote* call;
    const Quote* put;
    double difference;  ///< call less put
    double noise;       ///< how far that may be off, from the bids and asks or else the rounding of the prices
};

/// The strikes of one expiry with a sound call and put, from those nearest the money.
std::vector<ParityPair> pairsOf(const std::vector<Quote>& quotes, const std::vector<std::size_t>& group);

/// The integral of the interest rate, from the slope against the strike. Empty if there is no such line.
std::optional<Accrual> interestByParity(const std::vector<ParityPair>& pairs, double expiry);

/// Sets the carry's forward from its discount factor, and its spot too if there is none.
void findForward(std::vector<ParityPair> pairs, Carry& carry);

}  // namespace optionscope

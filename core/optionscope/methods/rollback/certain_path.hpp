#pragma once

#include "optionscope/methods/rollback/rollback.hpp"

namespace optionscope {

/// Whether the price has so little room to stray that no lattice could tell its nodes apart.
bool isCertain(const Problem& problem);

/// Rolls a claim back along the forward price alone.
JobPtr<Estimate> rollBackCertain(const Problem& leg);

}  // namespace optionscope

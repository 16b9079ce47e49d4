#pragma once

#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// The noncentral chi-square formulas of Cox (1975), Emanuel and MacBeth (1982) and Schroder (1989), for a log
/// deviation above zero.
PriceLawPtr cevLaw(const Cev& model, const Problem& problem, double time);

}  // namespace optionscope

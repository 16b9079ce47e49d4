#pragma once

#include <functional>

#include "optionscope/analysis/path_sample.hpp"
#include "optionscope/contracts/agenda/agenda.hpp"

namespace optionscope {

struct ChoiceRule;

/// Whether the contract, or any of its legs, is a term sheet.
bool holdsSheet(const Contract& contract);
/// The same, for one in which the holder or the issuer has a choice.
bool holdsSheetWithChoices(const Contract& contract);

/// As AgendaFrame::watch, with the agenda's date.
using StatementWatch =
    std::function<void(std::size_t date, const Statement&, const Column& reached, const Column& values)>;

/// Fits a term sheet's choices, if it has any. Gives the leg such that a Scenario of it makes those
/// choices, and shows each statement to `watch`.
JobPtr<Problem> followSheet(const Problem& leg, const MonteCarlo& sampling, StatementWatch watch);

/// One sheet along a block of paths. The rule is null only if it has no choices.
std::unique_ptr<PathPayoff> sheetPayoff(const Problem& leg, const Timeline& timeline,
                                        const std::shared_ptr<const ChoiceRule>& rule, StatementWatch watch = {});

}  // namespace optionscope

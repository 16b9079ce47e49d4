#pragma once

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/methods/trees/moves.hpp"

// The tree of all paths for an agenda, whose variables depend on the choices made as well as on the path.

namespace optionscope {

Refusal whyNoAgendaPaths(const Agenda& agenda, int steps);
JobPtr<Estimate> walkAgendaPaths(const Problem& leg, const TreeMoves& moves);

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <optional>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// A number that a draft gave, if it gave one, and its likely error, if that is known.
struct Drafted {
    std::optional<double> value{};
    std::optional<double> error{};
};

/// One Greek by the request's method, which is not auto. A simulation's error is three standard errors. A lattice's or
/// a quadrature's is judged by a run at another resolution, and an integral's follows from its price's. Formulas and
/// trees with given factors have none.
JobPtr<Drafted> startDraftGreek(const Request& request, Greek greek, std::size_t asset);

}  // namespace optionscope

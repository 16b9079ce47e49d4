#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// One of the runs that auto makes.
struct RunSettings {
    Method method{};
    WantedGreeks greeks{};
};

/// The method that auto starts with, in its usual settings; for a portfolio, the first that takes every leg.
Method firstChoice(const Problem& problem);

Refusal whyNotAuto(const Problem& problem);

/// Its limit is an amount of work, never a clock, so results repeat.
JobPtr<Result> startAuto(const Auto& settings, const Problem& problem, bool greeks);

}  // namespace optionscope

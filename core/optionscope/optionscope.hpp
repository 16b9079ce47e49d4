#pragma once

// The one public header. docs/api.md lists the public names; all else that it brings in may change.

#include "optionscope/analysis/implied_volatility.hpp"
#include "optionscope/fitting/calibration.hpp"
#include "optionscope/pricing/price.hpp"

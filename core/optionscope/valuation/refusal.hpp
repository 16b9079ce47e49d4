#pragma once

#include <functional>
#include <optional>
#include <string>

#include "optionscope/schema/error.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// A method's answer to "can you price this, and if not, why not?". Empty means that it can.
using Refusal = std::optional<Error>;

inline Error unsupported(const std::string& reason) { return {ErrorCode::unsupported, "method.type", reason}; }

/// For whatever has to hold actual prices many standard deviations out, which overflow if the log deviation is too
/// wide.
Refusal refuseWideDistribution(const Problem& problem);

/// For whatever needs Black-Scholes with constant inputs. `method` begins the sentence.
Refusal refuseUnlessFlat(const Problem& problem, const std::string& method);

/// Refuses too few steps, naming a number up to `most` that works. `fault` ends the sentence "With 5 steps …", and
/// `otherwise` is another way out. The count moves by `stride`.
Error refuseFewSteps(int steps, int most, int stride, const std::function<bool(int)>& works, const std::string& fault,
                     const std::string& otherwise);

}  // namespace optionscope

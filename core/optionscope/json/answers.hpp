#pragma once

#include "optionscope/analysis/chain.hpp"
#include "optionscope/analysis/distribution.hpp"
#include "optionscope/analysis/hedging.hpp"
#include "optionscope/analysis/paths.hpp"
#include "optionscope/analysis/repeated_estimates.hpp"
#include "optionscope/analysis/smile.hpp"
#include "optionscope/analysis/uniforms.hpp"
#include "optionscope/analysis/value_curves.hpp"
#include "optionscope/contracts/strategies.hpp"
#include "optionscope/json/write.hpp"
#include "optionscope/pricing/price.hpp"

// The core's answers as JSON. wasm/answers.ts declares the same shapes.

namespace optionscope::json {

Json write(Writer /*unused*/, const Error& error);
Json write(Writer /*unused*/, const Greeks& greeks);
Json write(Writer /*unused*/, const Bounds& bounds);
Json write(Writer /*unused*/, const Result& result);
Json write(Writer /*unused*/, const MethodVerdict& verdict);

Json write(Writer /*unused*/, const Level& level);
Json write(Writer /*unused*/, const Density& density);
Json write(Writer /*unused*/, const Distribution& distribution);

Json write(Writer /*unused*/, const Input& input);
Json write(Writer /*unused*/, const ValueCurve& curve);
Json write(Writer /*unused*/, const ValueCurves& plot);

Json write(Writer /*unused*/, const SamplePath& path);
Json write(Writer /*unused*/, const QuantileLine& line);
Json write(Writer /*unused*/, const PathPicture& picture);

Json write(Writer /*unused*/, const Strategy& strategy);
Json write(Writer /*unused*/, const Atom& atom);
Json write(Writer /*unused*/, const Risk& risk);
Json write(Writer /*unused*/, const Shape& shape);
Json write(Writer /*unused*/, const SamplingErrors& errors);
Json write(Writer /*unused*/, const UniformScatter& scatter);
Json write(Writer /*unused*/, const Hedging& hedging);
Json write(Writer /*unused*/, const RepeatedEstimates& repeated);
Json write(Writer /*unused*/, const Smile& smile);
Json write(Writer /*unused*/, const Chain& chain);

}  // namespace optionscope::json

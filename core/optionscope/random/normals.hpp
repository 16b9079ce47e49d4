#pragma once

#include <span>

#include "optionscope/random/stream.hpp"

// These turn a stream into standard normals. Each fills a multiple of 8 values.

namespace optionscope {

/// Replaces each probability, at least 2^-54 from 0 and 1, by its normal quantile. Measured absolute error: below
/// 1e-12.
void toNormalQuantiles(std::span<double> values);

void fillByInverseCdf(RandomStream& stream, std::span<double> normals);
void fillByBoxMuller(RandomStream& stream, std::span<double> normals);
/// Draws normals by Marsaglia's polar rejection method.
void fillByPolar(RandomStream& stream, std::span<double> normals);
/// A sum of twelve uniforms is not normal: the kurtosis is 2.9, and nothing lies beyond 6.
void fillByTwelveUniforms(RandomStream& stream, std::span<double> normals);

}  // namespace optionscope

#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "optionscope/analysis/distribution.hpp"

namespace optionscope {

/// The number of independent parts that a sample is cut into to judge its error.
inline constexpr std::size_t sectionCount = 16;

using Sections = std::vector<std::span<const double>>;

/// Runs of neighbours, for a sample of independent values.
Sections sectionsOf(std::span<const double> sample);

/// The standard error of each of a sample's statistics, from how far the sections' own stray from the whole's. This
/// needs no density, so it serves for quantiles as for moments. The method is known as sectioning.
std::vector<double> standardErrorsOf(std::span<const double> whole, const Sections& sections,
                                     const std::function<std::vector<double>(std::span<const double>)>& statistics);

/// Those of a histogram's mean, standard deviation and quantiles.
SamplingErrors samplingErrorsOf(const Density& histogram, const Sections& sections);

/// A histogram of `values`, one for each path, with the chances that a path's gain is above and below zero.
Distribution sampledDistribution(std::string label, std::span<const double> values, std::span<const double> gains,
                                 std::vector<Level> levels = {});

}  // namespace optionscope

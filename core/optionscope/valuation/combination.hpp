#pragma once

#include <functional>
#include <string>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"
#include "optionscope/valuation/wanted_greeks.hpp"

namespace optionscope {

/// The rounding that a price may gather over a lattice's steps, as a share of the amounts that it is made from.
inline constexpr double roundingOfPrice = 1e-13;

// Estimates that are weighted sums of others.

using Pricer = std::function<JobPtr<Estimate>(const Problem&)>;

/// Errors add up in size, since the terms may share their draws. What any term lacks, the sum lacks.
Estimate weightedSum(std::span<const double> weights, std::span<const Estimate> terms);

/// Runs start(0), start(1) … for each weight.
JobPtr<Estimate> startWeighted(std::vector<double> weights, std::function<JobPtr<Estimate>(std::size_t)> start);

/// Richardson's extrapolation from two runs, the finer first. It does not reach across an exercise boundary.
JobPtr<Estimate> startExtrapolated(double gain, std::function<JobPtr<Estimate>(std::size_t)> start);

/// The same refusal, with the leg's path in place of "contract".
Error withinLeg(const Error& error, const std::string& legPath);
/// Prices one leg, and gives its faults that path.
JobPtr<Estimate> startLeg(const Pricer& start, const Problem& leg, std::string legPath);
/// Prices each leg on its own.
JobPtr<Estimate> startByLegs(const Problem& problem, const Pricer& start);

/// The first refusal of any leg.
Refusal refuseAnyLeg(const Problem& problem, const std::function<Refusal(const Problem&)>& whyNot);

}  // namespace optionscope

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "optionscope/schema/field.hpp"

namespace optionscope {

/// What a warning is about, for code that acts on it. The codes are public, and docs/api.md lists them.
enum class WarningCode {
    unusualSize,
    unusedField,
    assumedIndependent,
    positiveReturns,
    barrierHit,
    barrierNotWatched,
    extremePassed,
    strictLocalMartingale,
    unboundedVariance,
    surfaceSmoothed,
    surfaceMissed,
    surfaceExtended,
    toleranceMissed,
    approximation,
    datesMoved,
    forwardMissed,
    priceAdjusted,
    bermudanBounds,
    greeksLeftOut,
    greeksFromOtherTree,
    greekNotSampled,
    identicalPayoffs,
    heavyTail,
    noStandardError,
    smallReplicates,
    biasedNormals,
    quotesLeftOut,
    quotesNearBound,
    parameterAtLimit,
    parameterUndetermined,
    targetTouched,
    targetJumped,
    targetOnFlat,
    targetInNoise,
    searchCutShort,
};

constexpr auto choices(WarningCode /*unused*/) {
    return std::to_array<Kind>({
        {.name = "unusual-size", .help = "A value is so large that its unit is probably wrong."},
        {.name = "unused-field", .help = "A field was given that does not apply."},
        {.name = "assumed-independent", .help = "With no correlation given, the assets are taken as independent."},
        {.name = "positive-returns", .help = "Every given return is above zero, so they may be prices."},
        {.name = "barrier-hit", .help = "The spot has already hit a barrier."},
        {.name = "barrier-not-watched", .help = "The spot is at or beyond a barrier that is not watched today."},
        {.name = "extreme-passed", .help = "The spot has passed a lookback's extreme so far, and replaces it."},
        {.name = "strict-local-martingale", .help = "The model's expected price falls short of the forward."},
        {.name = "unbounded-variance", .help = "The model's expected variance grows without bound."},
        {.name = "surface-smoothed", .help = "A small arbitrage in a volatility surface is smoothed away."},
        {.name = "surface-missed", .help = "The local volatility misses its surface."},
        {.name = "surface-extended", .help = "The contract outlasts the volatility surface."},
        {.name = "tolerance-missed", .help = "Auto did not reach its tolerance."},
        {.name = "approximation", .help = "The method is an approximation with no error estimate."},
        {.name = "dates-moved", .help = "Dates are moved to the nearest step."},
        {.name = "forward-missed", .help = "A tree's mean price misses the forward."},
        {.name = "price-adjusted",
         .help = "An extrapolation, a mean or a control variate failed, and a safer price is given."},
        {.name = "bermudan-bounds", .help = "The bounds are for exercise on a number of dates, and not at any time."},
        {.name = "greeks-left-out", .help = "One or more Greeks are left out."},
        {.name = "greeks-from-other-tree", .help = "The Greeks are from another tree than the price."},
        {.name = "greek-not-sampled", .help = "A shift changed no path's payoff, so a Greek reads zero."},
        {.name = "identical-payoffs", .help = "Every path paid the same, so the standard error says nothing."},
        {.name = "heavy-tail",
         .help = "The paths may miss rare high prices, so the standard error may be far too small."},
        {.name = "no-standard-error", .help = "There is one sample, and so no standard error."},
        {.name = "small-replicates", .help = "The separate sets of points are too small to spread evenly."},
        {.name = "biased-normals", .help = "The normals have thin tails, which biases the price."},
        {.name = "quotes-left-out", .help = "A fit leaves out flagged quotes."},
        {.name = "quotes-near-bound",
         .help = "The model prices some quotes too near a bound to tell their volatility."},
        {.name = "parameter-at-limit", .help = "A fitted parameter has run to the end of its range."},
        {.name = "parameter-undetermined", .help = "The quotes do not pin a parameter down."},
        {.name = "target-touched", .help = "At one solution the target is only touched, and not crossed."},
        {.name = "target-jumped", .help = "A jump passes the target. It is not among the solutions."},
        {.name = "target-on-flat",
         .help = "A whole stretch of values meets the target. It is not among the solutions."},
        {.name = "target-in-noise", .help = "One solution stands for several that the method cannot tell apart."},
        {.name = "search-cut-short", .help = "There may be a solution where the method is not reliable."},
    });
}

struct Warning {
    WarningCode code{};
    std::string sentence{};

    bool operator==(const Warning&) const = default;
};

using Warnings = std::vector<Warning>;

// An answer keeps its warnings as two lists of one length, because `warnings` is public as a list of sentences. Only
// these functions change the lists, which keeps them in step.

void warningMembers(const auto& answer, auto&& member) {
    member(answer.warnings, {"warnings", "Plain sentences, whose wording may change."});
    member(answer.warningCodes, {"warningCodes", "The code of each warning, in the same order."});
}

Warnings warningsOf(const auto& answer) {
    Warnings warnings(answer.warnings.size());
    for (std::size_t i = 0; i < warnings.size(); ++i) warnings[i] = {answer.warningCodes[i], answer.warnings[i]};
    return warnings;
}

/// Adds a warning, unless it is there already.
void addWarning(auto& answer, WarningCode code, const std::string& sentence) {
    if (std::find(answer.warnings.begin(), answer.warnings.end(), sentence) != answer.warnings.end()) return;
    answer.warnings.push_back(sentence);
    answer.warningCodes.push_back(code);
}

void setWarnings(auto& answer, const Warnings& warnings) {
    answer.warnings.clear();
    answer.warningCodes.clear();
    for (const Warning& warning : warnings) {
        answer.warnings.push_back(warning.sentence);
        answer.warningCodes.push_back(warning.code);
    }
}

/// Puts the warnings about a request before those about its answer.
void prependWarnings(auto& answer, Warnings earlier) {
    if (earlier.empty()) return;
    for (Warning& warning : warningsOf(answer)) earlier.push_back(std::move(warning));
    setWarnings(answer, earlier);
}

void removeWarnings(auto& answer, WarningCode code) {
    Warnings kept = warningsOf(answer);
    std::erase_if(kept, [code](const Warning& warning) { return warning.code == code; });
    setWarnings(answer, kept);
}

}  // namespace optionscope

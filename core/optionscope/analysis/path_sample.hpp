#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "optionscope/analysis/held_asset.hpp"
#include "optionscope/methods/simulation/scenario.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The plain simulation that a picture follows, with the seed, steps, scheme and normals of the request's own if it has
/// one.
MonteCarlo samplingOf(const Request& request);

/// Validates a request for a picture, and gives its problem.
template <class PictureRequest>
Problem problemToDraw(const PictureRequest& request) {
    validate(request);
    Problem problem = Problem::of(request.market, request.model, withAssetsHeld(request));
    if (Refusal refusal = whyNoPaths(problem)) throw Error(*refusal);
    return problem;
}

inline constexpr Field assetField{
    .name = "asset", .label = "Asset", .help = "Which asset to show, counted from 0.", .range = nonNegative};
void checkAsset(int asset, const Checker& request);

/// Series of numbers, each with a value for every path or step sampled.
using Samples = std::vector<std::vector<double>>;

struct SamplePlan {
    std::shared_ptr<const Timeline> timeline;
    PathStyle style{.isLiteral = true};
    /// There are fewer where paths are long.
    std::size_t mostPaths = 65'536;
    std::size_t series = 0;
    /// Block steps to spend; the default is about 20 ms.
    std::size_t work = 16'384;
    /// Sees every date of every block, and appends what it wants kept.
    std::function<void(std::size_t date, const Scenario& scenario, Samples& kept)> keep{};
};

JobPtr<Samples> samplePaths(const Problem& problem, const MonteCarlo& sampling, SamplePlan plan);

inline void append(std::vector<double>& series, const Column& values) {
    series.insert(series.end(), values.begin(), values.end());
}

/// After the last date: all that each path has paid, with interest up to that date.
Column totalAtEnd(const Scenario& scenario, std::span<const Leg> legs);

/// For the price that a picture's profits are counted from.
inline Method premiumMethodOf(const Problem& problem) { return Auto{.tolerance = problem.market.spot[0] / 1000}; }

/// For a picture of one of the assets.
struct AssetRequest : Request {
    int asset = 0;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.asset, assetField);
    }

    void check(const Checker& checker) const {
        Request::check(checker);
        checkAsset(asset, checker);
    }
};

}  // namespace optionscope

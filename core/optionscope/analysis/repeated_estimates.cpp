#include "optionscope/analysis/repeated_estimates.hpp"

#include <cmath>

#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {

JobPtr<RepeatedEstimates> startRepeatedEstimates(const RepeatedEstimatesRequest& request) {
    validate(request);
    const auto* method = std::get_if<MonteCarlo>(&request.method);
    if (method == nullptr)
        throw Error(ErrorCode::unsupported, "method.type", R"(Only "monte-carlo" has estimates to repeat.)");
    if (!method->givenNormals.empty()) {
        throw Error(ErrorCode::unsupported, "method.givenNormals",
                    "Given normals are the same under every seed, so there is nothing to repeat.");
    }
    const Problem problem = request.problem();
    std::optional<double> exact;
    for (const Method& exactly : {Method(Formula{}), Method(Fourier{})}) {
        if (!exact && !whyNot(exactly, problem)) exact = startMethod(exactly, problem, false)->finish().price;
    }

    const auto start = [problem, first = *method](std::size_t run) {
        MonteCarlo reseeded = first;
        reseeded.seed += static_cast<std::int64_t>(run);
        return startMethod(reseeded, problem, false);
    };
    const auto runs = static_cast<std::size_t>(request.runs);
    const auto combine = [=](std::span<const Result> results) -> std::optional<RepeatedEstimates> {
        if (results.size() < runs) return std::nullopt;
        std::vector<double> prices;
        for (const Result& result : results) prices.push_back(result.price);
        RepeatedEstimates repeated{.estimates = histogram("Estimate", prices), .exact = exact};
        double meanSquare = 0;
        int covered = 0;
        for (const Result& result : results) {
            const double error = result.standardError.value();
            meanSquare += error * error / request.runs;
            covered += static_cast<int>(std::abs(result.price - exact.value_or(repeated.estimates.mean)) <=
                                        1.96 * error + 1e-12 * std::abs(result.price));
        }
        repeated.typicalStandardError = std::sqrt(meanSquare);
        repeated.coverage = static_cast<double>(covered) / request.runs;
        return repeated;
    };
    return std::make_unique<SeriesJob<Result, RepeatedEstimates>>(runs, start, combine);
}

}  // namespace optionscope

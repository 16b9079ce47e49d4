#include "optionscope/analysis/sweep.hpp"

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {

std::vector<SweptInputs> sweptInputs(const SweepRequest& request) {
    validate(request);
    inputAt(request, request.input);
    std::vector<SweptInputs> all;
    all.reserve(request.values.size());
    for (const double value : request.values) {
        const Request point = withInput(request, request.input, value);
        all.push_back({point.market, point.model, point.contract});
    }
    return all;
}

JobPtr<std::vector<Result>> startSweep(const SweepRequest& request) {
    validate(request);
    inputAt(request, request.input);
    const auto requestAt = [request](std::size_t index) {
        return withInput(request, request.input, request.values[index]);
    };
    for (std::size_t index = 0; index < request.values.size(); ++index) {
        try {
            const Request point = requestAt(index);
            validate(point);
            if (Refusal refusal = whyNot(point.method, point.problem())) throw Error(*refusal);
        } catch (const Error& refusal) {
            throw Error(refusal.code(), "values." + std::to_string(index), refusal.what());
        }
    }
    return std::make_unique<SeriesJob<Result, std::vector<Result>>>(
        request.values.size(), [requestAt](std::size_t index) { return startPricing(requestAt(index)); },
        [count = request.values.size()](std::span<const Result> results) {
            return results.size() == count ? std::optional(std::vector(results.begin(), results.end())) : std::nullopt;
        });
}

}  // namespace optionscope

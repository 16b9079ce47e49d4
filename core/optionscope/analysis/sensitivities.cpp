#include "optionscope/analysis/sensitivities.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/pricing/slopes.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// About how far an input must move for the price to bend.
double scaleOfInput(const Input& input, const Problem& problem) {
    const Field& field = input.field;
    const double size = std::abs(input.value);
    if (field.unit == Unit::money)
        return std::max(size, 0.05 * problem.market.spot[input.asset]) * relativeScaleOf(problem, input.asset);
    if (field.unit == Unit::years) return size > 0 ? size : 0.01;
    const double usualWidth = std::isfinite(field.usual.most) ? field.usual.most - field.usual.least : 0;
    // An input that cannot be negative acts in proportion to its size, as a volatility does.
    if (field.range.least >= 0)
        return size > 0 ? std::max(size, 0.01 * usualWidth) : usualWidth > 0 ? 0.1 * usualWidth : 1;
    if (field.unit == Unit::fraction) return rateScaleOf(problem, input.asset);
    return usualWidth > 0 ? usualWidth / 4 : std::max(size, 0.1);
}

std::vector<Input> chosenInputs(const SensitivitiesRequest& request) {
    if (!request.inputs) {
        std::vector<Input> all = inputsOf(request);
        if (all.size() <= SensitivitiesRequest::inputLimit) return all;
        throw Error(ErrorCode::limit, "inputs",
                    "This request has " + toText(static_cast<double>(all.size())) + " numbers. Name at most " +
                        toText(SensitivitiesRequest::inputLimit) + " of them as the inputs.");
    }
    std::vector<Input> named;
    for (const std::string& path : *request.inputs) {
        try {
            named.push_back(inputAt(request, path));
        } catch (const Error& refusal) {
            throw Error(refusal.code(), "inputs." + std::to_string(named.size()), refusal.what());
        }
    }
    return named;
}

InputSlopes tableOfSlopes(const std::vector<Input>& inputs, std::span<const Slopes> slopes, const Warnings& warnings) {
    InputSlopes table;
    setWarnings(table, warnings);
    for (std::size_t i = 0; i < slopes.size(); ++i) {
        const std::optional<Slope>& slope = slopes[i].front();
        table.inputs.push_back(inputs[i].path);
        table.slopes.push_back(slope ? std::optional(slope->value) : std::nullopt);
        table.errors.push_back(slope ? std::optional(slope->error) : std::nullopt);
        if (slope) continue;
        addWarning(table, WarningCode::greeksLeftOut,
                   "There is no slope to " + quote(inputs[i].label) + ": this method prices no other value near it.");
    }
    return table;
}

}  // namespace

JobPtr<InputSlopes> startSensitivities(const SensitivitiesRequest& request) {
    validate(request);
    const Request base{request.market, request.model, request.contract, request.method};
    using Settled = std::pair<HeldMethod, Warnings>;
    const auto settle = [base](Script& script) {
        script.beginPhase(1, 1);
        const Result& result = script.price([&] { return startPricing(base); }).value();
        return Settled{HeldMethod(script, base, result, HeldMethod::Use::greeks), warningsOf(result)};
    };
    const auto differentiate = [base, inputs = chosenInputs(request)](const Settled& settled) -> JobPtr<InputSlopes> {
        const auto start = [base, inputs, method = settled.first, problem = base.problem()](std::size_t index) {
            const auto requestAt = [base, input = inputs[index]](double by) {
                return withInput(base, input.path, input.value + by);
            };
            return startSlopes(method, {requestAt, scaleOfInput(inputs[index], problem)},
                               {[](const Result& result) { return std::optional(result.price); }});
        };
        return std::make_unique<SeriesJob<Slopes, InputSlopes>>(
            inputs.size(), start, [inputs, warnings = settled.second](std::span<const Slopes> slopes) {
                return slopes.size() < inputs.size() ? std::nullopt
                                                     : std::optional(tableOfSlopes(inputs, slopes, warnings));
            });
    };
    return chainedJob(scriptedJob<Settled>(settle), 0.15, differentiate);
}

}  // namespace optionscope

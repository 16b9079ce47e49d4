#include "optionscope/json/call.hpp"

#include <new>
#include <utility>

#include "optionscope/analysis/implied_volatility.hpp"
#include "optionscope/analysis/local_plots.hpp"
#include "optionscope/analysis/sweep.hpp"
#include "optionscope/analysis/tree_outcomes.hpp"
#include "optionscope/json/answers.hpp"
#include "optionscope/json/catalog.hpp"
#include "optionscope/json/fits.hpp"
#include "optionscope/json/pictures.hpp"
#include "optionscope/json/read.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope::json {
namespace {

template <class Answer>
JobPtr<Json> asJson(JobPtr<Answer> job) {
    return convertedJob(std::move(job), [](const Answer& answer) { return write(answer); });
}

/// For an answer that has no warnings of its own.
JobPtr<Json> withWarnings(JobPtr<Json> job, Warnings warnings) {
    return convertedJob(std::move(job), [warnings = std::move(warnings)](Json answer) {
        answer["warnings"] = warnings;
        return answer;
    });
}

/// The list of calls.
JobPtr<Json> start(std::string_view name, const Json& argument, std::vector<double>* attached) {
    if (name == "price") {
        Warnings warnings;
        const auto request = readAs<Request>(argument, &warnings);
        return asJson(startPricing(request, warnings));
    }
    if (name == "impliedVolatility")
        return finishedJob(write(impliedVolatility(readAs<ImpliedVolatilityRequest>(argument))));
    if (name == "impliedVolatilities") {
        if (attached == nullptr)
            return finishedJob(
                Object().add("numbers", chainVolatilities(readAs<ChainVolatilitiesRequest>(argument))).take());
        *attached = chainVolatilities(readAs<ChainVolatilitiesRequest>(argument, nullptr, *attached));
        return finishedJob(Object().take());
    }
    if (name == "calibrate") return asJson(startCalibration(readAs<CalibrationRequest>(argument)));
    if (name == "impliedMarket") return asJson(startImpliedMarket(readAs<ImpliedMarketRequest>(argument)));
    if (name == "localPlot") return finishedJob(write(localPlot(readAs<LocalPlotRequest>(argument))));
    if (name == "methodsFor") return finishedJob(write(methodsFor(readAs<Request>(argument))));
    if (name == "catalog") return finishedJob(catalog());
    if (name == "sweep") return asJson(startSweep(readAs<SweepRequest>(argument)));
    if (name == "chain") return finishedJob(write(priceChain(readAs<ChainRequest>(argument))));
    if (name == "smile") return asJson(startSmile(readAs<AssetRequest>(argument)));
    if (name == "matchedModel")
        return finishedJob(Object().add("model", matchedModel(readAs<MatchRequest>(argument))).take());
    if (name == "workings") return asJson(startWorkings(readAs<WorkingsRequest>(argument)));
    if (name == "treeOutcomes") return finishedJob(write(treeOutcomes(readAs<TreeOutcomesRequest>(argument))));
    if (name == "distribution") {
        const auto request = readAs<DistributionRequest>(argument);
        return withWarnings(asJson(startDistribution(request)), validate(request));
    }
    if (name == "valueCurves") return asJson(startValueCurves(readAs<ValueCurvesRequest>(argument)));
    if (name == "paths") return asJson(startPaths(readAs<AssetRequest>(argument)));
    if (name == "strategies") return finishedJob(write(strategies(readAs<StrategyRequest>(argument))));
    if (name == "uniforms") return finishedJob(write(uniformScatter(readAs<UniformsRequest>(argument))));
    if (name == "hedging") return asJson(startHedging(readAs<HedgingRequest>(argument)));
    if (name == "repeatedEstimates") return asJson(startRepeatedEstimates(readAs<RepeatedEstimatesRequest>(argument)));
    throw Error(ErrorCode::invalid, "", "There is no call named " + quote(name) + '.');
}

}  // namespace

struct Call::Running {
    JobPtr<Json> job;
    Refusal refusal;

    /// Does nothing once refused.
    void attempt(auto&& action) {
        try {
            if (!refusal) action();
        } catch (const Error& error) {
            refusal = error;
        } catch (const std::bad_alloc&) {
            job.reset();
            refusal = Error(ErrorCode::limit, "", "There is not enough memory for this request.");
        }
    }
};

Call::Call(std::string_view name, std::string_view argument, std::vector<double>* attached)
    : running_(std::make_unique<Running>()) {
    running_->attempt([&] { running_->job = start(name, parse(argument), attached); });
}

Call::~Call() = default;

bool Call::step() {
    running_->attempt([job = running_->job.get()] {
        if (!job->done()) job->step();
    });
    return !running_->refusal && !running_->job->done();
}

std::string Call::state() {
    Object state;
    running_->attempt([&state, job = running_->job.get()] {
        if (std::optional<Json> answer = job->latest()) state.add("answer", *answer);
        state.add("done", job->done()).add("progress", job->progress());
        if (const Parts* parts = job->parts()) {
            state.add("parts",
                      Object().add("absorbed", parts->partsAbsorbed()).add("count", parts->partCount()).take());
        }
    });
    return state.add("error", running_->refusal).take().dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<double> Call::computeParts(std::size_t first, std::size_t count) {
    std::vector<double> summaries;
    running_->attempt([&] {
        for (std::size_t part = first; part < first + count; ++part) {
            const std::vector<double> summary = running_->job->parts()->computePart(part);
            summaries.insert(summaries.end(), summary.begin(), summary.end());
        }
    });
    if (running_->refusal) summaries.clear();
    return summaries;
}

void Call::absorbParts(std::span<const double> summaries, std::size_t count) {
    running_->attempt([&] {
        const std::size_t size = summaries.size() / count;
        for (std::size_t i = 0; i < count; ++i) running_->job->parts()->absorbPart(summaries.subspan(i * size, size));
    });
}

}  // namespace optionscope::json

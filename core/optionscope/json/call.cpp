#include "optionscope/json/call.hpp"

#include <array>
#include <new>
#include <utility>

#include "optionscope/analysis/chain.hpp"
#include "optionscope/analysis/distribution.hpp"
#include "optionscope/analysis/hedging.hpp"
#include "optionscope/analysis/implied_volatility.hpp"
#include "optionscope/analysis/local_plots.hpp"
#include "optionscope/analysis/paths.hpp"
#include "optionscope/analysis/positions/attribution.hpp"
#include "optionscope/analysis/positions/profit.hpp"
#include "optionscope/analysis/positions/profit_table.hpp"
#include "optionscope/analysis/repeated_estimates.hpp"
#include "optionscope/analysis/sensitivities.hpp"
#include "optionscope/analysis/sheet_flows.hpp"
#include "optionscope/analysis/smile.hpp"
#include "optionscope/analysis/solve.hpp"
#include "optionscope/analysis/sweep.hpp"
#include "optionscope/analysis/tree_outcomes.hpp"
#include "optionscope/analysis/uniforms.hpp"
#include "optionscope/analysis/value_curves.hpp"
#include "optionscope/contracts/strategies.hpp"
#include "optionscope/fitting/calibration.hpp"
#include "optionscope/fitting/history.hpp"
#include "optionscope/fitting/implied_market.hpp"
#include "optionscope/json/answer_types.hpp"
#include "optionscope/json/catalog.hpp"
#include "optionscope/json/read.hpp"
#include "optionscope/json/write.hpp"
#include "optionscope/pricing/auto.hpp"
#include "optionscope/pricing/price.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope::json {
namespace {

struct Argument {
    const Json& json;
    std::vector<double>* attached;
};

struct Volatilities {
    std::optional<std::vector<double>> numbers{};

    static constexpr AnswerKind answer{"Volatilities"};

    static void members(const auto& self, auto&& member) {
        member(self.numbers, {"numbers", "Left out if the request's lists came beside its text, as these then do."});
    }
};

struct MatchedModel {
    std::optional<Model> model{};

    static constexpr AnswerKind answer{"MatchedModel"};

    static void members(const auto& self, auto&& member) { member(self.model, {"model"}); }
};

JobPtr<Result> priceArgument(const Argument& argument) {
    Warnings warnings;
    const auto request = readAs<Request>(argument.json, &warnings);
    return startPricing(request, warnings);
}

Volatilities volatilitiesOf(const Argument& argument) {
    if (argument.attached == nullptr) return {chainVolatilities(readAs<ChainVolatilitiesRequest>(argument.json))};
    *argument.attached =
        chainVolatilities(readAs<ChainVolatilitiesRequest>(argument.json, nullptr, *argument.attached));
    return {};
}

std::vector<Input> listInputs(const Request& request) {
    validate(request);
    return inputsOf(request);
}

MatchedModel matchModel(const MatchRequest& request) { return {matchedModel(request)}; }

/// Calls a function that takes a request, or that reads the argument for itself.
template <class Given, class Taken>
Given applyTo(Given (*function)(const Taken&), const Argument& argument) {
    if constexpr (std::is_same_v<Taken, Argument>) {
        return function(argument);
    } else {
        return function(readAs<Taken>(argument.json));
    }
}

template <class Answer>
JobPtr<Json> asJson(JobPtr<Answer> job) {
    return convertedJob(std::move(job), [](const Answer& answer) { return write(answer); });
}

template <class Answer>
JobPtr<Json> asJson(const Answer& answer) {
    return finishedJob(write(answer));
}

struct ListedCall {
    std::string_view name;
    JobPtr<Json> (*start)(const Argument&);
    Json (AnswerTypes::*answerShape)();
};

/// The function gives an Answer, or a job that does.
template <class Answer, auto Function>
constexpr ListedCall listed(std::string_view name) {
    return {name, [](const Argument& argument) { return asJson<Answer>(applyTo(Function, argument)); },
            &AnswerTypes::shapeOf<Answer>};
}

/// The list of calls, each with the type of its answer.
constexpr std::array calls{
    listed<Result, priceArgument>("price"),
    listed<double, impliedVolatility>("impliedVolatility"),
    listed<Volatilities, volatilitiesOf>("impliedVolatilities"),
    listed<Calibration, startCalibration>("calibrate"),
    listed<ImpliedMarket, startImpliedMarket>("impliedMarket"),
    listed<HistoryFit, startHistoryFit>("fitHistory"),
    listed<Plot, localPlot>("localPlot"),
    listed<std::vector<MethodVerdict>, methodsFor>("methodsFor"),
    listed<std::vector<Result>, startSweep>("sweep"),
    listed<Solutions, startSolving>("solve"),
    listed<InputSlopes, startSensitivities>("sensitivities"),
    listed<std::vector<Input>, listInputs>("inputs"),
    listed<std::vector<SweptInputs>, sweptInputs>("sweptInputs"),
    listed<Chain, priceChain>("chain"),
    listed<Smile, startSmile>("smile"),
    listed<MatchedModel, matchModel>("matchedModel"),
    listed<Workings, startWorkings>("workings"),
    listed<Plot, treeOutcomes>("treeOutcomes"),
    listed<Distribution, startDistribution>("distribution"),
    listed<Profit, startProfit>("profit"),
    listed<ProfitTable, startProfitTable>("profitTable"),
    listed<Attribution, startAttribution>("attribution"),
    listed<ValueCurves, startValueCurves>("valueCurves"),
    listed<PathPicture, startPaths>("paths"),
    listed<ExpectedFlows, startExpectedFlows>("expectedFlows"),
    listed<std::vector<Strategy>, strategies>("strategies"),
    listed<UniformScatter, uniformScatter>("uniforms"),
    listed<Hedging, startHedging>("hedging"),
    listed<RepeatedEstimates, startRepeatedEstimates>("repeatedEstimates"),
};

Json describeAnswers() {
    AnswerTypes types;
    Object shapes;
    for (const ListedCall& call : calls) shapes.add(call.name, (types.*call.answerShape)());
    return Object().add("calls", shapes.take()).add("definitions", types.definitions()).take();
}

JobPtr<Json> start(std::string_view name, const Argument& argument) {
    for (const ListedCall& call : calls) {
        if (call.name == name) return call.start(argument);
    }
    // These two describe the requests and the answers of the rest.
    if (name == "catalog") return finishedJob(catalog());
    if (name == "answerTypes") return finishedJob(describeAnswers());
    throw Error(ErrorCode::invalid, "", "There is no call named " + quote(name) + '.');
}

Json describeRefusal(const Error& error) {
    return Object()
        .add("code", error.code())
        .add("field", error.field())
        .add("message", error.what())
        .add("suggestion", unlessEmpty(error.suggestion))
        .add("position", error.position)
        .add("unknownName", error.unknownName)
        .take();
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
    running_->attempt([&] { running_->job = start(name, {parse(argument), attached}); });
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
        if (std::optional<Json> answer = job->latest()) state.add("answer", std::move(*answer));
        state.add("done", job->done()).add("progress", job->progress());
        if (const Parts* parts = job->parts()) {
            Object shared;
            shared.add("absorbed", parts->partsAbsorbed()).add("count", parts->partCount());
            if (const RunSettings* run = job->settingsOfParts())
                shared.add("settings",
                           Object().add("method", run->method).add("greeks", static_cast<bool>(run->greeks)).take());
            state.add("parts", shared.take());
        }
    });
    if (running_->refusal) state.add("error", describeRefusal(*running_->refusal));
    return state.take().dump(-1, ' ', false, Json::error_handler_t::replace);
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

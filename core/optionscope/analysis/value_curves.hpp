#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/inputs.hpp"
#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct ValueCurvesRequest : Request {
    std::optional<std::string> input{};
    std::optional<Greek> greek{};
    std::optional<double> from{};
    std::optional<double> to{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.input,
              {.name = "input", .label = "Input", .help = "The path of the input to vary. If left out: the spot."});
        field(self.greek, {.name = "greek", .label = "Greek", .help = "The Greek to plot. If left out: the price."});
        field(self.from, {.name = "from", .label = "From", .help = "The start of a window to draw in full detail."});
        field(self.to, {.name = "to", .label = "To", .help = "The end of that window."});
    }
};

struct ValueCurve {
    double expiry = 0;
    std::vector<std::optional<double>> y{};
    std::vector<std::optional<double>> errors{};

    static constexpr AnswerKind answer{"ValueCurve"};

    static void members(const auto& self, auto&& member) {
        member(self.expiry, {"expiry"});
        member(self.y, {"y", "There is none where the method refuses, or the Greek has no value."});
        member(unlessEmpty(self.errors), {"errors",
                                          "A Greek's likely error at each point, unless a formula gave it. For a "
                                          "simulation it is three standard errors."});
    }
};

struct ValueCurves {
    Input input;
    std::vector<Input> inputs{};
    Method method{};
    std::vector<double> x{};
    std::vector<ValueCurve> curves{};
    std::vector<Level> levels{};
    std::vector<double> payoff{};
    std::vector<double> breakEven{};
    std::vector<double> span{};

    static constexpr AnswerKind answer{"ValueCurves",
                                       "The price or a Greek against one input, at several times to expiry."};

    static void members(const auto& self, auto&& member) {
        member(self.input, {"input"});
        member(self.inputs, {"inputs", "All that could be varied."});
        member(self.method, {"method", "The draft that drew the curves."});
        member(self.x, {"x", "It holds the input's present value."});
        member(self.curves, {"curves"});
        member(self.levels, {"levels", "Against the spot only, as are the next two."});
        member(self.payoff, {"payoff"});
        member(self.breakEven, {"breakEven", "Where the payoff equals today's price, interest aside."});
        member(self.span, {.name = "span",
                           .help = "The input's usual range, which x covers whatever the window.",
                           .typeScript = "[from: number, to: number]"});
    }
};

JobPtr<ValueCurves> startValueCurves(const ValueCurvesRequest& request);

}  // namespace optionscope
